import math

import pytest

import hxcorr


def test_every_reading_of_the_rating_has_a_row(examples):
    path = examples / "methanol_cooler_bell.toml"
    readings, table = hxcorr.rate(hxcorr.load_case(path)).readings, hxcorr.coverage(path)
    charts = table[table.kind == "chart"]
    assert list(zip(charts.name, charts.inputs, charts.value, charts.used, strict=True)) == [
        (reading.chart, reading.inputs, reading.value, reading.used) for reading in readings
    ]


@pytest.mark.parametrize(
    ("cut", "status", "margin"),
    [(0.15, "on a curve", 0), (0.18, "between curves", 0.1), (0.48, "off the chart", -0.1)],
)
def test_a_reading_has_its_status_and_margin(methanol, cut, status, margin):
    row = hxcorr.coverage(methanol.replace({"geometry.baffle_cut": cut})).set_index("name").loc["shell_jh"]
    assert (row.status, row.covered, row.input) == (status, margin >= 0, "baffle_cut")
    assert (row["at"], row.low, row.high, row.margin) == pytest.approx((cut, 0.15, 0.45, margin))


def test_a_correlation_has_its_range(double_pipe):
    table = hxcorr.coverage(double_pipe.replace({"tube.mass_flow": 0.1}))
    (row,) = table[~table.covered].itertuples()
    assert (row.kind, row.status, row.input, row.low) == ("correlation", "out of range", "reynolds", 1e4)
    assert math.isnan(row.high)
    assert row.margin == pytest.approx(14050 / 2 / 1e4 - 1, abs=1e-3)


def test_a_case_with_open_geometry_is_sized(examples):
    path = examples / "kerosene_cooler.toml"
    design = hxcorr.size(hxcorr.load_case(path))
    assert list(hxcorr.coverage(path).inputs) == list(hxcorr.coverage(design).inputs)


def test_a_given_exchanger_that_cannot_be_rated_is_not_sized_instead(methanol):
    with pytest.raises(hxcorr.InputError, match="temperature cross"):
        hxcorr.coverage(methanol.replace({"tube.t_out": 60, "geometry.shells": None}))


def test_several_cases_are_told_apart(methanol, examples):
    path, untitled = examples / "kerosene_crude.toml", methanol.replace({"title": ""})
    for table in hxcorr.coverage(path, methanol, untitled), hxcorr.coverage([path, methanol, untitled]):
        assert list(table.case.unique()) == [str(path), methanol.title, "case 3"]


def test_what_is_not_a_case_is_refused(methanol):
    with pytest.raises(hxcorr.InputError, match="is not a case"):
        hxcorr.coverage(methanol, {"shell.mass_flow": (0.3, 1.5)})
