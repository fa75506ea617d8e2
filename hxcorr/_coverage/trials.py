"""Rating one point of an envelope, and finding where between the points a chart gives out."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from hxcorr._coverage.operation import Operation
from hxcorr._coverage.places import Place, places
from hxcorr._errors import InputError, StaleFitError
from hxcorr._sizing.rating import rate

COVERED, IMPOSSIBLE = "covered", "impossible"
# An edge is found to this share of each factor, or as near as the halvings come to a factor of zero.
_PRECISION, _MOST_HALVINGS = 1e-5, 60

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
        return Trial(point, [], str(error))
    return Trial(point, [place for place in places(result) if place.used])


def find_edges(operation: Operation, trials: Sequence[Trial]) -> list[Edge]:
    """An edge for each cause that the trials met, the nearest to the start first."""
    start = try_point(operation, tuple(axis.start for axis in operation.axes))
    spoilt: dict[Cause, list[Trial]] = {cause: [] for cause in start.causes}
    for trial in trials:
        for cause in trial.causes:
            spoilt.setdefault(cause, []).append(trial)

    def distance(trial: Trial) -> float:
        return math.dist(trial.point, start.point)

    edges = []
    for cause, failed in spoilt.items():
        first = start if cause in start.causes else _onset(operation, cause, start, min(failed, key=distance))
        edges.append(Edge(first, first.causes[cause], len(failed) / len(trials)))
    return sorted(edges, key=lambda edge: distance(edge.trial))


def _onset(operation: Operation, cause: Cause, start: Trial, failed: Trial) -> Trial:
    """The first point with `cause` on the way from the start, changing no more keys than it takes."""
    for index, factor in enumerate(start.point):
        trial = try_point(operation, (*failed.point[:index], factor, *failed.point[index + 1 :]))
        failed = trial if cause in trial.causes else failed
    near, far = start.point, failed.point
    for _ in range(_MOST_HALVINGS):
        if all(math.isclose(a, b, rel_tol=_PRECISION) for a, b in zip(near, far, strict=True)):
            break
        middle = tuple((a + b) / 2 for a, b in zip(near, far, strict=True))
        trial = try_point(
            operation, tuple(axis.snap(f) for axis, f in zip(operation.axes, middle, strict=True))
        )
        if cause in trial.causes:
            far, failed = middle, trial
        else:
            near = middle
    return failed
