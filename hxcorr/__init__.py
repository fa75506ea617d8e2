"""The design charts of shell-and-tube heat exchangers, as numbers a program can trust.

The public interface is `__all__`; every module with a leading underscore is private.
"""

from typing import TYPE_CHECKING

from hxcorr._errors import (
    CheckError,
    ExtrapolationWarning,
    InputError,
    NoDesignError,
    OutOfRangeError,
    StaleFitError,
)
from hxcorr._lazy import load_name

__all__ = [
    "CheckError",
    "ExtrapolationWarning",
    "InputError",
    "NoDesignError",
    "OutOfRangeError",
    "StaleFitError",
]

_HOMES: dict[str, str] = {}

if TYPE_CHECKING:
    pass
else:

    def __getattr__(name: str) -> object:
        return load_name(__name__, _HOMES, name)


def __dir__() -> list[str]:
    return list(__all__)
