import numpy as np
import pytest

import hxcorr
import hxfit

FALLING = 'name = "x"\nscale = "log"\nshape = "falls"'
LOG = '[output]\nscale = "log"'


def truth(x):
    return 3 * x**-0.6 + 0.002


def readings(count, scatter=0.003):
    x = np.geomspace(10, 1e5, count)
    return x, truth(x) * np.random.default_rng(count).normal(1, scatter, count)


def family(count=60):
    x = np.tile(np.geomspace(10, 1e5, count), 3)
    cut = np.repeat([1.0, 2.0, 3.0], count)
    return {"x": x, "cut": cut, "value": truth(x) * 0.85**cut}


@pytest.mark.parametrize("count", [9, 30, 300])
@pytest.mark.parametrize("place", [0, 0.15, 0.5, 1])
@pytest.mark.parametrize("factor", [10, 0.01])
def test_a_slipped_decimal_point_is_named_and_does_not_bend_the_fit(make_chart, count, place, factor):
    x, values = readings(count)
    if count == 9:
        values = 3 * x**-0.6
    row, clean = round(place * (count - 1)), values.copy()
    values[row] *= factor
    folder = make_chart(FALLING, {"x": x, "value": values}, LOG)
    (note,) = hxfit.fit_chart(folder).suspects
    assert f"line {row + 2}:" in note
    assert "slipped decimal point" in note
    assert hxcorr.chart(folder)(x[1:-1]) == pytest.approx(clean[1:-1], rel=0.015)


def test_a_lone_outlier_and_a_short_run_are_left_out(make_chart):
    x, values = readings(200)
    values[40] *= 1.3
    values[120:123] *= 0.6
    folder = make_chart(FALLING, {"x": x, "value": values}, LOG)
    notes = hxfit.fit_chart(folder).suspects
    assert [note.split(":")[0] for note in notes] == ["points.csv, line 42", "points.csv, lines 122-124"]
    assert hxcorr.chart(folder)(x) == pytest.approx(truth(x), rel=0.005)


def test_a_slipped_x_is_found_too(make_chart):
    x, values = readings(50)
    x[20] *= 10
    (note,) = hxfit.fit_chart(make_chart(FALLING, {"x": x, "value": values}, LOG)).suspects
    assert "line 22:" in note


@pytest.mark.parametrize(("factor", "words"), [(100, "100 times too large"), (0.01, "100 times too small")])
def test_a_stretch_on_the_wrong_axis_fails_the_fit(make_chart, factor, words):
    x, values = readings(100)
    values[80:] *= factor
    with pytest.raises(hxcorr.CheckError, match=f"lines 82-101: .*{words}.*another axis"):
        hxfit.fit_chart(make_chart(FALLING, {"x": x, "value": values}, LOG))


def test_swapped_curves_fail_the_fit(make_chart):
    points = family()
    points["cut"] = np.repeat([1.0, 3.0, 2.0], 60)
    with pytest.raises(hxcorr.CheckError, match=r"lines 62-181: .*cut = 2 .*cut = 3.*swapped"):
        hxfit.fit_chart(make_chart([FALLING, 'name = "cut"\nshape = "falls"'], points, LOG))


def test_curves_swapped_half_way_fail_the_fit_with_no_order_declared(make_chart):
    points = family(200)
    points["cut"][150:200], points["cut"][550:] = 3, 1
    with pytest.raises(hxcorr.CheckError, match=r"lines 552-601: .*another curve"):
        hxfit.fit_chart(make_chart([FALLING, 'name = "cut"'], points, LOG))


@pytest.mark.parametrize(
    ("shape", "output", "values", "words"),
    [
        ("falls", "", lambda x: x, "the value falls"),
        ("rises", "", lambda x: x + 0.1 * np.sin(25 * x), "the value rises"),
        ("convex", "", lambda x: x * (1.5 - x), "the value is convex"),
        ("peak", "", lambda x: np.sin(3 * np.pi * x), "the value has one peak"),
        ("rises", "bounds = [0, 0.8]", lambda x: x, "output.bounds"),
        ("rises", "through = [0, 0.3]", lambda x: x, "begins at value = 0.3"),
    ],
)
@pytest.mark.parametrize("count", [14, 120])
def test_data_against_the_declaration_fails_and_is_not_flattened(
    make_chart, shape, output, values, words, count
):
    x = np.linspace(0, 1, count)
    folder = make_chart(f'name = "x"\nshape = "{shape}"', {"x": x, "value": values(x)}, f"[output]\n{output}")
    with pytest.raises(hxcorr.CheckError, match=rf"points\.csv, line.*{words}"):
        hxfit.fit_chart(folder)
    assert not (folder / "fit.json").exists()


@pytest.mark.parametrize("count", [4, 8, 12, 30, 200])
@pytest.mark.parametrize(
    ("shape", "values"),
    [
        ("falls", lambda x: 1 / (x + 0.03)),
        ("rises", np.sqrt),
        ("rises", lambda x: 1 / (1 + np.exp(15 * (0.5 - x)))),
        ("peak", lambda x: x * np.exp(-8 * x)),
        ("none", lambda x: np.sin(9 * x)),
    ],
)
def test_honest_data_is_never_accused_however_sparse(make_chart, count, shape, values):
    x = np.linspace(0, 1, count)
    report = hxfit.fit_chart(make_chart(f'name = "x"\nshape = "{shape}"', {"x": x, "value": values(x)}))
    assert report.suspects == ()
    assert report.page_error < 3.5


def test_scatter_on_a_level_stretch_is_no_contradiction(make_chart):
    x = np.linspace(0, 1, 150)
    values = np.minimum(x, 0.5) + np.random.default_rng(0).normal(0, 0.01, x.size)
    folder = make_chart('name = "x"\nshape = "rises"', {"x": x, "value": values})
    assert hxfit.fit_chart(folder).suspects == ()
    assert hxcorr.chart(folder)(0.8) == pytest.approx(0.5, abs=0.006)


@pytest.mark.parametrize(
    ("row", "column", "number", "words"),
    [
        (5, "value", -1, "line 7: value must be positive"),
        (5, "x", 0, "line 7: x must be positive"),
        (70, "cut", 20, "line 72: the curve cut = 20 has no other point"),
    ],
)
def test_a_row_that_cannot_be_drawn_is_named(make_chart, row, column, number, words):
    points = family()
    points[column][row] = number
    with pytest.raises(hxcorr.InputError, match=words):
        hxfit.fit_chart(make_chart([FALLING, 'name = "cut"'], points, LOG))


def test_a_row_outside_the_declared_range_is_left_out(make_chart):
    x, values = readings(40)
    folder = make_chart(f"{FALLING}\nrange = [10, 1e5]", {"x": [*x, 1e7], "value": [*values, 0.002]}, LOG)
    assert "line 42: x is outside" in hxfit.fit_chart(folder).suspects[0]
    assert hxcorr.chart(folder).ranges == {"x": (10, 1e5)}
