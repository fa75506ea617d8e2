"""The notebooks run, and can be read without running."""

import re
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

FOLDER = Path(__file__).parent.parent / "notebooks"
MACHINE_PATH = re.compile(r"(?<![\w)])/(?:[\w.-]+/)+[\w.-]+|\b[A-Z]:\\")
PRIVATE_NAME = re.compile(r"\._[a-z]|import _")


@pytest.fixture(params=sorted(FOLDER.glob("*.ipynb")), ids=lambda path: path.stem)
def notebook(request):
    return nbformat.read(request.param, as_version=4)


def code_cells(notebook):
    return [cell for cell in notebook.cells if cell.cell_type == "code"]


def outputs(notebook):
    return [output for cell in code_cells(notebook) for output in cell.outputs]


def kinds(notebook):
    """For each cell, the streams and media types that it shows."""
    return [
        {kind for output in cell.outputs for kind in output.get("data") or [output.get("name")]}
        for cell in code_cells(notebook)
    ]


def test_runs_and_shows_the_kinds_of_output_that_are_stored(notebook, monkeypatch):
    monkeypatch.delenv("MPLBACKEND", raising=False)
    stored = kinds(notebook)
    NotebookClient(notebook, timeout=300).execute(cwd=str(FOLDER))
    # A new machine may say on stderr that it is building a font cache.
    assert [shown - {"stderr"} for shown in kinds(notebook)] == stored, "run `make notebooks`"


def test_is_stored_after_one_clean_run_with_its_pictures(notebook):
    nbformat.validate(notebook)
    counts = [cell.execution_count for cell in code_cells(notebook)]
    assert counts == list(range(1, len(counts) + 1)), "run `make notebooks`"
    assert "error" not in {output.output_type for output in outputs(notebook)}
    assert any("image/png" in shown for shown in kinds(notebook))


def test_outputs_hold_no_path_of_the_machine(notebook):
    texts = [output.get("text") or output.data["text/plain"] for output in outputs(notebook)]
    assert MACHINE_PATH.findall("\n".join(texts)) == []


def test_uses_public_names_only(notebook):
    assert [cell.source for cell in code_cells(notebook) if PRIVATE_NAME.search(cell.source)] == []
