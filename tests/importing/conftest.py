import pytest


@pytest.fixture
def save(tmp_path):
    """Write text or bytes to a file, and return its path."""

    def write(content, name="export.csv"):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write


@pytest.fixture
def points():
    """The points of a file, as {curve: [(x, y), ...]}."""
    from hxfit import read_export

    def read(path, **options):
        curves = read_export(path, **options).groupby("curve", sort=False)
        return {name: list(zip(rows.x, rows.y, strict=True)) for name, rows in curves}

    return read
