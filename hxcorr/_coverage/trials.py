"""Rating one point of an envelope, and finding where between the points a chart gives out."""

from __future__ import annotations

import math
import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from hxcorr._coverage.operation import Operation
from hxcorr._coverage.places import Place, places
from hxcorr._errors import InputError, StaleFitError
from hxcorr._sizing.rating import rate

COVERED, IMPOSSIBLE = "covered", "impossible"
# An edge is found to this share of each factor, and factors that differ by less than the least are the same.
_PRECISION, _LEAST_FACTOR = 1e-6, 1e-8

Point = tuple[float, ...]


class Cause(NamedTuple):
    """A reason why points are not covered: one edge of one reading's chart or range, or one refusal."""

    name: str
    input: str = ""
    above: bool = False


@dataclass(frozen=True)
class Trial:
    """The places of one point's rating that enter its result, or why it has no rating."""

    point: Point
    places: list[Place]
    overdesign: float | None = None
    refusal: str | None = None

    @property
    def causes(self) -> dict[Cause, Place | None]:
        if self.refusal:
            # The same refusal has other numbers at each point, and other remedies after its first clause.
            return {Cause(re.sub(r"[-+\d.]+(e[-+]\d+)?", "", re.split(r"[:.] ", self.refusal)[0])): None}
        return {
            Cause(place.label, place.input, place.at > (place.low or 0)): place
            for place in self.places
            if not place.covered
        }


@dataclass(frozen=True)
class Edge:
    """Where a cause sets in, nearest to the start, and the share of the envelope's points that it spoils."""

    trial: Trial
    place: Place | None
    share: float


def try_point(operation: Operation, point: Point) -> Trial:
    try:
        result = rate(operation.case_at(point))
    except StaleFitError:
        raise
    except InputError as error:
        return Trial(point, [], refusal=str(error))
    return Trial(point, [place for place in places(result) if place.used], result.overdesign)


def find_edges(operation: Operation, trials: Sequence[Trial]) -> list[Edge]:
    """An edge for each cause that the trials met, or that is met on the way to one; the nearest first."""
    start = try_point(operation, tuple(axis.start for axis in operation.axes))
    counts = Counter(cause for trial in trials for cause in trial.causes)
    nearest: dict[Cause, Trial] = {}

    def distance(trial: Trial) -> float:
        """By ratios, so that half is as far as double."""
        return math.dist(*([math.log(max(f, _LEAST_FACTOR)) for f in t.point] for t in (trial, start)))

    def keep(trial: Trial) -> Trial:
        for cause in trial.causes:
            nearest[cause] = min(nearest.get(cause, trial), trial, key=distance)
        return trial

    def attempt(point: Point) -> Trial:
        return keep(
            try_point(operation, tuple(a.snap(f) for a, f in zip(operation.axes, point, strict=True)))
        )

    for trial in (start, *trials):
        keep(trial)
    onsets: dict[Cause, Trial] = {}
    while waiting := [cause for cause in nearest if cause not in onsets]:
        onsets[waiting[0]] = _onset(attempt, waiting[0], start.point, nearest[waiting[0]])
    edges = [Edge(trial, trial.causes[cause], counts[cause] / len(trials)) for cause, trial in onsets.items()]
    return sorted(edges, key=lambda edge: distance(edge.trial))


def _onset(attempt: Callable[[Point], Trial], cause: Cause, start: Point, failed: Trial) -> Trial:
    """The first point with `cause` on the way from the start, changing no more keys than it takes."""
    for index, factor in enumerate(start):
        trial = attempt((*failed.point[:index], factor, *failed.point[index + 1 :]))
        failed = trial if cause in trial.causes else failed
    near, far = start, failed.point
    while not all(
        math.isclose(a, b, rel_tol=_PRECISION, abs_tol=_LEAST_FACTOR) for a, b in zip(near, far, strict=True)
    ):
        middle = tuple((a + b) / 2 for a, b in zip(near, far, strict=True))
        if cause in (trial := attempt(middle)).causes:
            far, failed = middle, trial
        else:
            near = middle
    return failed
