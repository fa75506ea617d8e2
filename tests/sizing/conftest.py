import pytest

import hxcorr


@pytest.fixture(scope="session")
def example(root):
    """An example case, with some keys changed: example("methanol_cooler", {"shell.t_in": 90})."""
    return lambda name, changes=(): hxcorr.load_case(root / "examples" / f"{name}.toml").replace(
        dict(changes)
    )
