"""Reading text and TOML files."""

from __future__ import annotations

import os
import tomllib
from pathlib import Path
from typing import Any

from hxcorr._errors import InputError


def read_text(path: str | os.PathLike[str]) -> str:
    """A file's text, with Unix line ends."""
    try:
        return Path(path).read_text(encoding="utf-8-sig")
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}.") from None


def read_toml(path: str | os.PathLike[str]) -> dict[str, Any]:
    """A TOML file's content."""
    try:
        return tomllib.loads(read_text(path))
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"{path}: not valid TOML: {error}.") from None
