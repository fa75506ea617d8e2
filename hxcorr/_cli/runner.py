"""What both commands share: exit codes, and messages without tracebacks."""

from __future__ import annotations

import io
import os
import sys
import warnings

import typer

from hxcorr._errors import CheckError, InputError


def new_app(summary: str) -> typer.Typer:
    """A command group in the project's manner."""
    return typer.Typer(
        help=summary, no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False
    )


def say(message: str) -> None:
    """Print a message, as opposed to a result: it goes to standard error."""
    print(message, file=sys.stderr)


def exit_code(error: InputError | CheckError) -> int:
    return 2 if isinstance(error, InputError) else 1


def run(app: typer.Typer) -> None:
    """Run a command group: exit 0 on success, 1 on a failed check, 2 on bad input."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # What goes to a file is read back as UTF-8, and must not lose the user's text to the locale.
            stream.reconfigure(encoding=stream.encoding if stream.isatty() else "utf-8", errors="replace")
    with warnings.catch_warnings():
        warnings.showwarning = lambda message, *_, **__: say(f"warning: {message}")
        try:
            app()
        except (InputError, CheckError) as error:
            say(f"error: {error}")
            sys.exit(exit_code(error))
        except BrokenPipeError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        except OSError as error:
            say(f"error: {error}")
            sys.exit(2)
