import pytest

import hxcorr


@pytest.fixture(scope="session")
def examples(root):
    return root / "examples"


@pytest.fixture(scope="session")
def methanol(examples):
    """The tube's flow is left to the heat balance."""
    return hxcorr.load_case(examples / "methanol_cooler.toml")


@pytest.fixture(scope="session")
def crude(examples):
    """Every flow and temperature is given."""
    return hxcorr.load_case(examples / "kerosene_crude.toml")


@pytest.fixture(scope="session")
def double_pipe(examples):
    """Its length is left to be found, and its tube side is by Dittus-Boelter, from Re 1e4."""
    return hxcorr.load_case(examples / "oil_cooler_double_pipe.toml")
