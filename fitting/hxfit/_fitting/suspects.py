"""Finding slips in a chart's points, before any fit can be bent by them."""

from __future__ import annotations

from typing import Any

import numpy as np

from hxcorr._arrays import Floats
from hxcorr._charts.surface import from_page, to_page
from hxcorr._errors import CheckError
from hxfit._fitting.neighbours import Neighbours
from hxfit._fitting.samples import Samples, check_enough, name_lines

_FEWEST_POINTS = 6
_LONGEST_STRAY_RUN = 3
_MOST_ROUNDS = 20
# The share of its axis by which a point may lie outside a declared range, or an end short of it.
EDGE = 0.01


def screen(samples: Samples) -> tuple[Samples, list[str]]:
    """The points to fit, and a sentence for each that is left out. A displaced stretch is an error."""
    notes, kept = [], ~_outside(samples)
    if not kept.all():
        name = samples.spec.inputs[0].name
        notes.append(f"{name_lines(samples.lines[~kept])}: {name} is outside the chart's range; left out.")
    samples = samples.only(kept)
    check_enough(samples)

    pixels, kept = samples.pixels(), np.ones(samples.u.size, bool)
    for curve, on in enumerate(samples.members()):
        trail = _Trail(samples, curve, on, pixels)
        notes += trail.drop_strays()
        kept[np.setdiff1d(on, trail.on)] = False
    return samples.only(kept), notes


def _outside(samples: Samples) -> Any:
    axis, through = samples.spec.inputs[0], samples.spec.output.through
    low, high = axis.range or (-np.inf, np.inf)
    limits = np.array(
        [max(low, axis.possible[0], through[0] if through else low), min(high, axis.possible[1])]
    )
    with np.errstate(divide="ignore"):
        low, high = np.log(limits.clip(0)) if axis.scale == "log" else limits
    room = EDGE * np.ptp(samples.u.clip(low, high))
    return (samples.u < low - room) | (samples.u > high + room)


class _Trail:
    """One curve's points, from which strays are taken away. `on` holds the indices of those that remain."""

    def __init__(self, samples: Samples, curve: int, on: Any, pixels: tuple[Floats, Floats]) -> None:
        spec = samples.spec
        self._samples, self._curve, self._x, self._values = samples, curve, samples.x, samples.values
        u_pixel, self._z_pixel = (float(np.median(sizes[on])) for sizes in pixels)
        self._kinks = to_page(np.array(spec.inputs[0].kinks), spec.inputs[0].scale == "log") / u_pixel
        self._page = samples.u / u_pixel, samples.z / self._z_pixel
        # A steep curve is followed along its value, in which it is well behaved.
        if spec.fit.steep:
            self._page = self._page[::-1]
        self.on = on[np.argsort(self._page[0][on], kind="stable")]

    def drop_strays(self) -> list[str]:
        notes = []
        for _ in range(_MOST_ROUNDS):
            if self.on.size < _FEWEST_POINTS:
                break
            near = Neighbours(self._page[0][self.on], self._page[1][self.on], self._kinks)
            strays = list(near.lone_points()[:, None]) or self._stray_runs(near)
            if not strays:
                break
            notes += [f"{self._describe(near, run)}; left out." for run in strays]
            self.on = np.delete(self.on, np.concatenate(strays))
        return notes

    def _stray_runs(self, near: Neighbours) -> list[Any]:
        """A short run cut off by jumps. A jump with no short run beside it starts a displaced stretch."""
        jumps, count = near.jumps.copy(), self.on.size
        for end, point in ((0, 0), (-1, count - 1)):
            if jumps[end] and near.may_be_steep(end) and not self._power_of_ten(near, [point]):
                jumps[end] = False
        runs = np.split(np.arange(count), np.flatnonzero(jumps) + 1)
        if len(runs) == 1:
            return []
        if len(shortest := min(runs, key=len)) <= min(_LONGEST_STRAY_RUN, count / 5):
            return [shortest]
        stretch = min(runs[0::2], runs[1::2], key=lambda part: sum(map(len, part)))[0]
        raise CheckError(
            f"{self._describe(near, stretch)}. Was the stretch read on another axis, or on another curve? "
            "If the jump is real, declare a kink at each end of it."
        )

    def _power_of_ten(self, near: Neighbours, run: Any) -> float | None:
        """The power of ten by which the run's values are off, if there is one."""
        spec, (index, expected) = self._samples.spec, near.expected(run)
        with np.errstate(all="ignore"):
            ratio = self._values[self.on[index]] / from_page(
                expected * self._z_pixel, spec.output.scale == "log"
            )
        if spec.fit.steep or not 0 < ratio < np.inf:
            return None
        power = round(np.log10(ratio))
        return 10.0**power if power and abs(np.log10(ratio) - power) < 0.07 else None

    def _describe(self, near: Neighbours, run: Any) -> str:
        samples, (index, expected) = self._samples, near.expected(run)
        x, name = self._x[self.on[run]], samples.spec.inputs[0].name
        if len(run) == 1:
            subject = f"value = {self._values[self.on[index]]:g} at {name} = {x[0]:g} is"
        else:
            subject = f"the values from {name} = {x.min():g} to {x.max():g} are"
        size, hint = f"{abs(near.y[index] - expected):.0f} px off", ""
        if factor := self._power_of_ten(near, run):
            size = f"{max(factor, 1 / factor):g} times too {'large' if factor > 1 else 'small'} for"
            hint = " (a slipped decimal point?)" if len(run) <= _LONGEST_STRAY_RUN else ""
        lines = name_lines(samples.lines[self.on[run]])
        return f"{lines}: {subject} {size} the rest of {samples.name(self._curve)}{hint}"
