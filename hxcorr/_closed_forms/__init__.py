"""Exact formulas that stand beside the charts."""
