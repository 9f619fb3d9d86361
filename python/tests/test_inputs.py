import datetime
import decimal
import zoneinfo

import numpy as np
import pandas as pd
import polars as pl
import pytest
import segfit

pytestmark = pytest.mark.filterwarnings("ignore::segfit.FitWarning")
ZONE = zoneinfo.ZoneInfo("America/New_York")


@pytest.mark.parametrize(
    "call",
    [
        lambda x, y: segfit.fit(x, y),
        lambda x, y: segfit.fit(x=x.astype(int).tolist(), y=tuple(y)),
        lambda x, y: segfit.fit(range(60), y=[decimal.Decimal(value) for value in y]),
        lambda x, y: segfit.fit(*np.column_stack([x, y]).astype(">f8").T),
        lambda x, y: segfit.fit(x[::-1], y[::-1], weights=np.ones(60)),
        lambda x, y: segfit.fit(x[:, None], y[:, None]),
        lambda x, y: segfit.fit({"t": x, "v": y}),
        lambda x, y: segfit.fit(np.rec.fromarrays([y, x], names="Y,X")),
        lambda x, y: segfit.fit(pd.DataFrame({0: y, 1: x}), x=1, y=0),
        lambda x, y: segfit.fit(pd.DataFrame({"t": x, "v": y}).convert_dtypes().set_index("t")),
        lambda x, y: segfit.fit(pd.Series(y, index=x)),
        lambda x, y: segfit.fit(pl.DataFrame({"t": x, "v": y, "other": x}), x="t", y="v"),
        lambda x, y: segfit.fit(pl.Series(x), pl.Series(y)),
    ],
)
def test_every_form_of_a_curve_has_the_same_fit(call, x, ys):
    fit = call(x, ys[0])
    assert fit.change_points == [20, 40]
    assert fit.log_likelihood == pytest.approx(segfit.fit(x, ys[0]).log_likelihood, rel=1e-12)


def test_rows_of_a_matrix_are_curves(x, ys):
    alone = [segfit.fit(x, y).bic for y in ys]
    for fits in segfit.fit(x, ys), segfit.fit(np.tile(x, (3, 1)), np.asfortranarray(ys), threads=1):
        assert fits.bic.tolist() == alone
        assert fits.id.tolist() == ["0", "1", "2"]
    assert segfit.fit(ys).change_points.tolist() == [[21, 41]] * 3
    assert segfit.fit(x, ys, by=[30, 10, 20]).to_dict()["by"].tolist() == [30, 10, 20]
    assert segfit.fit(x, ys[:0]).to_frame().shape[0] == 0


def test_floats_are_read_as_the_decimals_that_they_print_as(x, ys):
    rounded = ys[0].round(1)
    assert segfit.fit(x, rounded.astype("f")).bic == segfit.fit(x, rounded).bic


@pytest.mark.parametrize(
    "with_gap",
    [
        lambda y: np.array([np.nan, *y[1:]]),
        lambda y: [None, *y[1:]],
        lambda y: [pd.NA, *y[1:]],
        lambda y: np.ma.masked_array(y, np.arange(60) == 0),
        lambda y: pd.Series([None, *y[1:]], dtype="Float64"),
        lambda y: pl.Series([None, *y[1:]]),
    ],
)
def test_missing_values_are_dropped_and_counted(with_gap, x, ys):
    fit = segfit.fit(x, with_gap(ys[0]))
    assert (fit.n, fit.dropped, fit.bic) == (59, 1, segfit.fit(x[1:], ys[0, 1:]).bic)


@pytest.mark.parametrize("table", ["records", "segments", "fitted", "summary"])
def test_keys_keep_their_types(table, x, ys):
    keys = {"lot": [3, None, 1], "day": [datetime.datetime(2024, 1, day, tzinfo=ZONE) for day in (1, 2, 3)]}
    columns = {name: np.repeat(values, 60).tolist() for name, values in (keys | {"rig": list("aab")}).items()}
    columns |= {"x": np.tile(x, 3), "y": ys.ravel()}
    names = ["lot", "day", "rig"]
    for frame in (
        pd.DataFrame(columns).astype({"lot": "Int32", "rig": "category"}),
        pl.DataFrame(columns).cast({"lot": pl.Int32, "rig": pl.Categorical}),
    ):
        fits = segfit.fit(frame, by=["lot", "day"], keep="rig", summary_by=names)
        found = fits.to_frame(table)
        assert type(found) is type(frame)
        assert [found[name].dtype for name in names] == [frame[name].dtype for name in names]
        assert set(fits.to_dict(table)["lot"]) == {3, None, 1}
        for library in "pandas", "polars":
            assert set(fits.to_frame(table, library)["day"]) == set(keys["day"])


@pytest.mark.parametrize("series", [list, pd.Series, pl.Series])
def test_times_keep_their_zone_as_the_clocks_change(series, ys):
    start = datetime.datetime(2024, 3, 9, 5, tzinfo=datetime.UTC)
    times = [(start + datetime.timedelta(hours=hour)).astimezone(ZONE) for hour in range(60)]
    fit = segfit.fit(series(times), ys[0])
    assert [time.isoformat() for time in fit.change_points] == [times[20].isoformat(), times[40].isoformat()]
    assert fit.length == 20 * 3600
    for library in "pandas", "polars":
        assert fit.to_frame(library=library)["change_point_2"][0].isoformat() == times[40].isoformat()
    assert fit.predict(series(times)) == pytest.approx(fit.to_dict("fitted")["fitted"])
    given = segfit.fit(series(times), ys[0], at=[times[10], times[50].replace(tzinfo=None)])
    assert given.change_points == [times[10], times[50]]
    with pytest.raises(ValueError, match="with a time zone"):
        fit.predict([datetime.datetime(2024, 3, 9)])


