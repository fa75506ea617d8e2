"""Making charts for hxcorr: tracing, importing, fitting and validating.

The public interface is `__all__`; every module with a leading underscore is private.
"""

from typing import TYPE_CHECKING

from hxcorr._lazy import load_name

__all__ = [
    "import_points",
    "new_chart",
    "read_export",
]

_HOMES = {
    "import_points": "_importing.folders",
    "new_chart": "_starting.folders",
    "read_export": "_importing.exports",
}

if TYPE_CHECKING:
    from hxfit._importing.exports import read_export
    from hxfit._importing.folders import import_points
    from hxfit._starting.folders import new_chart
else:

    def __getattr__(name: str) -> object:
        return load_name(__name__, _HOMES, name)


def __dir__() -> list[str]:
    return list(__all__)
