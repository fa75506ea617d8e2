"""Quantities as engineers write them, turned into SI.

pint knows the units, but reads `cp` as a cup, `C` as a coulomb and `W/mK` as watts per millikelvin.
So the text is split here, and pint is asked for one plain unit at a time.
"""

from __future__ import annotations

import re
import unicodedata
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any

ABSOLUTE_ZERO = -273.15
ATMOSPHERE = 101325.0


@dataclass(frozen=True)
class Dimension:
    """What a key measures: its name, its SI unit, and a way to write it."""

    name: str
    unit: str
    example: str


LENGTH = Dimension("length", "m", "19.05 mm")
MASS_FLOW = Dimension("mass flow", "kg/s", "15500 kg/h")
TEMPERATURE = Dimension("temperature", "°C", "230 degF")
DENSITY = Dimension("density", "kg/m3", "775 kg/m3")
HEAT_CAPACITY = Dimension("specific heat capacity", "J/(kg K)", "2.2 kJ/(kg K)")
VISCOSITY = Dimension("dynamic viscosity", "Pa s", "0.7 cP")
CONDUCTIVITY = Dimension("thermal conductivity", "W/(m K)", "0.14 W/(m K)")
FOULING = Dimension("fouling resistance", "m2 K/W", "0.0002 m2 K/W")
COEFFICIENT = Dimension("heat transfer coefficient", "W/(m2 K)", "8000 W/(m2 K)")
LATENT_HEAT = Dimension("heat per unit mass", "J/kg", "2200 kJ/kg")
PRESSURE = Dimension("pressure", "Pa", "3 bar")
PRESSURE_DROP = Dimension("pressure difference", "Pa", "0.7 bar")
VELOCITY = Dimension("velocity", "m/s", "2 m/s")
FRACTION = Dimension("plain number", "", "25 %")

_DEGREES = {"c": "degC", "celsius": "degC", "f": "degF", "fahrenheit": "degF"}
_DEGREES |= {"k": "kelvin", "kelvin": "kelvin", "r": "degR", "rankine": "degR"}
_DEGREE_SIGN = r"(?:delta_)?(?:°|degrees?|deg)[ _]?"

# Spellings in lower case that have one meaning in this field, whatever their case.
_SPELLINGS = {
    "c": "kelvin", "celsius": "kelvin", "k": "kelvin", "f": "degR", "fahrenheit": "degR", "r": "degR",
    "cp": "centipoise", "cps": "centipoise", "h": "hour", "hr": "hour", "hrs": "hour", "s": "second",
    "sec": "second", "kg": "kg", "kgs": "kg", "lb": "lb", "lbs": "lb", "lbm": "lb", "kgf": "kgf",
    "kp": "kgf", "t": "tonne", "te": "tonne", "mt": "tonne", "min": "minute", "hour": "hour", "feet": "ft",
    "inch": "inch", "m": "m", "mm": "mm", "cm": "cm", "ft": "ft", "in": "inch", "w": "W", "kw": "kW",
    "j": "J", "kj": "kJ", "btu": "Btu_it", "cal": "cal_it", "kcal": "kcal_it", "pa": "Pa", "kpa": "kPa",
    "bar": "bar", "mbar": "mbar", "psi": "psi", "psid": "psi", "atm": "atm", "mmhg": "mmHg",
    "mmwater": "mmH2O", "cmwater": "cmH2O", "mwater": "mH2O", "inwater": "inH2O", "ftwater": "ftH2O",
    "%": "percent",
}  # fmt: skip
_RUN_TOGETHER = re.compile(
    r"(?<![A-Za-z])(?:((?i:kg|lb|ft|mh|hm)|m|g)([KkCF])|(m?Pa|m?N|(?<=[/(])m)(s)"
    r"|(hr?)(ft|m)|(ft|m)(hr?))(?![A-Za-z])"
)
_AMBIGUOUS = {
    "ton": "write t for 1000 kg, or short_ton or long_ton",
    "tons": "write t for 1000 kg, or short_ton or long_ton",
    "mlb": "M is a thousand to some and a million to others; write lb",
    "mbtu": "M is a thousand to some and a million to others; write Btu",
    "gpm": "it is a flow of US or imperial gallons; multiply by the density and write a mass flow",
}
_NUMBER = re.compile(
    r"(?:(?P<whole>\d+)[ -])?(?P<top>\d+)/(?P<bottom>[1-9]\d*)"
    r"|(?P<plain>[-+]?(?:\d{1,3}(?:[ _]\d{3})+(?!\d)[.,]?\d*|[\d.,]*\d\.?)(?:[eE][-+]?\d+)?)"
)
_SUPERSCRIPT = "[⁺⁻]?[⁰¹²³⁴-⁹]+"
_POWER_OF_TEN = re.compile(rf"^\s*(?:([-+−]?[\d.,]+)\s*[×xX*·⋅]\s*)?10(?:\^([-+−]?\d+)|({_SUPERSCRIPT}))")
# Flows in these units run to thousands, which much of the world marks with a point.
_HOURLY_FLOW = re.compile(r"(?i)(?:kg|lb)[sm]? ?(?:/|per) ?h(?:rs?|our)?")
_TOKEN = re.compile(r"[\s*.·⋅×-]*(?:(?P<mark>[/(])|(?P<name>[^\W\d]+|%|\))(?:\s*\^\s*)?(?P<power>-?\d)?)")


