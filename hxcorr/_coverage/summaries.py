"""What the coverage reports say, free of any format: the text and the web page both lay this out."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from hxcorr._cases.display import counted, figure
from hxcorr._coverage.places import Place, places, tightest
from hxcorr._reports.datasheet import Section
from hxcorr._reports.text import page
from hxcorr._sizing.logbook import describe_point

if TYPE_CHECKING:
    from hxcorr._coverage.domains import Domain, Gap
    from hxcorr._coverage.envelopes import Envelope
    from hxcorr._coverage.subjects import Subject
    from hxcorr._coverage.trials import Edge, Trial

_MARGIN = "The margin is the distance to the nearer edge as a share of the range; it is negative beyond it."


@dataclass(frozen=True)
class Summary:
    title: str
    verdict: str
    covered: bool
    sections: list[Section]

    def __str__(self) -> str:
        return page(self.title, self.verdict, self.sections)


def charts_summary(domains: list[Domain]) -> Summary:
    """Domain, provenance and gaps of each chart."""
    from hxcorr._coverage.domains import SHORTEST_GAP

    whole = [domain for domain in domains if not domain.problem]
    gapped = [domain for domain in whole if domain.gaps]
    extents = [(d.chart, str(len(d.curves) or 1), _ranges(d)) for d in whole]
    origins = [(d.chart, d.figure, str(d.points), _methods(d)) for d in whole]
    gaps = [
        (d.chart, str(len(d.gaps)), percent(d.gap_share or 0), describe_gap(d, d.gaps[0])) for d in gapped
    ]
    definition = (
        f"A gap is a stretch of a curve without points that is {percent(SHORTEST_GAP)} or more of the "
        "chart's width. The fit bridges it, in the declared shape."
    )
    problems = [f"{d.chart}: {d.problem}" for d in domains if d.problem]
    sections = [
        Section("Charts that cannot be read", notes=problems),
        Section("Domains, in SI", "<><", [("Chart", "Curves", "Inputs")], extents),
        Section("Provenance", "<<><", [("Chart", "Figure", "Points", "Obtained as")], origins),
        Section(
            "Gaps in the data",
            "<>><",
            [("Chart", "Gaps", "Of the curves", "The longest")],
            gaps,
            [definition] * bool(gaps),
        ),
    ]
    verdict = f"{counted(len(whole), 'chart')} can be read, {len(gapped)} of them with gaps in the data."
    verdict += f" {len(problems)} CANNOT BE READ." * bool(problems)
    return Summary("Coverage of the charts", verdict, not problems, _filled(sections))


def case_summary(subject: Subject, envelope: Envelope | None = None) -> Summary:
    """A rating's readings and correlations, after its envelope if it has one."""
    found, title = places(subject.result), subject.result.title
    verdict = _envelope_verdict(envelope) if envelope else _case_verdict(found)
    if subject.sized:
        verdict += " The exchanger is the one that `size` chooses."
    sections = [*(_envelope_sections(envelope) if envelope else ()), *_place_sections(found, bool(envelope))]
    own = dict.fromkeys(reading.chart for reading in subject.result.readings if not reading.builtin)
    sections.append(Section("Warnings", notes=[f"{name} is not the built-in chart." for name in own]))
    return Summary(
        subject.name if title in ("", subject.name) else f"{title} ({subject.name})",
        verdict,
        envelope.share == 1 if envelope else all(place.covered for place in found),
        _filled(sections),
    )


def percent(share: float) -> str:
    """Rounded, but never to all or nothing.

    >>> percent(0.4321), percent(0.9996), percent(-0.0004), percent(1)
    ('43 %', '99.96 %', '-0.04 %', '100 %')
    """
    for digits in range(4):
        shown = round(100 * share, digits) + 0.0
        if shown not in (0, 100):
            break
    return f"{shown:g} %"


def describe_gap(domain: Domain, gap: Gap) -> str:
    first, *second = domain.ranges
    curve = "" if gap.curve is None else f" at {describe_point({second[0]: gap.curve})}"
    return f"{first} {figure(gap.start)} to {figure(gap.end)}{curve}"


def _filled(sections: list[Section]) -> list[Section]:
    return [section for section in sections if section.rows or section.notes]


def _span(low: Any, high: Any) -> str:
    return f"{figure(low or 0)} or more" if high is None else f"{figure(low or 0)} to {figure(high)}"


def _ranges(domain: Domain) -> str:
    return "; ".join(
        f"{name} {', '.join(extent) if isinstance(extent[0], str) else _span(*extent)}"
        for name, extent in domain.ranges.items()
    )


def _methods(domain: Domain) -> str:
    exceptions = [f"{curve}: {method}" for curve, method in domain.curve_methods.items()]
    return "; ".join([domain.method, *exceptions]) + ("" if domain.builtin else " (your chart)")


