import numpy as np
import pytest

import hxcorr
import hxfit


def haaland(reynolds, roughness):
    return (-1.8 * np.log10((roughness / 3.7) ** 1.11 + 6.9 / reynolds)) ** -2


@pytest.mark.parametrize("scale", ["log", "linear"])
def test_the_uncertainty_between_curves_covers_a_badly_chosen_scale_too(make_chart, scale):
    reynolds, printed = np.geomspace(4e3, 1e7, 150), [1e-4, 1e-3, 4e-3, 1e-2, 3e-2]
    x, roughness = (grid.ravel() for grid in np.meshgrid(reynolds, printed))
    columns = {"x": x, "k": roughness, "value": haaland(x, roughness)}
    columns |= {"line_width": np.full(x.size, 2), "calibration_error": np.full(x.size, 0.1)}
    inputs = ['name = "x"\nscale = "log"', f'name = "k"\nscale = "{scale}"\nshape = "rises"']
    hxfit.fit_chart(folder := make_chart(inputs, columns, '[output]\nscale = "log"'))
    chart, between = hxcorr.chart(folder), (reynolds[1:-1, None], np.array([3e-4, 2e-3, 7e-3, 2e-2]))
    errors = np.abs(chart(*between) - haaland(*between)) / chart.uncertainty(*between)
    assert np.mean(errors < 2) > 0.9
    assert np.median(errors) > 0.1
    assert errors.max() < 8
