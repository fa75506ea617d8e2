"""Measuring the curves of a printed chart from an image of it."""
