"""Values that other people read from the charts by eye. Each chart's own are in its chart.toml."""

import numpy as np
import pandas as pd

import hxcorr


def inputs_of(text):
    pairs = (word.split("=") for word in text.split())
    return {name: value if name == "head" else float(value) for name, value in pairs}


def test_the_charts_agree_with_the_readings_that_carry_no_note(shared):
    rows = pd.read_csv(shared / "reference" / "readings.csv")
    rows = rows[rows.note.isna()]
    ours = np.array([hxcorr.chart(row.chart)(**inputs_of(row.inputs)) for row in rows.itertuples()])
    is_ft = rows.chart.str.startswith("ft_")
    assert (ours - rows.value)[is_ft].abs().median() < 0.015
    assert (ours / rows.value - 1)[~is_ft].abs().median() < 0.04
