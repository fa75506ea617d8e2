"""Splines whose shape is guaranteed. Nothing here knows about charts or files."""
