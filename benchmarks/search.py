"""The design search with all geometry free: time, memory and candidates a second."""

from __future__ import annotations

import time
import timeit
import tracemalloc
from contextlib import suppress
from pathlib import Path

import hxcorr

EXAMPLES = Path(__file__).parent.parent / "examples"
SEARCHES = {
    "Kern": {},
    "Kern, viscosity table": {"shell.viscosity": [[30, "1.9 cP"], [120, "0.6 cP"]]},
    "Bell": {"method.shell_side": "bell"},
    "Bell-Delaware": {"method.shell_side": "bell-delaware"},
    "Kern, no design": {"tube.max_pressure_drop": "5 kPa", "tube.min_velocity": 2},
}


def measure(case: hxcorr.Case) -> tuple[float, float, int | None]:
    """The best seconds of three, the peak of allocated megabytes, and the candidates rated."""
    design = None
    tracemalloc.start()
    with suppress(hxcorr.NoDesignError):
        design = hxcorr.size(case)
    peak = tracemalloc.get_traced_memory()[1] / 1e6
    tracemalloc.stop()
    times = []
    for _ in range(3):
        start = time.perf_counter()
        with suppress(hxcorr.NoDesignError):
            hxcorr.size(case)
        times.append(time.perf_counter() - start)
    return min(times), peak, design.candidates_rated if design else None


def main() -> None:
    free = hxcorr.load_case(EXAMPLES / "kerosene_cooler.toml").replace({"geometry": {}})
    given = hxcorr.load_case(EXAMPLES / "kerosene_cooler_as_designed.toml")
    one_rating = min(timeit.repeat(lambda: hxcorr.rate(given), number=1, repeat=30))
    print("Design search: the kerosene cooler with all geometry free")
    print("Targets: under 3 s and 500 MB, and a million Kern candidates a second\n")
    print(
        "| search | seconds | peak MB allocated | candidates | million a second | times faster than `rate` |"
    )
    print("|---|---|---|---|---|---|")
    for name, changes in SEARCHES.items():
        seconds, peak, rated = measure(free.replace(changes))
        pace = (
            f"{rated} | {rated / seconds / 1e6:.2f} | {rated / seconds * one_rating:.0f}"
            if rated
            else "- | - | -"
        )
        print(f"| {name} | {seconds:.2f} | {peak:.0f} | {pace} |")


if __name__ == "__main__":
    main()
