"""Making charts for hxcorr: tracing, importing, fitting and validating.

The public interface is `__all__`; every module with a leading underscore is private.
"""

from typing import TYPE_CHECKING

from hxcorr._lazy import load_name

__all__: list[str] = []

_HOMES: dict[str, str] = {}

if TYPE_CHECKING:
    pass
else:

    def __getattr__(name: str) -> object:
        return load_name(__name__, _HOMES, name)


def __dir__() -> list[str]:
    return list(__all__)
