import json

import pytest
from PIL import Image

import hxcorr

VARY = ("--vary", "shell.mass_flow=0.3:1.5", "--steps", 3)


@pytest.fixture
def case(methanol, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    methanol.save("case.toml")
    return "case.toml"


def test_with_no_case_each_chart_is_described(command):
    text, data = command("hxcorr", "coverage"), json.loads(command("hxcorr", "coverage", "--json").stdout)
    assert text.returncode == 0
    assert [entry["chart"] for entry in data["charts"]] == hxcorr.chart_names()
    assert all(f"  {name} " in text.stdout for name in hxcorr.chart_names())


def test_one_case_off_a_chart_fails_the_check_but_all_are_shown(command, case, methanol):
    assert command("hxcorr", "coverage", case).returncode == 0
    methanol.replace({"geometry.baffle_cut": 0.1}).save("off.toml")
    done = command("hxcorr", "coverage", case, "off.toml")
    assert (done.returncode, done.stderr) == (1, "error: not wholly covered: off.toml\n")
    assert "Covered: " in done.stdout
    assert "NOT COVERED: shell_jh at baffle_cut = 0.1 (range 0.15 to 0.45)" in done.stdout
    data = json.loads(command("hxcorr", "coverage", case, "off.toml", "--json").stdout)
    assert [data["covered"], *(entry["covered"] for entry in data["cases"])] == [False, True, False]


def test_a_correlation_out_of_range_fails_the_check(command, double_pipe, tmp_path):
    double_pipe.replace({"tube.mass_flow": 0.1}).save(tmp_path / "slow.toml")
    done = command("hxcorr", "coverage", tmp_path / "slow.toml")
    assert done.returncode == 1
    assert "OUT OF RANGE" in done.stdout


def test_an_envelope_names_what_gives_out_first_and_where(command, case):
    assert command("hxcorr", "coverage", case, *VARY).returncode == 0
    done = command("hxcorr", "coverage", case, *VARY, "--vary", "geometry.baffle_cut=1:1.9")
    assert done.returncode == 1
    assert "6 of 9 points. First to give out is shell_jh, at geometry.baffle_cut × 1.8 = 0.45." in " ".join(
        done.stdout.split()
    )


def test_json_holds_the_envelope_with_its_impossible_points(command, case):
    done = command("hxcorr", "coverage", case, "--vary", "tube.t_out=1:1.5", "--steps", 2, "--json")
    envelope = json.loads(done.stdout)["cases"][0]["envelope"]
    assert (done.returncode, envelope["share"]) == (1, 0.5)
    assert [point["margin"] is None for point in envelope["points"]] == [False, True]


def test_the_map_has_a_panel_for_each_case(command, case, methanol):
    methanol.replace({"title": r"$\frac{$ costs"}).save("other.toml")
    command("hxcorr", "coverage", case, *VARY, "--map", "one.png")
    command("hxcorr", "coverage", case, "other.toml", *VARY, "--map", "two.png")
    with Image.open("one.png") as one, Image.open("two.png") as two:
        assert two.size == (one.width, 2 * one.height)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("--vary shell.mass_flow=1:2", "no case"),
        ("case.toml --vary shell.mass_flow", "KEY=LOW:HIGH"),
        ("case.toml --vary shell.mass_flow=1:2:3", "KEY=LOW:HIGH"),
        ("case.toml --vary shell.mass_flow=1kg/s:2kg/s", "KEY=LOW:HIGH"),
        ("case.toml --vary shell.mass_flow=1:inf", "two factors"),
        ("case.toml --vary shell.t_in=1:2 --vary shell.t_in=2:3", "twice"),
        ("case.toml --vary shell.flow=1:2", "case.toml: unknown key shell.flow"),
        ("case.toml --steps 5", "no key is varied"),
        ("case.toml --map m.png", "--vary"),
        ("case.toml --vary shell.t_in=1:2 --map m.doc", ".png"),
        ("case.toml --report case.toml", "another name"),
        ("missing.toml", "missing.toml"),
    ],
)
def test_bad_input_gets_one_message(command, case, methanol, arguments, message):
    done = command("hxcorr", "coverage", *arguments.split())
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (2, "", 1)
    assert message in done.stderr
    assert hxcorr.load_case(case) == methanol
