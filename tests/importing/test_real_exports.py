"""Other people's files. The counts and first points here were read from the files' text."""

import warnings

import pytest

import hxcorr

SINES = {"Curve1": 39, "Curve2": 36, "Curve3": 40}
EXPORTS = {
    "engauge_blocks.csv": (SINES, (0.2583, 0.72115), ""),
    "engauge_shared_x_with_gaps.csv": (SINES, (0.2583, 0.72115), ""),
    "engauge_extrapolated.csv": (dict.fromkeys(SINES, 6), (0.009851, 10.114), "not measurements"),
    "engauge_gnuplot.csv": ({"red": 74, "green": 58, "blue": 60}, (-9.961, -1.8328), ""),
    "wpd_datasets_no_header.csv": ({f"curve {n}": 19 for n in "123"}, (0.181718, -0.471313), "as pairs"),
    "wpd_datasets_ragged.csv": ({"7B": 16, "70B": 16, "13B": 13, "34B v2": 12}, (2.135068, 5.671458), ""),
    "wpd_default_dataset.csv": ({"curve 1": 25}, (2.834934, 8.032787), ""),
    "wpd_default_dataset_decimal_comma.csv": ({"curve 1": 96}, (0, 0.070626), ""),
    "wpd_project_loglog.tar": ({"Default Dataset": 21}, (4.164271, 5.911717), ""),
    "wpd_v3_project.json": ({"blue": 144, "yellow": 147, "red": 56, "green": 56}, (0.1594, 0.009533), ""),
    "wpd_v4_all_axes_project.json": ({"xy data": 144}, (0.159996, 0.010648), "left out 'bar data'"),
}


@pytest.mark.parametrize("name", EXPORTS)
def test_a_real_export_reads_right(shared, points, name):
    counts, first, warning = EXPORTS[name]
    with pytest.warns(UserWarning, match=warning) if warning else warnings.catch_warnings(action="error"):
        read = points(shared / "exports" / name)
    assert {curve: len(rows) for curve, rows in read.items()} == counts
    assert next(iter(read.values()))[0] == pytest.approx(first, abs=1e-6)


def test_engauges_two_layouts_give_the_same_points(shared, points):
    folder = shared / "exports"
    assert points(folder / "engauge_blocks.csv") == points(folder / "engauge_shared_x_with_gaps.csv")


def test_the_miscalibrated_project_is_refused_and_makes_no_chart(shared, command, tmp_path):
    result = command("hxfit", "import", shared / "exports/wpd_project_miscalibrated.json", tmp_path / "chart")
    assert result.returncode == 2
    assert "nearly parallel" in result.stderr
    assert not (tmp_path / "chart").exists()


@pytest.mark.parametrize("name", EXPORTS)
def test_a_real_export_becomes_a_chart_through_its_points(shared, command, tmp_path, name):
    assert command("hxfit", "import", shared / "exports" / name, tmp_path).returncode == 0
    assert command("hxfit", "fit", tmp_path).returncode == 0
    chart = hxcorr.chart(tmp_path)
    rows = chart.points()
    errors = abs(chart(*(rows[item] for item in chart.inputs)) - rows.value)
    assert errors.median() < 0.005 * (rows.value.max() - rows.value.min())
