"""Drawings as the bytes of a file, made without pyplot and whatever the user's matplotlib settings are."""

from __future__ import annotations

import warnings
from collections.abc import Callable
from io import BytesIO

from matplotlib import style
from matplotlib.axes import Axes
from matplotlib.figure import Figure

Drawing = Callable[[Axes], object]

# An SVG keeps its text as text, and the same drawing gives the same bytes.
_SVG = {"svg.fonttype": "none", "svg.hashsalt": "hxcorr"}


def picture(*drawings: Drawing, kind: str, size: tuple[float, float]) -> bytes:
    """The drawings one below the other, each of `size` inches, in the file format `kind`."""
    content = BytesIO()
    with style.context(["default", _SVG]), warnings.catch_warnings():
        if kind == "svg":
            # The viewer's fonts draw the letters, so it is no loss that matplotlib's lack some.
            warnings.filterwarnings("ignore", "Glyph .* missing")
        figure = Figure(figsize=(size[0], size[1] * len(drawings)), dpi=150, layout="constrained")
        for draw, ax in zip(drawings, figure.subplots(len(drawings), squeeze=False).flat, strict=True):
            draw(ax)
        figure.savefig(content, format=kind, metadata={"Date": None} if kind == "svg" else None)
    return content.getvalue()
