"""Seeded pictures of charts whose curves are known exactly, to measure the tracer on."""

from hxfit._drawing.random_charts import draw_chart
from hxfit._drawing.truth import DrawnAxis, DrawnChart, DrawnCurve, Page

__all__ = ["DrawnAxis", "DrawnChart", "DrawnCurve", "Page", "draw_chart"]
