"""Keys that contradict one another. Each message names the key to mend."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from hxcorr._errors import InputError

if TYPE_CHECKING:
    from hxcorr._cases.models import Case, Geometry, Stream

PROPERTIES = ("density", "heat_capacity", "viscosity", "conductivity")
_DOUBLE_PIPE_ONLY = {"outer_pipe_id", "leg_length", "flow"}
_EITHER_KIND = {"tube_od", "tube_id", "tube_gauge", "tube_length", "wall_conductivity"}


def options(value: Any) -> tuple[Any, ...]:
    """A geometry key's values: none, the one that is fixed, or the choice."""
    return () if value is None else value if isinstance(value, tuple) else (value,)


def check_case(case: Case) -> None:
    """Refuse a case that no exchanger could satisfy, whatever the command."""
    if case.shell is None and case.annulus is None:
        raise InputError("shell is missing: give [shell], or [annulus] for a double pipe.")
    if case.shell is not None and case.annulus is not None:
        raise InputError("shell and annulus are both given: keep [shell], or [annulus] for a double pipe.")
    for side, stream in case.streams.items():
        _check_stream(side, stream)
    for key in case.geometry.to_dict():
        if case.shell is not None and key in _DOUBLE_PIPE_ONLY:
            raise InputError(f"geometry.{key} is for a double pipe, which has [annulus] in place of [shell].")
        if case.annulus is not None and key not in _DOUBLE_PIPE_ONLY | _EITHER_KIND:
            raise InputError(f"geometry.{key} does not apply to a double pipe.")
    _check_geometry(case.geometry)
    _check_method(case.geometry, case.method.shell_side)


def _check_stream(side: str, stream: Stream) -> None:
    if stream.min_velocity and stream.max_velocity and stream.min_velocity > stream.max_velocity:
        raise InputError(f"{side}.min_velocity is above {side}.max_velocity.")
    if stream.latent_heat is not None or stream.film_coefficient is not None:
        for key in ("latent_heat", "film_coefficient"):
            if getattr(stream, key) is None:
                raise InputError(
                    f"{side}.{key} is missing: a condensing or boiling stream needs both latent_heat and "
                    "film_coefficient, and any other stream takes neither."
                )
        if stream.t_out is not None and abs(stream.t_out - stream.t_in) > 1e-6:
            raise InputError(
                f"{side}.t_out differs from {side}.t_in, but a stream with a latent_heat is isothermal. "
                "Leave t_out out, and treat desuperheating or subcooling as a case of its own."
            )
        return
    if stream.t_out == stream.t_in:
        raise InputError(
            f"{side}.t_out equals {side}.t_in, so the stream carries no heat. "
            "If it condenses or boils, give its latent_heat and film_coefficient."
        )
    missing = [key for key in PROPERTIES if getattr(stream, key) is None]
    if missing and not (stream.fluid and stream.pressure):
        raise InputError(
            f"{side}.{missing[0]} is missing. Give it, or give {side}.fluid and {side}.pressure "
            "to take it from CoolProp."
        )


def _check_geometry(geometry: Geometry) -> None:
    # Of a list, it is enough that one value can work: the search passes over the others.
    for small, large, may_equal in (
        ("tube_id", "tube_od", True),
        ("tube_od", "pitch", False),
        ("tube_od", "outer_pipe_id", False),
        ("tube_od", "bundle_diameter", True),
        ("tube_od", "shell_id", False),
        ("bundle_diameter", "shell_id", True),
        ("baffle_spacing", "tube_length", False),
    ):
        smalls, larges = options(getattr(geometry, small)), options(getattr(geometry, large))
        if (
            smalls
            and larges
            and (min(smalls) > max(larges) or (min(smalls) == max(larges) and not may_equal))
        ):
            raise InputError(
                f"geometry.{small} = {min(smalls):g} m must be less than "
                f"geometry.{large} = {max(larges):g} m."
            )
    for first, second in (
        ("tube_id", "tube_gauge"),
        ("pitch", "pitch_ratio"),
        ("sealing_strips", "sealing_strip_ratio"),
    ):
        if getattr(geometry, first) is not None and getattr(geometry, second) is not None:
            raise InputError(f"geometry.{first} and geometry.{second} say the same thing: keep one.")
    passes = options(geometry.tube_passes)
    for number in passes:
        if number > 1 and number % 2:
            raise InputError(
                f"geometry.tube_passes = {number}: F_t is known for 1 or an even number of passes."
            )
    if passes == (1,) and geometry.head == "u_tube":
        raise InputError('geometry.tube_passes = 1, but head = "u_tube" makes an even number of passes.')
    counts = options(geometry.tube_count)
    if passes and counts and max(counts) < min(passes):
        raise InputError(f"geometry.tube_count = {max(counts)} is too few for {min(passes)} tube_passes.")


def _check_method(geometry: Geometry, shell_side: str) -> None:
    if shell_side == "bell" and geometry.layout == "rotated_square":
        raise InputError(
            'geometry.layout = "rotated_square" has no curve in the charts of Bell\'s method. '
            'Use method.shell_side = "bell-delaware".'
        )
    if geometry.shell_type in (None, "E"):
        return
    shell = f'geometry.shell_type = "{geometry.shell_type}"'
    if shell_side != "kern":
        raise InputError(f'{shell} is covered by method.shell_side = "kern" only.')
    passes = options(geometry.tube_passes)
    if 1 in passes or (geometry.shell_type == "G" and passes not in ((), (2,))):
        needed = "2" if geometry.shell_type == "G" else "an even number"
        raise InputError(f"geometry.tube_passes must be {needed} with {shell}.")
