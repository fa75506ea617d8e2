import inspect
import os
import pickle
import re
import shutil
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure

import hxcorr
import hxfit

FT_CHARTS = ["ft_one_shell", "ft_two_shell", "ft_divided_flow", "ft_split_flow"]


def test_arrays_lists_and_series_broadcast():
    grid = hxcorr.shell_jh(np.array([[100], [1000], [10000]]), [0.2, 0.3])
    assert grid.shape == (3, 2)
    assert grid[2, 1] == pytest.approx(hxcorr.shell_jh(1e4, 0.3), rel=1e-12)
    series = hxcorr.shell_jh(pd.Series([100, 10000], index=["a", "b"]), np.float32(0.3))
    assert series["b"] == pytest.approx(grid[2, 1])
    assert hxcorr.fw([]).shape == (0,)


def test_long_strided_arrays_read_as_their_elements_do_and_are_not_changed():
    rng = np.random.default_rng(0)
    reynolds, cuts = 10 ** rng.uniform(1, 6, (200, 300)).T[::-1], rng.uniform(0.15, 0.45, (300, 200))
    kept = reynolds.copy(), cuts.copy()
    values = hxcorr.shell_jh(reynolds, cuts)
    assert values[::7, 5] == pytest.approx(
        list(map(hxcorr.shell_jh, reynolds[::7, 5], cuts[::7, 5])), rel=1e-12
    )
    assert np.array_equal(kept, (reynolds, cuts))


def test_an_error_says_what_where_and_what_to_do():
    with pytest.raises(ValueError, match="off the chart") as caught:
        hxcorr.shell_jh(reynolds=2e4, baffle_cut=25)
    assert str(caught.value) == (
        "shell_jh: baffle_cut = 25 is off the chart (0.15 to 0.45). Cuts are fractions: did you mean 0.25?"
    )


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: hxcorr.chart("shel_jh"), "Did you mean shell_jh"),
        (lambda: hxcorr.clearance(0.8, "split"), "unknown head 'split'"),
        (lambda: hxcorr.clearance([0.8, 0.8], ["fixed", "floating"]), "unknown head 'floating'"),
        (lambda: hxcorr.clearance(826, "fixed"), "did you mean 0.826"),
        (lambda: hxcorr.fw([0.1, 0.2, 0.95]), r"0\.95 \(at index 2\)"),
        (lambda: hxcorr.fw("0.3"), "is not a number"),
        (lambda: hxcorr.fw(None), "is not a number"),
        (lambda: hxcorr.fw(True), "is not a number"),
        (lambda: hxcorr.fw(0.3, out_of_range="clamp"), "'clamp' is not one of"),
        (lambda: hxcorr.shell_jh([1e3, 1e4], [0.2, 0.3, 0.4]), "do not broadcast"),
        (lambda: hxcorr.ft_one_shell(0.6, 1.0, out_of_range="extrapolate"), "physically impossible"),
        (lambda: hxcorr.fw.inverse(1.1), "more than one window_ratio"),
        (lambda: hxcorr.fw.inverse(2), "value = 2 is off the chart"),
    ],
)
def test_bad_input_is_named(call, words):
    with pytest.raises(hxcorr.InputError, match=words):
        call()


def test_a_misspelt_attribute_gets_a_suggestion():
    with pytest.raises(AttributeError, match="Did you mean shell_jh"):
        _ = hxcorr.shel_jh


def test_a_head_may_be_an_alias_in_any_case():
    assert hxcorr.clearance(0.5, "U-tube") == pytest.approx(hxcorr.clearance(0.5, "fixed"))


def test_any_length_ratio_is_on_the_chart_where_the_curves_have_merged():
    assert hxcorr.tube_jh(3e4, [1, 100, 5000]) == pytest.approx(hxcorr.tube_jh(3e4, 24), rel=1e-14)
    assert hxcorr.tube_jh.covers([1e4, 2e4], 5000).tolist() == [False, True]


@pytest.mark.parametrize("name", FT_CHARTS)
def test_ft_is_never_read_or_extrapolated_past_the_physical_limit(name):
    chart = hxcorr.chart(name)
    r = np.geomspace(0.01, 60, 200)
    limit = chart._surface.physical_limit(r)
    assert np.isnan(chart.read(limit * (1 + 1e-9), r)[0]).all()
    values = chart.read(np.linspace(0, 0.999, 300)[:, None] * limit, r)[0]
    assert ((values > 0) & (values <= 1)).all()
    assert (np.diff(values, axis=0) <= 0).all()


