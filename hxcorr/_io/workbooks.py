"""The sheets of an xlsx workbook, read in memory."""

from __future__ import annotations

import io
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any

import openpyxl

from hxcorr._errors import InputError
from hxcorr._io.grids import Grid, Row, collect
from hxcorr._io.numerals import Stored
from hxcorr._io.text import MAX_FILE_BYTES, MEGABYTE


def split_workbook(data: bytes, source: str) -> list[Grid]:
    """The cells of each visible sheet. A formula counts as the value that was saved with it."""
    try:
        _check_archive(data, source)
        with warnings.catch_warnings():
            # openpyxl warns of styles and extensions that it drops, and no value depends on those.
            warnings.simplefilter("ignore")
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
            sheets = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
            return [
                collect(
                    source if len(sheets) == 1 else f"{source}, sheet {sheet.title}",
                    _records(sheet),
                    title=sheet.title,
                )
                for sheet in sheets
            ]
    except InputError:
        raise
    except Exception as error:
        # A damaged workbook fails in zipfile, zlib, the XML parser or openpyxl, each in its own way.
        raise InputError(f"{source} is not an xlsx workbook, or is damaged ({error}).") from None


def _check_archive(data: bytes, source: str) -> None:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        members = archive.infolist()
    # zipfile never unpacks more than a member's declared size.
    if sum(member.file_size for member in members) > MAX_FILE_BYTES:
        raise InputError(f"{source} is too large: the limit is {MAX_FILE_BYTES // MEGABYTE} MB unpacked.")
    if not any(member.filename.startswith("xl/") for member in members):
        raise InputError(
            f"{source} is a zip archive but not an xlsx workbook. Save the table as xlsx or CSV."
        )


def _records(sheet: Any) -> Iterator[tuple[int, Row]]:
    # Some programs declare a wrong size, which would cut the sheet short.
    sheet.reset_dimensions()
    for line, values in enumerate(sheet.iter_rows(values_only=True), start=1):
        yield line, tuple(map(_text, values))


def _text(value: object) -> str:
    if type(value) in (int, float):
        return Stored(value)
    return "" if value is None else str(value).strip()
