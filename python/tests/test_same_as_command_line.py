"""Python and the command line give the same tables, to the last bit. Only the name of a file is lost."""

import csv
import datetime
import json
import math
import shutil
import subprocess
from pathlib import Path

import pandas as pd
import pytest
import segfit

pytestmark = pytest.mark.filterwarnings("ignore::segfit.FitWarning")
FILES = {"records": "output", "segments": "segments-table", "summary": "summary", "fitted": "fitted"}


def command_line(command, file, options):
    flags = [f"--{name.replace('_', '-')}" + ("" if value is True else f"={value}") for name, value in options.items()]
    jar = Path(segfit.__file__).parent / "lib/segfit-cli.jar"
    java = ["java", "-XX:TieredStopAtLevel=1", "-jar", jar]
    done = subprocess.run([*java, command, file, *flags], capture_output=True, text=True, check=False)
    assert done.returncode in (0, 3, 4), done.stderr
    return done.stdout


def is_written_as(value, text):
    if isinstance(value, list):
        items = text.split(" ") if text else []
        return len(value) == len(items) and all(map(is_written_as, value, items))
    if value is None or (isinstance(value, float) and math.isnan(value)):
        return text == ""
    if isinstance(value, datetime.date):
        return pd.Timestamp(value) == pd.Timestamp(text)
    return value == float(text) if isinstance(value, float) else str(value).lower() == text.lower()


def check(command, file, options, result, tables, folder):
    command_line(command, file, options | {flag: folder / f"{table}.csv" for table, flag in tables.items()})
    for table in tables:
        heading, *rows = csv.reader((folder / f"{table}.csv").read_text().splitlines())
        columns = result.to_dict(table)
        assert rows
        # Python gives keys to every table.
        assert list(columns)[: len(heading)] == heading
        for name, cells in zip(heading, zip(*rows, strict=True), strict=True):
            values = columns[name]
            values = (values.astype("M8[us]") if values.dtype.kind == "M" else values).tolist()
            assert [(v, c) for v, c in zip(values, cells, strict=True) if not is_written_as(v, c)] == [], name


@pytest.fixture
def messy(tmp_path):
    """Interleaved curves with keys, dates, a factor and a missing value, and one that is too short."""
    frame = pd.read_csv("examples/trapezoids.csv").sort_values("x", kind="stable")
    frame = frame[(frame.curve != "c5") | (frame.x < 0.2)]
    frame["day"] = pd.Timestamp("2024-01-01") + pd.to_timedelta((frame.x * 20).round(), "D")
    frame["lot"] = frame.curve.map({"c1": 7, "c2": 7}).fillna(8).astype(int)
    frame["shift"] = [["early", "late", "night"][row % 3] for row in frame.index]
    frame["w"] = 1.0 + frame.index % 2
    frame.loc[17, "y"] = None
    frame.to_csv(tmp_path / "messy.csv", index=False)
    return frame


@pytest.mark.parametrize(
    ("command", "options"),
    [
        ("fit", {"x": "x", "keep": "lot", "summary_by": "lot", "limit": "length=3.9..4", "standard_errors": True}),
        ("fit", {"x": "day", "intervals": "profile", "predict": "2024-02-01", "knots": "anywhere"}),
        ("fit", {"x": "x", "covariates": "shift", "weights": "w", "variance": "common"}),
        ("detect", {"x": "day", "intervals": "profile"}),
    ],
)
def test_batches(command, options, messy, tmp_path):
    options = {"y": "y", "by": "curve"} | options
    check(command, tmp_path / "messy.csv", options, getattr(segfit, command)(messy, **options), FILES, tmp_path)


def test_panel(tmp_path):
    result = segfit.panel(pd.read_csv("examples/counts.csv"), allow_no_change=True)
    tables = {"records": "output", "series": "series"}
    file = shutil.copy("examples/counts.csv", tmp_path / "panel.csv")
    check("panel", file, {"allow_no_change": True}, result, tables, tmp_path)


def test_footprint(tmp_path):
    file, options = "examples/synthetic-footprint.png", {"pixel_size": 0.5}
    check("footprint", file, options, segfit.footprint(file, **options), FILES, tmp_path)


def test_monitor(tmp_path):
    file, options = shutil.copy("examples/synthetic-sensor.csv", tmp_path / "curve.csv"), {"false_alarm_every": 1000}
    check("monitor", file, options, segfit.Monitor(**options).add(pd.read_csv(file)), {"records": "output"}, tmp_path)


def test_attributes_are_the_fields_of_json():
    def without_nulls(value):
        if isinstance(value, dict):
            known = {name: without_nulls(item) for name, item in value.items()}
            return {name: item for name, item in known.items() if item is not None}
        if isinstance(value, list):
            return [without_nulls(item) for item in value]
        return None if value != value else value

    options = {"method": "bayes", "standard_errors": True}
    fits = segfit.fit(pd.read_csv("examples/trapezoids.csv"), **options)
    record = json.loads(command_line("fit", "examples/trapezoids.csv", options | {"format": "json"}).splitlines()[1])
    assert without_nulls({name: getattr(fits, name).tolist()[1] for name in record}) == without_nulls(record)
