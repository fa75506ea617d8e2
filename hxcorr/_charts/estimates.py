"""What a chart gives besides its value: the reading's uncertainty, and derivatives."""

from __future__ import annotations

from functools import partial
from typing import Any

import numpy as np

from hxcorr._arrays import Floats
from hxcorr._charts.extrapolation import extrapolate
from hxcorr._charts.query import Query
from hxcorr._charts.surface import Surface
from hxcorr._errors import InputError, did_you_mean


def uncertainty(query: Query, mode: str) -> Any:
    surface = query.surface

    def beyond(x: Floats, y: Any) -> Floats:
        edge = surface.nearest(x, y)
        growth = extrapolate(surface, x, y) / surface.values(*edge) if surface.fit.log_value else 1.0
        return _deviation(surface, *edge) * growth

    return query.answer(mode, partial(_deviation, surface), beyond)


def derivative(query: Query, wrt: str | None, mode: str) -> Any:
    surface = query.surface
    names = [axis.name for axis in surface.fit.axes if not axis.categories]
    if wrt is not None and wrt not in names:
        raise InputError(f"{surface.fit.name}: no derivative for wrt = {wrt!r}. {did_you_mean(wrt, names)}")
    which = names.index(wrt) if wrt else 0

    def beyond(x: Floats, y: Any) -> Floats:
        step = 1e-6 * np.maximum(np.abs((x, y)[which]), 1e-6)
        ahead, behind = ((x, y + h) if which else (x + h, y) for h in (step, -step))
        return (extrapolate(surface, *ahead) - extrapolate(surface, *behind)) / (2 * step)

    return query.answer(mode, lambda x, y: surface.derivatives(x, y)[which], beyond)


def _deviation(surface: Surface, x: Floats, y: Any) -> Floats:
    """One standard deviation, from the tables that the fit made at each break of each curve and band."""
    cells, tables = surface.cells, surface.fit.record["uncertainty"]
    piece, t = cells.along(surface.along(x, y))
    band, w = cells.band(surface.across(y))
    ahead = np.clip(t / cells.along.widths[piece], 0, 1)

    def look_up(name: str, row: Any) -> Floats:
        table = np.array(tables[name])
        return table[row, piece] * (1 - ahead) + table[row, piece + 1] * ahead

    deviation = look_up("on_curves", band)
    if cells.across:
        share = w / cells.across.widths[band]
        deviation = deviation * (1 - share) + look_up("on_curves", band + 1) * share
        deviation = np.hypot(deviation, 4 * share * (1 - share) * look_up("between_curves", band))
    return deviation * surface.values(x, y) if surface.fit.log_value else deviation
