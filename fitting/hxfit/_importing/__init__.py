"""Points from other digitizers and from tables."""
