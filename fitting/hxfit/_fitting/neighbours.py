"""What its neighbours on a curve lead one to expect of each point and each step, without any fit.

An expectation is an interval wide enough for any smooth curve, so that sparse data is not accused.
"""

from __future__ import annotations

import warnings
from typing import Any

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy.ndimage import maximum_filter1d, median_filter

from hxcorr._arrays import Floats

# A miss is suspect when it passes both this many pixels and this many times the scatter nearby.
_PIXELS = 5.0
_SCATTERS = 7.0
# A step shorter than this many pixels is too short for a curve to turn much in it.
_SHORT_STEP = 10.0


class Neighbours:
    """One curve's points in pixels, in order of x. `limit` is the miss that each point is allowed."""

    def __init__(self, x: Floats, y: Floats, kinks: Floats) -> None:
        self.y, self._run, self._rise = y, np.diff(x), np.diff(y)
        with np.errstate(all="ignore"), warnings.catch_warnings(action="ignore"):
            slopes = np.pad(
                np.where(self._run > 0, self._rise / self._run, np.nan), 3, constant_values=np.nan
            )
            usual = np.nanmedian(sliding_window_view(slopes, 3), axis=1)
            share = np.nan_to_num(self._run[:-1] / (self._run[:-1] + self._run[1:]), nan=0.5)
        # The rise of each step, if it had the usual slope of the three steps before it or after it.
        self._before, self._after = usual[:-4] * self._run, usual[4:] * self._run
        self._chord = y[:-2] + share * (y[2:] - y[:-2])
        self.limit = np.maximum(_PIXELS, _SCATTERS * _scatter(np.abs(y[1:-1] - self._chord)))

        low, high = np.fmin(self._before, self._after), np.fmax(self._before, self._after)
        room = 1.5 * np.maximum(np.abs(low), np.abs(high))
        self.jumps = _beyond(self._rise, low - room, high + room) > 1.5 * self.limit[1:]
        at_kink = np.searchsorted(x, kinks)
        self._at_kink = np.isin(np.arange(y.size), [*(at_kink - 1), *at_kink])
        self.jumps &= ~self._at_kink[:-1]

    def lone_points(self) -> Any:
        """The inner points that lie outside their neighbours' chord and the trends from both sides."""
        y = self.y
        guesses = np.array([self._chord, y[:-2] + self._before[:-1], y[2:] - self._after[1:]])
        miss = _beyond(y[1:-1], np.nanmin(guesses, axis=0), np.nanmax(guesses, axis=0))
        # With no trend from one side, only what no monotone curve could do counts.
        spike = _beyond(y[1:-1], np.minimum(y[:-2], y[2:]), np.maximum(y[:-2], y[2:]))
        miss = np.where(np.isnan(guesses).any(axis=0), np.minimum(miss, spike), miss)
        # A point beside a kink may be its tip.
        miss[self._at_kink[1:-1] & ~(self.jumps[:-1] | self.jumps[1:])] = 0
        return 1 + np.flatnonzero((miss > self.limit[1:-1]) & (miss >= maximum_filter1d(miss, 5)))

    def may_be_steep(self, end: int) -> bool:
        """Whether the first (0) or last (-1) step could be real: 1/x is far steeper at its end than near it."""
        trend, rise = (self._after if end == 0 else self._before)[end], self._rise[end]
        if self._run[end] >= _SHORT_STEP:
            return True
        return bool(rise * trend > 0 and abs(rise) < 10 * abs(trend) + 50)

    def expected(self, run: Any) -> tuple[int, float]:
        """One point of a run, and where the points beside the run would put it."""
        first, last = run[0], run[-1]
        if first == last and 0 < first < self.y.size - 1:
            return first, self._chord[first - 1]
        if first > 0:
            return first, self.y[first - 1] + np.nan_to_num(self._before[first - 1])
        return last, self.y[last + 1] - np.nan_to_num(self._after[last])


def _scatter(off_chord: Floats) -> Floats:
    """The usual distance from the neighbours' chord, around each point."""
    # A stray spoils three chords, so on a short curve only the calmest are to be believed.
    if off_chord.size < 11:
        return np.full(off_chord.size + 2, np.quantile(off_chord, 0.25, method="lower"))
    nearby = np.maximum(median_filter(off_chord, 15, mode="mirror"), np.median(off_chord))
    return np.pad(1.2 * nearby, 1, mode="edge")


def _beyond(values: Floats, low: Floats, high: Floats) -> Floats:
    """How far each value is outside its interval; 0 where there is no interval."""
    return np.nan_to_num(np.maximum(low - values, values - high)).clip(0)