def to_si(text: str, dimension: Dimension) -> float:
    """The value of a number with its unit, in SI, or in °C for a temperature.

    >>> to_si("3/4 in", LENGTH), round(to_si("230 °F", TEMPERATURE), 9)
    (0.01905, 110.0)
    """
    # Powers come first, because normalizing would turn 10⁴ into 104.
    tidy = _POWER_OF_TEN.sub(lambda power: f"{power[1] or 1}e{power[2] or power[3]}", text[:101])
    if re.search(rf"[0-9]{_SUPERSCRIPT}", _POWER_OF_TEN.sub("", text[:101])):
        raise ValueError(f"{text!r:.60}: write the number without a raised digit, or as 2×10⁴ or 2e4")
    tidy = re.sub(r"(?<=\d)(?=[¼½¾⅛⅜⅝⅞])", " ", tidy).replace("º", "°").replace("˚", "°").replace("″", '"')
    tidy = unicodedata.normalize("NFKC", tidy).replace("−", "-").replace("⁄", "/").strip()
    found = _NUMBER.match(tidy)
    if not found or len(text) > 100:
        raise ValueError(f'{text!r:.60} is not a number with a unit, such as "{dimension.example}"')
    number, unit = _read_number(found, text), tidy[found.end() :].strip()
    if not unit:
        return number
    if _HOURLY_FLOW.fullmatch(unit) and re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", found[0]):
        raise ValueError(f"the point in {text!r} is ambiguous: write {1000 * number:.0f} or {found[0]}0")
    try:
        scale, offset = _conversion(unit, dimension)
    except ValueError as error:
        raise ValueError(f"{text!r}: {error}") from None
    # Twelve figures drop the noise of conversion, so that "1 in" equals "25.4 mm".
    return float(f"{number * scale + offset:.12g}")


def _read_number(found: re.Match[str], text: str) -> float:
    if found["top"]:
        return int(found["whole"] or 0) + int(found["top"]) / int(found["bottom"])
    digits = re.sub("[ _]", "", found["plain"])
    if re.fullmatch(r"[-+]?[1-9]\d{0,2},\d{3}", digits):
        raise ValueError(
            f"the comma in {text!r} is ambiguous: write {digits.replace(',', '')} or "
            f"{digits.replace(',', '.')}"
        )
    grouped = re.fullmatch(r"[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?", digits)
    try:
        return float(digits.replace(",", "" if grouped else "."))
    except ValueError:
        raise ValueError(f"{text!r}: write the number with one decimal point and no other marks") from None


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()