def _case_verdict(found: list[Place]) -> str:
    if off := [f"{place.name} at {_at(place)}" for place in found if not place.covered]:
        return f"NOT COVERED: {'; '.join(off)}."
    place = tightest(found)
    if place is None:
        return "Covered: the result rests on no chart, and on no correlation with a range."
    return (
        "Covered: every reading is on its chart, and every correlation in its range. "
        f"Nearest to an edge is {place.name} at {_at(place)}."
    )


def _at(place: Place) -> str:
    return f"{place.input} = {figure(place.at)} (range {_span(place.low, place.high)})"


def _place_sections(found: list[Place], varied: bool) -> list[Section]:
    def status(place: Place) -> str:
        return (place.status if place.covered else place.status.upper()) + (
            "" if place.used else ", not used"
        )

    readings, correlations = [], []
    for p in found:
        ending = (_span(p.low, p.high), percent(p.margin), status(p))
        if p.symbol:
            # The input that the range is about comes first.
            readings.append((p.symbol, p.name, describe_point({p.input: p.at} | p.inputs), *ending))
        else:
            correlations.append((p.name, describe_point(p.inputs), *ending))
    when, ending = " of the case as it is" * varied, ("Range", "Margin", "Status")
    note = [f"The range is that of the input named first. {_MARGIN}"] * bool(readings)
    return [
        Section(
            f"Chart readings{when}, in SI", "<<<<><", [("Reading", "Chart", "At", *ending)], readings, note
        ),
        Section(f"Correlations{when}", "<<<><", [("Correlation", "At", *ending)], correlations),
    ]


def _envelope_verdict(envelope: Envelope) -> str:
    trials = envelope._trials
    count = sum(not trial.causes for trial in trials)
    verdict = f"The charts cover {percent(envelope.share)} of the envelope: {count} of {len(trials)} points."
    if impossible := sum(bool(trial.refusal) for trial in trials):
        verdict += f" At {impossible}, no rating is possible."
    if count < len(trials):
        first = next((edge for edge in envelope._edges if edge.place), None)
        if first and first.place:
            return f"{verdict} First to give out is {first.place.name}, {_where(envelope, first.trial)}."
        if count:
            return f"{verdict} Nothing gives out at the others."
        return f"{verdict} The ranges are factors on the case's values, such as 0.5:1.5, and not values."
    least = map(tightest, envelope._moving)
    margins = [(place, trial) for place, trial in zip(least, trials, strict=True) if place]
    if not margins:
        return f"{verdict} No margin changes over it."
    place, trial = min(margins, key=lambda pair: pair[0].margin)
    return (
        f"{verdict} Of the margins that change over it, the least is that of {place.name}, "
        f"{_where(envelope, trial)}: {_at(place)}."
    )


def _where(envelope: Envelope, trial: Trial) -> str:
    changes = [
        f"{axis.key} × {figure(factor)}"
        + ("" if isinstance(axis.base, tuple) else f" = {figure(axis.value(factor))}")
        for axis, factor in zip(envelope._axes, trial.point, strict=True)
        if factor != 1
    ]
    return f"at {' and '.join(changes)}" if changes else "at the case as it is"


def _envelope_sections(envelope: Envelope) -> list[Section]:
    rows = [
        (
            axis.key,
            _span(factors[0], factors[-1]),
            "a table" if isinstance(axis.base, tuple) else _span(*map(axis.value, (factors[0], factors[-1]))),
            str(len(factors)),
        )
        for axis, factors in zip(envelope._axes, envelope._grid, strict=True)
    ]
    keys = " and ".join(envelope.follows)
    follows = ["Every flow and temperature is held.", f"At each point the heat balance gives {keys}."]
    follows.append(f"At each point the rating finds {keys}, as the exchanger makes them.")
    header = [("Key", "Factors", "Values, in SI and °C", "Steps")]
    return [
        Section("Envelope", "<<<>", header, rows, [follows[len(envelope.follows)]]),
        Section(
            "Where coverage ends, the nearest first", notes=[_edge(envelope, e) for e in envelope._edges]
        ),
    ]


def _edge(envelope: Envelope, edge: Edge) -> str:
    where = _where(envelope, edge.trial)
    share = f"{percent(edge.share)} of the points" if edge.share else "between the points"
    if edge.place is None:
        return f"No rating is possible {where} ({share}): {edge.trial.refusal}"
    place = edge.place
    side = (
        f"below {figure(place.low)}"
        if place.low is not None and place.at < place.low
        else f"above {figure(place.high or 0)}"
    )
    name = place.label if place.symbol else place.name
    return f"{name} gives out {where} ({share}): {place.input} is {side}."
