"""Reading charts, beside the `ht` library, scipy and bare numpy. Every figure is a ratio within one run."""

from __future__ import annotations

import compileall
import subprocess
import sys
import time
import timeit
import tracemalloc
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import ht
import ht.vectorized
import numpy as np
from scipy.interpolate import BSpline, RectBivariateSpline

import hxcorr

Row = tuple[str, str, str, str, str]

POINTS = 1_000_000
# ht takes the same time for each point, so fewer will do.
HT_POINTS = 20_000


def quickest(*works: Callable[[], object], rounds: int = 9) -> list[float]:
    """Each work's shortest time. They take turns, so that a busy spell falls on all alike."""
    return np.min([[timeit.timeit(work, number=1) for work in works] for _ in range(rounds)], axis=0).tolist()


def faster(name: str, ours: float, other: str, theirs: float, target: float | None = None) -> Row:
    verdict = "" if target is None else f"{target:g} times: {'met' if theirs / ours >= target else 'MISSED'}"
    return name, duration(ours), f"{other}, {duration(theirs)}", f"{theirs / ours:.1f} times faster", verdict


def slower(name: str, ours: float, other: str, theirs: float, most: float | None = None) -> Row:
    verdict = "" if most is None else f"at most {most:g}: {'met' if ours / theirs <= most else 'MISSED'}"
    return name, duration(ours), f"{other}, {duration(theirs)}", f"{ours / theirs:.2f} times as long", verdict


def duration(seconds: float) -> str:
    return f"{seconds * 1e9:.0f} ns" if seconds < 1e-4 else f"{seconds * 1e3:.0f} ms"


def shell_inputs(count: int) -> tuple[Any, Any]:
    rng = np.random.default_rng(0)
    return 10 ** rng.uniform(1, 6, count), rng.uniform(0.15, 0.45, count)


def arrays() -> Iterator[Row]:
    rng = np.random.default_rng(1)
    ratio, (reynolds, cut) = rng.uniform(0, 0.87, POINTS), shell_inputs(POINTS)
    share, leak = rng.uniform(0.1, 0.9, HT_POINTS), rng.uniform(0.1, 0.3, HT_POINTS)
    # scipy evaluates splines of the same size as ours, and checks no range.
    stored = hxcorr.fw._fit.record["spline"]
    curve = BSpline(stored["knots"], stored["coefficients"][0], 3)
    u, v = np.array(hxcorr.shell_jh._fit.breaks), np.array(hxcorr.shell_jh.curves)
    sheet = RectBivariateSpline(u, v, np.log(hxcorr.shell_jh(np.exp(u)[:, None], v, out_of_range="clip")))

    times = quickest(
        lambda: hxcorr.fw(ratio),
        lambda: hxcorr.shell_jh(reynolds, cut),
        lambda: curve(ratio),
        lambda: np.exp(sheet.ev(np.log(reynolds), cut)),
        lambda: np.exp(np.log(reynolds)),
        lambda: ht.vectorized.baffle_correction_Bell(share),
        lambda: ht.vectorized.baffle_leakage_Bell(leak, share / 3, 1.0),
    )
    one, two, scipy_one, scipy_two, floor = np.array(times[:5]) / POINTS
    ht_one, ht_two = np.array(times[5:]) / HT_POINTS
    yield faster("`fw`, 1e6 points", one, "`ht.vectorized.baffle_correction_Bell`", ht_one, 150)
    yield faster("", one, "scipy's `BSpline`", scipy_one)
    yield slower("", one, "`exp(log(x))`", floor)
    yield faster("`shell_jh`, 1e6 points", two, "`ht.vectorized.baffle_leakage_Bell`", ht_two, 100)
    yield faster("", two, "scipy's `RectBivariateSpline`", scipy_two)
    yield slower("", two, "`exp(log(x))`", floor)


def scalars() -> Iterator[Row]:
    calls = (
        "hxcorr.fw(window_ratio=0.35)",
        "ht.baffle_correction_Bell(0.82)",
        "hxcorr.shell_jh(reynolds=2e4, baffle_cut=0.3)",
        "ht.baffle_leakage_Bell(1.0, 3.0, 8.0)",
    )
    timers = [timeit.Timer(call, globals={"ht": ht, "hxcorr": hxcorr}) for call in calls]
    times = np.min([[timer.timeit(2000) for timer in timers] for _ in range(40)], axis=0) / 2000
    yield faster("`fw`, one call", times[0], "`ht.baffle_correction_Bell`", times[1], 3)
    yield faster("`shell_jh`, one call", times[2], "`ht.baffle_leakage_Bell`", times[3], 2)


def processes() -> Iterator[Row]:
    compileall.compile_dir(Path(hxcorr.__file__).parent, quiet=1)
    python, command = [sys.executable, "-c"], str(Path(sys.executable).with_name("hxcorr"))
    words = [
        [*python, "import numpy"],
        [*python, "import hxcorr; hxcorr.shell_jh(2e4, 0.25)"],
        [*python, "import hxcorr; hxcorr.shell_jh([2e4], 0.25)"],
        [command, "query", "shell_jh", "reynolds=2e4", "baffle_cut=0.25"],
    ]

    def runner(line: list[str]) -> Callable[[], object]:
        return lambda: subprocess.run(line, check=True, capture_output=True)

    numpy, scalar, array, query = quickest(*map(runner, words), rounds=15)
    yield slower("`import hxcorr` and a first query", scalar, "`import numpy`", numpy, 1.3)
    yield slower("the same with an array", array, "`import numpy`", numpy, 1.3)
    yield slower("`hxcorr query`, whole process", query, "`import numpy`", numpy, 2.5)


def scaling() -> Iterator[Row]:
    small, large = shell_inputs(POINTS), shell_inputs(10 * POINTS)
    times = quickest(lambda: hxcorr.shell_jh(*small), lambda: hxcorr.shell_jh(*large), rounds=5)
    yield slower("`shell_jh`, 1e7 points", times[1] / 10 / POINTS, "1e6 points", times[0] / POINTS, 1.15)
    tracemalloc.start()
    size = hxcorr.shell_jh(*large).nbytes
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    verdict = f"at most 2: {'met' if peak <= 2 * size else 'MISSED'}"
    yield (
        "its memory",
        f"{peak / 1e6:.0f} MB",
        f"the output, {size / 1e6:.0f} MB",
        f"{peak / size:.2f} times",
        verdict,
    )


def fitting() -> Iterator[Row]:
    start = time.perf_counter()
    subprocess.run([sys.executable, "-m", "hxfit", "fit", "--check"], check=True, capture_output=True)
    seconds = time.perf_counter() - start
    yield (
        "fitting every chart",
        f"{seconds:.1f} s",
        "",
        "",
        f"under 30 s: {'met' if seconds < 30 else 'MISSED'}",
    )


def main() -> None:
    print("| work | hxcorr | against | ratio | target |\n|---|---|---|---|---|")
    for section in (arrays, scalars, processes, scaling, fitting):
        for row in section():
            print(f"| {' | '.join(row)} |", flush=True)


if __name__ == "__main__":
    main()
