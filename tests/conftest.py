import os
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    max_examples=60,
    database=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def root():
    """The checkout."""
    return Path(__file__).parent.parent


@pytest.fixture(scope="session")
def shared():
    """The folder of other people's scans and exports, which is not part of the project."""
    if not os.environ.get("HXCORR_SHARED"):
        pytest.skip("set HXCORR_SHARED to the folder that holds scans/ and exports/")
    return Path(os.environ["HXCORR_SHARED"])


@pytest.fixture
def command(capsys, monkeypatch):
    """Run `hxcorr` or `hxfit` in this process: command("hxcorr", "list") gives returncode, stdout, stderr."""

    def run(program, *arguments):
        words = [program, *map(str, arguments)]
        monkeypatch.setattr(sys, "argv", words)
        capsys.readouterr()
        code = 0
        try:
            __import__(f"{program}._cli", fromlist=["main"]).main()
        except SystemExit as stop:
            code = stop.code or 0
        return subprocess.CompletedProcess(words, code, *capsys.readouterr())

    return run
