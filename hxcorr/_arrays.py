"""Numbers, lists, arrays and Series on their way into a formula and out again."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hxcorr._errors import InputError

Floats = NDArray[np.float64]


def as_numbers(given: Any, name: str, unit: str = "") -> NDArray[Any]:
    """`given` as an array of real numbers, without a copy where it is one. What is missing becomes NaN."""
    if hasattr(given, "m_as"):
        try:
            given = given.m_as(unit)
        except TypeError:
            raise InputError(f"{name} = {given} is not in a unit of {unit or 'a pure number'}.") from None
    try:
        if hasattr(given, "mask") and isinstance(given, np.ma.MaskedArray):
            given = np.ma.filled(given.astype(float), np.nan)
        array = np.asarray(given)
        if array.dtype == object and given is not None and not any(isinstance(x, str) for x in array.flat):
            array = array.astype(float)
        if array.dtype.kind in "fiu":
            return array
    except (TypeError, ValueError, OverflowError):
        pass
    raise InputError(f"{name} = {given!r:.60} is not a number or an array of numbers.")


def broadcast_shape(arrays: Mapping[str, NDArray[Any]], owner: str) -> tuple[int, ...]:
    """The shape that the named arrays have together."""
    try:
        return np.broadcast(*arrays.values()).shape
    except ValueError:
        shapes = " and ".join(f"{name} {array.shape}" for name, array in arrays.items())
        raise InputError(f"{owner}: the shapes of {shapes} do not broadcast together.") from None


def like_inputs(result: NDArray[Any], given: Iterable[object], name: str) -> Any:
    """`result` as a Python scalar if it is one, and as a Series if an input was one."""
    if result.ndim == 0:
        return result.item()
    pandas = sys.modules.get("pandas")
    series = [item for item in given if pandas and isinstance(item, pandas.Series)]
    if not pandas or not series or series[0].shape != result.shape:
        return result
    if not all(item.index.equals(series[0].index) for item in series):
        raise InputError(f"{name}: the Series have different indexes. Align them, or pass their values.")
    return pandas.Series(result, index=series[0].index, name=name, copy=False)


def bisect(is_past: Callable[[Any], Any], low: Any, high: Any) -> Any:
    """Where `is_past` turns true between `low` and `high`, for every element at once.

    scipy's root finders would do, but reading a chart imports numpy alone.
    """
    for _ in range(56):
        middle = (low + high) / 2
        past = is_past(middle)
        low, high = np.where(past, low, middle), np.where(past, middle, high)
    return (low + high) / 2
