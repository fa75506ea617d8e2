"""Public names that are imported on first use, so that reading a chart pays for nothing else."""

from __future__ import annotations

import sys
from collections.abc import Mapping
from importlib import import_module


def load_name(package: str, homes: Mapping[str, str], name: str) -> object:
    """Fetch `name` from its home module, and keep it in `package` for next time."""
    if name not in homes:
        raise AttributeError(f"module {package!r} has no attribute {name!r}")
    value = getattr(import_module(f"{package}.{homes[name]}"), name)
    setattr(sys.modules[package], name, value)
    return value
