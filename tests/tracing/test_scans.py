import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy.spatial import KDTree

import hxfit

TRACED = sorted(path.parent for path in (Path(__file__).parents[2] / "charts").glob("*/trace.toml"))


@pytest.mark.parametrize("folder", TRACED, ids=lambda folder: folder.name)
def test_tracing_again_gives_the_stored_points(folder, shared, tmp_path):
    copy = shutil.copytree(folder, tmp_path / folder.name)
    stored = pd.read_csv(folder / "points.csv")
    traced = pd.read_csv(hxfit.trace_chart(copy, shared / "scans").points)
    x, *second = stored.columns[: stored.columns.get_loc("value")]
    pairs = zip(*(table.groupby([*second, "method"]) for table in (stored, traced)), strict=True)
    for (name, old), (new_name, new) in pairs:
        assert (new_name, len(new)) == (name, pytest.approx(len(old), abs=3))
        read, read_again = (table.value[table.pixel_x.isna()].tolist() for table in (old, new))
        assert read_again == read
        old, new = old.dropna(subset="pixel_x"), new.dropna(subset="pixel_x")
        if old.empty:
            continue
        # Another machine's rounding may keep or drop a point at the edge of a gap, so points are paired.
        pixels = ["pixel_x", "pixel_y"]
        twin = new.iloc[KDTree(new[pixels]).query(old[pixels])[1]]
        for column, step in ((x, "x_per_pixel"), ("value", "value_per_pixel")):
            apart = np.abs(twin[column].to_numpy() - old[column]) / old[step]
            assert np.quantile(apart, 0.98) < 0.1
