"""One exchanger rated over ranges of some of its case's keys."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property
from itertools import chain, product
from typing import TYPE_CHECKING, Any

from hxcorr._coverage.axes import axes_of, grid_of
from hxcorr._coverage.operation import operation_of
from hxcorr._coverage.places import Place, by_input, tightest
from hxcorr._coverage.subjects import Given, Subject, subject_of
from hxcorr._coverage.trials import COVERED, IMPOSSIBLE, Edge, Trial, find_edges, try_point

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from pandas import DataFrame

Ranges = Mapping[str, tuple[float, float]]
_OF_A_PLACE = ("name", "symbol", "input", "at", "low", "high")


def envelope(case: Given, vary: Ranges, *, steps: int | None = None) -> Envelope:
    """Rate an exchanger on a grid of factors on its case's keys: `{"shell.mass_flow": (0.3, 1.5)}`.

    `case` is a `Case`, a file's path or a result; one that leaves its geometry open is sized first, once.
    Each range is taken in `steps` even steps.
    """
    return Envelope(subject_of(case), vary, steps)


class Envelope:
    """What `hxcorr.envelope` returns. `print` gives the command's summary."""

    def __init__(self, subject: Subject, vary: Ranges, steps: int | None) -> None:
        self._subject = subject
        self._axes = axes_of(subject.result, vary)
        self._grid = grid_of(self._axes, steps)
        self._operation = operation_of(subject.result, self._axes)
        self._trials = [try_point(self._operation, point) for point in product(*self._grid)]

    @property
    def share(self) -> float:
        """The share of the points that can be rated with every reading and correlation in its range."""
        return sum(not trial.causes for trial in self._trials) / len(self._trials)

    @property
    def follows(self) -> list[str]:
        """The flows or outlets that each point's rating found. The others were held or varied."""
        return list(self._operation.follows)

    @cached_property
    def points(self) -> DataFrame:
        """A row for each point: its factors, its status, and the reading with the least margin."""
        import pandas as pd

        return pd.DataFrame([self._point_row(trial) for trial in self._trials])

    @cached_property
    def edges(self) -> DataFrame:
        """A row for each way in which coverage ends, with the factors there. The first gives out first."""
        import pandas as pd

        columns = [*(axis.key for axis in self._axes), "status", *_OF_A_PLACE, "reason", "share"]
        return pd.DataFrame([self._edge_row(edge) for edge in self._edges], columns=columns)

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the map: margins over one key, regions over two, and with more the share covered."""
        from hxcorr._coverage.maps import draw_map

        return draw_map(self, ax)

    def to_dict(self) -> dict[str, Any]:
        """The envelope as `--json` prints it."""
        return {
            "vary": {axis.key: [axis.low, axis.high] for axis in self._axes},
            "follows": self.follows,
            "share": self.share,
            "edges": [self._edge_row(edge) for edge in self._edges],
            "points": [self._point_row(trial) for trial in self._trials],
        }

    def __str__(self) -> str:
        from hxcorr._coverage.summaries import case_summary

        return str(case_summary(self._subject, self))

    def __repr__(self) -> str:
        keys = ", ".join(axis.key for axis in self._axes)
        return f"<Envelope of {self._subject.name!r} over {keys}: {self.share:.1%} covered>"

    @cached_property
    def _edges(self) -> list[Edge]:
        return find_edges(self._operation, self._trials)

    @cached_property
    def _moving(self) -> list[list[Place]]:
        """For each point, the places, input by input, whose margin is not the same all over the envelope."""
        found = [[each for place in trial.places for each in by_input(place)] for trial in self._trials]
        margins: dict[tuple[str, str], set[float]] = {}
        for place in chain.from_iterable(found):
            margins.setdefault((place.label, place.input), set()).add(round(place.margin, 9))
        return [[place for place in point if len(margins[place.label, place.input]) > 1] for point in found]

    def _factors(self, trial: Trial) -> dict[str, Any]:
        return {axis.key: factor for axis, factor in zip(self._axes, trial.point, strict=True)}

    def _point_row(self, trial: Trial) -> dict[str, Any]:
        place = tightest(trial.places)
        status = IMPOSSIBLE if trial.refusal else place.status if place and not place.covered else COVERED
        row = self._factors(trial) | {"covered": status == COVERED, "status": status}
        row |= {key: getattr(place, key, None) for key in (*_OF_A_PLACE, "margin")}
        return row | {"overdesign": trial.overdesign, "reason": trial.refusal}

    def _edge_row(self, edge: Edge) -> dict[str, Any]:
        row = self._factors(edge.trial) | {"status": edge.place.status if edge.place else IMPOSSIBLE}
        row |= {key: getattr(edge.place, key, None) for key in _OF_A_PLACE}
        return row | {"reason": edge.trial.refusal, "share": edge.share}