def test_the_second_input_can_be_solved_for_and_differentiated():
    value = hxcorr.shell_jf(5e3, 0.3)
    assert hxcorr.shell_jf.inverse(value, reynolds=5e3) == pytest.approx(0.3)
    slope = (hxcorr.shell_jf(5e3, 0.3 + 1e-7) - value) / 1e-7
    assert hxcorr.shell_jf.derivative(5e3, 0.3, wrt="baffle_cut") == pytest.approx(slope, rel=1e-4)


def test_locate_tells_on_a_curve_from_between_curves_and_off_the_chart():
    assert hxcorr.shell_jh.locate(1e3, 0.25).status == "on a curve"
    assert hxcorr.shell_jh.locate(1e3, 0.3) == ("between curves", "reynolds", 10, 1e6, pytest.approx(0.4))
    assert hxcorr.shell_jh.locate(1e3, 0.48) == (
        "off the chart",
        "baffle_cut",
        0.15,
        0.45,
        pytest.approx(-0.1),
    )


def test_points_and_plot_show_the_data_and_the_fit():
    points = hxcorr.shell_jh.points()
    assert list(points.columns[:3]) == ["reynolds", "baffle_cut", "value"]
    axes = hxcorr.shell_jh.plot(Figure().subplots(), marks=[{"reynolds": 2e4, "baffle_cut": 0.25}])
    assert (len(axes.lines), axes.get_xscale()) == (5, "log")
    assert axes.lines[-1].get_ydata()[0] == hxcorr.shell_jh(2e4, 0.25)


def test_type_checkers_see_each_chart_with_its_own_inputs(root):
    declared = dict(re.findall(r"(\w+): _builtin\.(\w+)", (root / "hxcorr/__init__.py").read_text()))
    classes = dict(
        re.findall(
            r"class (\w+).*?\((\s*self.*?)\*",
            (root / "hxcorr/_charts/builtin.py").read_text().replace("(Chart)", ""),
            re.S,
        )
    )
    assert sorted(declared) == hxcorr.chart_names()
    assert set(declared) <= set(hxcorr.__all__)
    for name, kind in declared.items():
        chart = getattr(hxcorr, name)
        assert chart is hxcorr.chart(name)
        assert tuple(re.findall(r"(\w+): ArrayLike", classes[kind])) == chart.inputs
        assert tuple(inspect.signature(chart).parameters) == (*chart.inputs, "out_of_range")


@pytest.mark.parametrize("package", [hxcorr, hxfit])
def test_every_public_name_is_there_and_documented(package):
    assert all(getattr(package, name).__doc__ for name in package.__all__)


def test_reading_charts_imports_no_library_but_numpy():
    code = (
        "import sys; before = set(sys.modules); import hxcorr\n"
        "for name in hxcorr.chart_names(): hxcorr.chart(name).ranges\n"
        "hxcorr.shell_jh([1e3, 1e4], 0.25), hxcorr.ft_one_shell(0.3, 1), hxcorr.fw.uncertainty(0.3)\n"
        "print(*sorted({name.split('.')[0] for name in set(sys.modules) - before} - sys.stdlib_module_names))"
    )
    printed = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    assert [name for name in printed.split() if not name.startswith("_")] == ["hxcorr", "numpy"]


def test_folders_under_hxcorr_charts_add_and_replace(make_chart, monkeypatch, tmp_path):
    for name in ("fw", "mine"):
        hxfit.fit_chart(
            make_chart('name = "window_ratio"', {"window_ratio": [0, 1], "value": [5, 7]}, name=name)
        )
    (tmp_path / "empty").mkdir()
    with monkeypatch.context() as patch:
        patch.setenv("HXCORR_CHARTS", os.pathsep.join([str(tmp_path / "empty"), str(tmp_path / "charts")]))
        assert "mine" in hxcorr.chart_names()
        assert (hxcorr.chart("fw")(0.5), hxcorr.chart("fw").builtin) == (pytest.approx(6), False)
        assert hxcorr.fw is hxcorr.chart("fw")
    assert hxcorr.chart("fw").builtin
    assert hxcorr.fw(0.5) < 1.2


def test_a_pickled_chart_outlives_its_folder(make_chart):
    folder = make_chart('name = "x"', {"x": [0, 1], "value": [5, 7]})
    hxfit.fit_chart(folder)
    stored = pickle.dumps(hxcorr.chart(folder))
    shutil.rmtree(folder)
    code = "import pickle, sys; print(round(pickle.load(sys.stdin.buffer)(x=0.5), 6))"
    assert (
        subprocess.run([sys.executable, "-c", code], input=stored, capture_output=True).stdout.strip()
        == b"6.0"
    )