@lru_cache(maxsize=256)
def _conversion(unit: str, dimension: Dimension) -> tuple[float, float]:
    """The scale and offset that take `unit` to SI."""
    wrong = ValueError(f'{unit} is not a unit of {dimension.name}; write it like "{dimension.example}"')
    if dimension is TEMPERATURE:
        name = _DEGREES.get(re.sub(f"^(?:{_DEGREE_SIGN}|o)", "", unit.lower()))
        if name is None or unit.startswith("delta"):
            raise wrong
        zero, hundred = (_registry().Quantity(value, name).m_as("degC") for value in (0.0, 100.0))
        return round((hundred - zero) / 100, 14), round(zero, 11)

    offset = 0.0
    is_pressure = dimension in (PRESSURE, PRESSURE_DROP)
    if is_pressure and (datum := re.fullmatch(r"(?i)(.*(?:bar|psi|pa|2)) ?\(?(g|a|abs|gauge)\)?", unit)):
        unit = datum[1]
        offset = ATMOSPHERE if dimension is PRESSURE and datum[2][0] in "gG" else 0.0
    if is_pressure and unit.lower() == "mpa":
        if unit[0] == "m":
            raise ValueError(f"{unit} is ambiguous: write MPa or Pa")
        unit = "MPa"
    given, wanted = _parse(unit), _parse(dimension.unit)
    if is_pressure and given.check("[mass] / [length] ** 2"):
        given = given * _registry().Quantity(1.0, "standard_gravity")
    if given.dimensionality != wanted.dimensionality:
        raise wrong
    return float((given / wanted).m_as("")), offset


def _parse(unit: str) -> Any:
    """One `unit` as a pint quantity. A product binds tighter than a slash, so W/m2 K is W/(m2 K)."""
    text = {'"': "in", "'": "ft", "′": "ft"}.get(unit, unit).replace("**", "^").replace(" per ", "/")
    text = re.sub(r"(?i)[ _]?(?:H2O|w\.?[cg]\.?)$", "water", re.sub(r"(?i) Hg$", "Hg", text))
    text = re.sub(r"(?i)\b(?:sq\.? ?|square )([a-z]+)", r"\g<1>2", text)
    text = re.sub(r"(?i)\b(?:cu\.? ?|cubic )(ft|m|in)\b", r"\g<1>3", text)
    text = re.sub(rf"(?i:{_DEGREE_SIGN})|(?<![A-Za-z])o(?=[CF]\b)", " ", text)
    for _ in range(2):
        text = _RUN_TOGETHER.sub(lambda found: " ".join(filter(None, found.groups())), text)

    one = _registry().Quantity(1.0)
    value, sign, position = one, 1, 0
    outer: list[tuple[Any, int]] = []
    text = text.rstrip(". ")
    while position < len(text):
        token = _TOKEN.match(text, position)
        if not token or (token["name"] == ")" and not outer):
            raise ValueError(f"the unit {unit} cannot be read")
        position = token.end()
        if token["mark"] == "/":
            sign = -1
        elif token["mark"] == "(":
            outer.append((value, sign))
            value, sign = one, 1
        else:
            if token["name"] == ")":
                factor, (value, sign) = value, outer.pop()
            else:
                factor = _plain_unit(token["name"])
            value = value * factor ** (sign * int(token["power"] or 1))
    if outer:
        raise ValueError(f"the unit {unit} lacks a closing bracket")
    return value


def _plain_unit(name: str) -> Any:
    from pint import PintError

    if name.lower() in _AMBIGUOUS:
        raise ValueError(f"{name} is ambiguous: {_AMBIGUOUS[name.lower()]}")
    try:
        return _registry().Quantity(1.0, _registry().Unit(_SPELLINGS.get(name.lower(), name)))
    except (PintError, ValueError):
        raise ValueError(f"{name} is not a known unit") from None
