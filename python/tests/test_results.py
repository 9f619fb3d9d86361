import pickle
import pydoc
import re
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import segfit
from matplotlib.figure import Figure


def test_a_single_fit_warns_at_the_callers_line_and_a_batch_does_not(x):
    steps = (x > 30) + np.random.default_rng(1).normal(0, 0.01, 60)
    with pytest.warns(segfit.FitWarning) as caught:
        single = segfit.fit(x, steps, segments="LL")
    assert [str(each.message).split(":")[0] for each in caught] == single.warnings
    assert {each.filename for each in caught} == {__file__}
    assert not any("--" in str(each.message) for each in caught)
    with warnings.catch_warnings(action="error"):
        assert segfit.fit(x, [steps], segments="LL").warnings.tolist() == [single.warnings]


def test_predictions_have_the_shape_of_their_places(x, ys):
    fit = segfit.fit(x, ys[0], intervals="profile")
    assert fit.predict([10, np.nan, 70]) == pytest.approx([10, np.nan, -10], abs=0.2, nan_ok=True)
    assert fit.predict(30) == segfit.fit(x, ys).predict([[30]])[0, 0, 0]
    assert np.ndim(fit.predict(30)) == 0


def test_it_prints_and_draws(x, ys):
    fit, fits = segfit.fit(x, ys[0]), segfit.fit(x, np.tile(ys, (10, 1)))
    assert re.search(r"change points +20, 40", repr(fit))
    assert repr(fits).endswith("and 10 more; to_frame() has them all")
    assert "image/svg+xml" in fit._repr_html_()
    assert "12 of 30 curves" in fits.to_svg()
    assert "change_points" in dir(fit)
    assert not hasattr(fit, "change_pints")
    points, line, *changes = fits.plot(Figure().subplots(), curve=-1).lines
    assert points.get_ydata().tolist() == ys[2].tolist()
    drawn = ~np.isnan(line.get_ydata())
    assert line.get_ydata()[drawn].tolist() == fits.predict(line.get_xdata()[drawn])[-1].tolist()
    assert [change.get_xdata()[0] for change in changes] == [20, 40]


def test_counts_are_drawn_with_their_exposure(x, ys):
    fits = segfit.fit(x, (100 * ys + 500).round(), family="poisson", exposure=np.full(60, 100))
    drawn = fits.plot(Figure().subplots()).lines[1].get_ydata()
    assert drawn[~np.isnan(drawn)].tolist() == fits.to_dict("fitted")["fitted"][:60].tolist()
    assert np.nanmean(drawn) == pytest.approx(np.mean(100 * ys[0] + 500), abs=0.5)


def test_a_pickle_has_everything(x, ys):
    fits = segfit.fit(pd.date_range("2024-03-01", periods=60, tz="Europe/Paris"), ys, by=pd.Series([5, 6, 7]))
    stored = pickle.loads(pickle.dumps(pickle.loads(pickle.dumps(fits))))
    for table in "records", "segments", "summary", "fitted":
        pd.testing.assert_frame_equal(stored.to_frame(table), fits.to_frame(table))
    assert (repr(stored), stored.to_svg(), len(stored)) == (repr(fits), fits.to_svg(), 3)
    assert stored.predict(fits.change_points[0]).tolist() == fits.predict(stored.change_points[0]).tolist()


def test_a_result_is_not_changed_through_its_input_or_its_output(x, ys):
    fit = segfit.fit(x, ys[0])
    expected, ys[0] = ys[0].tolist(), 0
    assert fit.to_dict("fitted")["y"].tolist() == expected
    for result in fit, pickle.loads(pickle.dumps(fit)):
        result.to_dict()["length"][0] = 0
        assert result.to_dict()["length"][0] == 20


def test_a_monitor_goes_on_point_by_point_and_from_a_pickle():
    y = np.random.default_rng(1).normal(size=10_000) + 5 * (np.arange(10_000) >= 100)
    whole = segfit.Monitor(false_alarm_every=1e6).add(y)
    assert whole.change_point.tolist() == [100]
    keyed = segfit.Monitor(false_alarm_every=1e6).add(np.stack([y[:120] * 0, y[:120]]), by=[7, 8])
    assert keyed.to_dict()["by"].tolist() == [8]
    monitor, alarms = segfit.Monitor(false_alarm_every=1e6), []
    for value in y[:120]:
        monitor = pickle.loads(pickle.dumps(monitor))
        if found := monitor.add(value):
            alarms += found.alarm.tolist()
    assert alarms == whole.alarm.tolist()


def test_help_comes_from_the_table_of_options():
    assert "The least width of a segment" in pydoc.render_doc(segfit.fit)
    assert "false_alarm_every : float" in pydoc.render_doc(segfit.Monitor)
    assert "delimiter" not in pydoc.render_doc(segfit.detect)


@pytest.mark.filterwarnings("ignore::segfit.FitWarning")
@pytest.mark.parametrize("page", ["README.md", "docs/python.md", "docs/choosing.md"])
def test_the_manual_runs(page, x, ys):
    text = Path(page).read_text(encoding="utf-8")
    snippets = re.findall(r"(?s)```python\n(.*?)```", text) + re.findall(r"\| `(segfit\.\w+\(.*?)` \|", text)
    assert snippets
    given = {"segfit": segfit, "x": x / 10, "y": ys[0], "s": np.ones(60)}
    for snippet in snippets:
        exec(snippet, given)