def test_dates_are_counted_in_days_and_keep_their_type(ys):
    days = np.datetime64("2024-01-01") + np.arange(60)
    for dates in days, pl.Series(days), days.tolist(), pd.period_range("2024-01-01", periods=60), days.astype("M8[ns]"):
        fit = segfit.fit(dates, ys[0])
        assert (fit.length, fit.unit, fit.to_dict()["change_point_1"][0]) == (20, "days", days[20])
    assert segfit.fit(pl.Series(days), ys[0]).to_frame()["change_point_1"].dtype == pl.Date
    between = segfit.fit(days, ys[0], knots="anywhere").change_points[0]
    assert datetime.timedelta(0) < abs(between - datetime.datetime(2024, 1, 21)) < datetime.timedelta(0.5)
    assert segfit.fit(days - days[0], ys[0]).change_points == [datetime.timedelta(20), datetime.timedelta(40)]


def test_options_take_pythons_values(x, ys):
    fits = segfit.fit(x, ys, within=[(None, 10), (45, 50.5)], limit={"length": (None, 5)}, test=False, seed=None)
    assert fits.change_points.tolist() == [[10, 45]] * 3
    assert set(fits.verdict) == {"fail"}
    z = np.sin(x)
    assert segfit.fit(x, ys[0] + 3 * z, covariates={"z": z}).covariate_coefficients == [pytest.approx(3, abs=0.05)]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda x, y: segfit.fit(x, y, segmnets="LL"), "segmnets is not an option; did you mean segments"),
        (lambda x, y: segfit.Monitor().add(1, 2, segments="L"), "segments is not an option"),
        (lambda x, y: segfit.fit(x, y, min_width="wide"), "^min_width: give a number, not 'wide'$"),
        (lambda x, y: segfit.fit(x, y, df=3), '^df needs family="student"$'),
        (lambda x, y: segfit.fit(x, y, threads=0), "threads must be from 1"),
        (lambda x, y: segfit.fit(x[:4], y[:4]), "^the curve has 4 points, and LLL needs at least 10$"),
        (lambda x, y: segfit.fit([], []), "0 points"),
        (lambda x, y: segfit.fit(x[1:], y), "'x' has 59 values, but y has 60"),
        (lambda x, y: segfit.fit(x, np.column_stack([y, y])), "each row is a curve"),
        (lambda x, y: segfit.fit(np.ones((2, 3, 4))), "shapes"),
        (lambda x, y: segfit.fit(x.astype(str), y), "'x' holds text"),
        (lambda x, y: segfit.fit(x, y + 1j), "real numbers"),
        (lambda x, y: segfit.fit(x, y + np.inf), "finite"),
        (lambda x, y: segfit.fit(x, x.astype(int).astype("M8[D]")), "'y' holds dates"),
        (lambda x, y: segfit.fit({"t": x, "v": y}, y="force"), "no column 'force'; the columns are 't', 'v'"),
        (lambda x, y: segfit.fit({"t": x, "v": y, "w": y}), "name the columns"),
        (lambda x, y: segfit.fit(x, y, y=-y), "y is given twice"),
        (lambda x, y: segfit.fit(), "give a frame"),
        (lambda x, y: segfit.footprint("no-such.png"), "no-such.png"),
        (lambda x, y: segfit.footprint(y), "two dimensions"),
    ],
)
def test_bad_input_says_what_is_wrong(call, message, x, ys):
    with pytest.raises(ValueError, match=message) as raised:
        call(x, ys[0])
    assert raised.value.__context__ is None


def test_a_bad_curve_is_a_row_with_a_status(x, ys):
    ys[1, 3] = np.inf
    fits = segfit.fit(x, ys)
    assert fits.status.tolist() == ["ok", "not_finite", "ok"]
    assert fits.to_frame()["n"].isna().tolist() == [False, True, False]
    assert fits.to_frame(library="polars")["exact"].to_list() == [True, None, True]
    assert np.isnan(fits.predict([1, 2])).tolist() == [[False] * 2, [True] * 2, [False] * 2]
    varying = segfit.fit(x, ys[0], by=np.zeros(60), keep=x)
    assert varying.status.tolist() == ["bad_cell"]


def test_a_footprint_in_an_array_is_that_in_a_file(tmp_path):
    down, across = np.ogrid[-1:1:120j, -1:1:80j]
    pressures = (np.clip(4 - 5 * np.abs(down), 0, 1) * (np.abs(across) < 0.7) * (100 + np.sin(999 * down))).round(1)
    np.savetxt(tmp_path / "mat.csv", pressures, "%.1f", ",")
    found = segfit.footprint(pressures, pixel_size=2)
    assert found.length == pytest.approx(2 * 0.6 * 119, abs=4)
    assert segfit.footprint([tmp_path / "mat.csv"], pixel_size=2).bic.tolist() == [found.bic]
