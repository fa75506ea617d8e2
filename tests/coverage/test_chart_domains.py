import numpy as np
import pytest

import hxcorr
import hxfit

X = 'name = "x"'


@pytest.fixture
def row_of(make_chart, monkeypatch):
    """Fit a user's chart, and give its row of the coverage table."""

    def fit(inputs, columns):
        folder = make_chart(inputs, columns)
        hxfit.fit_chart(folder)
        monkeypatch.setenv("HXCORR_CHARTS", str(folder))
        return hxcorr.coverage().set_index("chart").loc["mine"]

    return fit


def test_each_chart_has_its_domain_and_provenance():
    table = hxcorr.coverage().set_index("chart")
    assert list(table.index) == hxcorr.chart_names()
    assert table.problem.isna().all()
    assert table.loc["shell_jh", "ranges"]["baffle_cut"] == [0.15, 0.45]
    assert table.loc["shell_jh", "points"] == len(hxcorr.shell_jh.points())
    assert table.loc["bank_jh", "method"] == "third-party readings"
    assert table.loc["bank_jh", "curve_methods"] == {"triangular": "derived"}


def test_close_points_leave_no_gap(row_of):
    x = np.linspace(0, 10, 101)
    row = row_of(X, {"x": x, "value": 2 * x})
    assert (row.gaps, row.gap_share, row.builtin) == ([], 0, False)


def test_a_gap_is_found_on_its_own_curve_with_its_ends(row_of):
    x = np.linspace(0, 10, 101)
    holed = x[(x <= 4) | (x >= 7)]
    columns = {"x": [*x, *holed], "y": [1] * x.size + [2] * holed.size, "value": [*x, *holed + 1]}
    row = row_of([X, 'name = "y"'], columns)
    (gap,) = row.gaps
    assert (gap["curve"], gap["start"], gap["end"]) == pytest.approx((2, 4, 7), abs=0.01)
    assert row.gap_share == pytest.approx(0.15, abs=0.002)


def test_gaps_are_measured_on_the_page(row_of):
    x = np.geomspace(1, 1e4, 60)
    assert row_of(f'{X}\nscale = "log"', {"x": x, "value": np.log(x)}).gaps == []


def test_a_chart_without_a_fit_is_listed_with_the_remedy(make_chart, monkeypatch, command):
    monkeypatch.setenv("HXCORR_CHARTS", str(make_chart(X, {"x": [1, 2], "value": [1, 2]})))
    assert "hxfit fit" in hxcorr.coverage().set_index("chart").loc["mine", "problem"]
    assert "1 CANNOT BE READ" in command("hxcorr", "coverage").stdout
