"""A case as the text of a file."""

from __future__ import annotations

import json
from collections.abc import Mapping
from typing import Any

FORMAT = 1


def to_toml(content: Mapping[str, Any]) -> str:
    """TOML for plain keys followed by tables of them."""
    lines = ["# Numbers are in SI units, with temperatures in degrees Celsius."]
    for name, item in content.items():
        if isinstance(item, Mapping):
            lines += ["", f"[{name}]", *(f"{key} = {_literal(value)}" for key, value in item.items())]
        else:
            lines.append(f"{name} = {_literal(item)}")
    return "\n".join(lines) + "\n"


def _literal(value: object) -> str:
    # JSON's numbers, strings and lists are TOML's too, except that TOML wants DEL escaped.
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")
