import math

import pytest

from hxcorr._charts.points import read_points
from hxcorr._charts.spec import load_spec
from hxcorr._errors import InputError
from hxfit import import_points, new_chart

pytestmark = pytest.mark.filterwarnings("error")

CHART = """
title = "Loss"
provenance.method = "imported"
output.scale = "log"
[[inputs]]
name = "reynolds"
range = [10, 1000]
[[inputs]]
name = "cut"
possible = [0, 1]
fraction = true
"""
OLD_POINTS = "Reynolds;Cut;Value;Note\n10;0,15;0,5;=checked\n10;0,25;0,4;\n"


@pytest.fixture
def folder(tmp_path):
    return tmp_path / "loss"


@pytest.fixture
def chart(folder):
    folder.mkdir()
    (folder / "chart.toml").write_text(CHART)
    (folder / "points.csv").write_text(OLD_POINTS)
    return folder


def stored(folder):
    points = read_points(folder, load_spec(folder))
    return list(zip(points.x, points.curve, points.value, strict=True))


def test_a_new_chart_takes_its_names_from_the_file(save, folder):
    assert import_points(save("Flow rate,R = 1,R = 2\n3,5,\n1,4,6\n"), folder) == 3
    spec = load_spec(folder)
    assert [item.name for item in spec.inputs] == ["flow_rate", "r"]
    assert (spec.title, spec.provenance.method, spec.provenance.found_in) == (
        "loss",
        "imported",
        "export.csv",
    )
    assert stored(folder) == [(1, 1, 4), (3, 1, 5), (1, 2, 6)]


@pytest.mark.parametrize(
    "names", [("square", 'a "b" \\ c'), ("Curve1", "Curve2"), ("7B", "34B v2"), ("=A1", "é")]
)
def test_names_that_are_no_values_become_categories(save, folder, names):
    import_points(save("\t".join(["Re", *names]) + "\n1\t2\t\n3\t\t4\n"), folder)
    assert load_spec(folder).inputs[1].categories == names
    assert stored(folder) == [(1, names[0], 2), (3, names[1], 4)]


def test_a_new_chart_is_log_where_the_points_crowd_over_decades(save, folder):
    import_points(save("".join(f"{10 ** (n / 4)},{math.sqrt(n)}\n" for n in range(17))), folder)
    spec = load_spec(folder)
    assert (spec.inputs[0].scale, spec.output.scale) == ("log", "linear")


def test_an_untouched_template_gives_way_but_an_edited_one_does_not(save, tmp_path):
    export = save("Re,f\n1,2\n")
    for name in ("untouched", "edited"):
        new_chart(tmp_path / name)
    edited = tmp_path / "edited/chart.toml"
    edited.write_text(text := edited.read_text().replace('name = "x"', 'name = "speed"'))
    import_points(export, tmp_path / "untouched")
    with pytest.warns(UserWarning, match="calls the points traced"):
        import_points(export, tmp_path / "edited")
    assert load_spec(tmp_path / "untouched").inputs[0].name == "re"
    assert edited.read_text() == text


def test_a_new_curve_joins_the_old_ones_and_nothing_is_lost(save, chart):
    import_points(save("x,cut = 35 %\n20,0.3\n"), chart)
    assert stored(chart) == [(10, 0.15, 0.5), (10, 0.25, 0.4), (20, 0.35, 0.3)]
    assert "'=checked" in (chart / "points.csv").read_text()
    assert (chart / "points.csv.bak").read_text() == OLD_POINTS


@pytest.mark.parametrize(("flag", "kept"), [("--replace", []), ("--append", [(10, 0.25, 0.4)])])
def test_present_points_are_replaced_or_added_to_only_on_request(command, save, chart, flag, kept):
    words = ("hxfit", "import", save("20,0.3\n"), chart, "--curve", "0.25")
    refusal = command(*words)
    assert refusal.returncode == 2 and "already has points of cut 0.25" in refusal.stderr
    assert command(*words, flag).returncode == 0
    assert stored(chart) == [(10, 0.15, 0.5), *kept, (20, 0.25, 0.3)]


def test_curves_are_chosen_named_joined_and_converted(save, chart):
    export = save("Re,a,b,c\n0.02,300,,1\n0.03,,200,1\n")
    import_points(export, chart, curves={"a": 0.35, "b": 0.35}, only=["a", "b"], x_factor=1e3, y_factor=1e-3)
    assert stored(chart)[2:] == [(20, 0.35, 0.3), (30, 0.35, 0.2)]


def test_columns_named_as_the_charts_are_read_by_name(save, chart):
    import_points(save("value,cut,reynolds\n0.3,0.35,20\n"), chart)
    assert stored(chart)[2:] == [(20, 0.35, 0.3)]


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        ("20,0.3\n", {}, "does not give the curve's cut"),
        ("Re,Curve1\n20,0.3\n", {}, "does not give the curve's cut"),
        ("Re,35\n20,0.3\n", {}, "did you mean 0.35"),
        ("Re,0.35,35 %\n20,0.3,0.2\n", {}, "all stand for cut = 0.35"),
        ("Re,0.35\n20,0\n", {}, "cannot lie on the chart's log axis"),
        ("Re,0.35\n0.02,1\n", {}, "convert with --x-factor"),
        ("Re,0.35\n20,1\n", {"y_factor": math.nan}, "cannot convert"),
        ("Re,blue\n20,1\n", {"only": ["bleu"]}, "Did you mean blue"),
        ("Re,a,b\n20,1,2\n", {"curves": {"": 0.35}}, "Give each"),
    ],
)
def test_a_refused_import_changes_nothing(save, chart, content, options, message):
    with pytest.raises(InputError, match=message):
        import_points(save(content), chart, **options)
    assert (chart / "points.csv").read_text() == OLD_POINTS
    assert not (chart / "points.csv.bak").exists()


def test_several_curves_do_not_go_into_a_chart_of_one(save, folder):
    import_points(save("1,2\n"), folder)
    with pytest.raises(InputError, match="Choose with --only"):
        import_points(save("Re,a,b\n1,2,3\n"), folder, existing="replace")


def test_an_export_becomes_a_chart_that_answers_between_its_curves(command, save, folder):
    lines = [f"{x},{x**-0.5},{2 * x**-0.5}" for x in (10 ** (n / 4) for n in range(4, 21))]
    assert command("hxfit", "import", save("\n".join(["Re,n = 1,n = 2", *lines])), folder).returncode == 0
    assert command("hxfit", "fit", folder).returncode == 0
    assert float(command("hxcorr", "query", folder, "re=400", "n=2").stdout) == pytest.approx(0.1, rel=1e-3)
    assert 0.06 < float(command("hxcorr", "query", folder, "re=400", "n=1.5").stdout) < 0.09


def test_a_file_for_each_curve_makes_one_family(save, folder):
    import_points(save("1, 2\n"), folder, curves={"": "cut = 15 %"})
    import_points(save("1, 3\n"), folder, curves={"": 0.25})
    assert load_spec(folder).inputs[1].name == "cut"
    assert stored(folder) == [(1, 0.15, 2), (1, 0.25, 3)]


def test_a_curves_value_is_not_dropped_on_a_chart_of_one_curve(save, folder):
    import_points(save("1,2\n"), folder)
    with pytest.raises(InputError, match="has one input"):
        import_points(save("1,3\n"), folder, curves={"": 0.25}, existing="append")


def test_values_in_other_units_than_the_charts_are_announced(save, chart):
    with pytest.warns(UserWarning, match="new values reach 300.*--y-factor"):
        import_points(save("Re,0.35\n20,300\n"), chart)
