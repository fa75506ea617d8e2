import io
import json
import os
import subprocess
import sys

import pandas as pd
import pytest
from PIL import Image

import hxcorr


def test_list_names_every_chart_and_says_which_cannot_be_read(command, make_chart, monkeypatch):
    folder = make_chart('name = "x"', {"x": [0, 1], "value": [0, 1]})
    monkeypatch.setenv("HXCORR_CHARTS", str(folder.parent))
    lines = {line.split()[0]: line for line in command("hxcorr", "list").stdout.splitlines()[1:]}
    assert list(lines) == hxcorr.chart_names()
    assert "hxfit fit" in lines["mine"]
    entries = json.loads(command("hxcorr", "list", "--json").stdout)
    assert [entry["name"] for entry in entries if entry["problem"]] == ["mine"]


@pytest.mark.parametrize("name", hxcorr.chart_names())
def test_show_gives_inputs_and_provenance(command, name):
    chart, text = hxcorr.chart(name), command("hxcorr", "show", name).stdout
    assert all(
        word in text for word in (*chart.inputs, chart.spec.provenance.figure, chart.spec.provenance.method)
    )
    assert json.loads(command("hxcorr", "show", name, "--json").stdout)["curves"] == list(chart.curves)


@pytest.mark.parametrize(
    "words", [["reynolds=2e4", "baffle_cut=0.25"], ["Baffle-Cut=25%", "reynolds=20000"], ["2e4", "0,25"]]
)
def test_query_prints_one_number(command, words):
    done = command("hxcorr", "query", "shell_jh", *words)
    assert (float(done.stdout), done.stderr) == (pytest.approx(hxcorr.shell_jh(2e4, 0.25), rel=1e-5), "")


def test_query_extrapolates_with_one_warning(command):
    done = command("hxcorr", "query", "tube_jf", "reynolds=5", "--out-of-range", "extrapolate", "--json")
    answer = json.loads(done.stdout)
    assert (answer["value"], answer["on_chart"]) == (pytest.approx(8 / 5, rel=0.1), False)
    assert done.stderr.count("warning") == 1


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["shel_jh"], "Did you mean shell_jh"),
        (["shell_jh", "reynolds=2e4"], "baffle_cut is missing"),
        (["shell_jh", "reynold=2e4", "baffle_cut=0.25"], "Did you mean reynolds"),
        (["shell_jh", "reynolds=20,000", "baffle_cut=0.25"], "ambiguous"),
        (["shell_jh", "reynolds=nan", "baffle_cut=0.25"], "not a finite number"),
        (["shell_jh", "reynolds=fast", "baffle_cut=0.25"], "is not a number"),
        (["shell_jh", "reynolds=2e4", "reynolds=3e4"], "given twice"),
        (["shell_jh", "1", "2", "3"], "too many"),
        (["clearance", "bundle_diameter=0.5", "head=floating"], "unknown head"),
        (["fw", "--table", "absent.csv"], "absent.csv"),
    ],
)
def test_a_bad_query_gets_one_line(command, words, message):
    done = command("hxcorr", "query", *words)
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (2, "", 1)
    assert message in done.stderr


def test_a_table_keeps_its_columns_and_gains_the_values(command, tmp_path):
    path = tmp_path / "rows.csv"
    path.write_bytes("My runs\r\n\r\nTag;Reynolds;Value\r\n=A1;2000,5;x\r\nü;3e4;y\r\n".encode("utf-16"))
    done = command("hxcorr", "query", "shell_jh", "baffle_cut=0.25", "--table", path, "--uncertainty")
    table = pd.read_csv(io.StringIO(done.stdout))
    assert list(table) == ["Tag", "reynolds", "Value", "baffle_cut", "chart_value", "uncertainty"]
    assert list(table["Tag"]) == ["'=A1", "ü"]
    assert list(table["chart_value"]) == pytest.approx(hxcorr.shell_jh([2000.5, 3e4], 0.25))


def test_a_row_off_the_chart_is_named_by_its_line_or_marked(command, tmp_path):
    path = tmp_path / "rows.csv"
    path.write_text("bundle_diameter,head\n0.5,fixed\n\n5,split ring\n")
    done = command("hxcorr", "query", "clearance", "--table", path)
    assert (done.returncode, done.stdout) == (2, "")
    assert "line 4: clearance: bundle_diameter = 5 is off" in done.stderr
    rows = json.loads(
        command("hxcorr", "query", "clearance", "--table", path, "--out-of-range=nan", "--json").stdout
    )
    assert [(row["value"] is None, row["on_chart"]) for row in rows] == [(False, True), (True, False)]


def test_plot_writes_a_picture(command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert (
        command("hxcorr", "plot", "ft_one_shell", "s=0.3", "r=2", "--points").stdout == "ft_one_shell.png\n"
    )
    assert Image.open("ft_one_shell.png").size == (1200, 750)
    assert command("hxcorr", "plot", "fw", "-o", "fw.doc").returncode == 2


def test_a_tables_text_survives_a_locale_that_cannot_spell_it(tmp_path):
    (tmp_path / "t.csv").write_text("tag,cut\nKühler №1,0.25\n", encoding="utf-8")
    words = [sys.executable, "-m", "hxcorr", "query", "ra", "--table", tmp_path / "t.csv"]
    done = subprocess.run(words, capture_output=True, env=os.environ | {"PYTHONIOENCODING": "ascii"})
    assert "Kühler №1,0.25,0.19" in done.stdout.decode()
