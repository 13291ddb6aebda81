"""Stream the rows of an xlsx workbook.

The libraries that read workbooks give an empty cell for a formula with no result, or for #N/A, or cannot
tell 2.5% from 0.025, or allocate the whole grid at once. Each of those would be a silent misread or a
crash here, so this reads the few parts that matter itself, through the project's one XML parser.
"""

import functools
import posixpath
import re
from collections.abc import Iterator
from typing import Any

from submit.files import limits
from submit.files.archives import Member, open_entry, open_zip
from submit.files.cells import NO_RESULT, Merges, Row, SheetDate, note_merge
from submit.files.sheet_values import BUILT_IN_FORMATS, sheet_value
from submit.files.xml import Element, iter_xml
from submit.model.errors import UnreadableFileError

_ESCAPED = re.compile(r"_x([0-9A-Fa-f]{4})_")
_RANGE = re.compile(r"([A-Z]{1,3})([0-9]{1,7}):[A-Z]{1,3}([0-9]{1,7})").fullmatch
_DIGITS = "0123456789"


@functools.lru_cache(maxsize=limits.COLUMNS)
def _column(letters: str) -> int:
    if not re.fullmatch("[A-Z]{1,3}", letters):
        raise ValueError(letters)
    return functools.reduce(lambda number, letter: number * 26 + ord(letter) - 64, letters, 0) - 1


def _unescaped(text: str) -> str:
    return _ESCAPED.sub(lambda match: chr(int(match[1], 16)), text) if "_x" in text else text


def _string(item: Any) -> str:
    """Plain or rich text, without the phonetic hints that some locales add."""
    runs = [child if child.tag[-2:] in ("}t", "t") else child.find("{*}t") for child in item if child.tag[-1] in "tr"]
    return _unescaped("".join(run.text or "" for run in runs if run is not None))


class Workbook:
    def __init__(self, member: Member) -> None:
        self._member = member
        with open_zip(member) as archive:
            self._parts = {entry.filename.replace("\\", "/").lower(): entry for entry in archive.infolist()}
        if "xl/workbook.xml" not in self._parts:
            raise UnreadableFileError(f"{member.name} is not an xlsx workbook. Save it as xlsx or CSV.")
        targets = {
            link.get("Id"): posixpath.normpath(posixpath.join("/xl", link.get("Target", ""))).lstrip("/").lower()
            for link in self._elements("xl/_rels/workbook.xml.rels", "Relationship")
        }
        self._from_1904 = False
        self._sheet_parts: dict[str, str] = {}
        self.sheets: dict[str, bool] = {}
        """Whether each is visible, by name."""
        for element in self._elements("xl/workbook.xml", "workbookPr", "sheet"):
            self._from_1904 |= element.get("date1904") in ("1", "true")
            link = next((value for key, value in element.items() if key.endswith("}id")), None)
            if link is not None:
                name = element.get("name", "")
                self._sheet_parts[name] = targets.get(link, "")
                self.sheets[name] = element.get("state", "visible") == "visible"
                if len(self.sheets) > limits.ARCHIVE_MEMBERS:
                    raise limits.exceeded(member.name, f"has more than {limits.ARCHIVE_MEMBERS:,} sheets")

    def _damaged(self, what: str) -> UnreadableFileError:
        return UnreadableFileError(f"{self._member.name} is a damaged workbook: {what}. Open it and save it again.")

    def _elements(self, part: str, *names: str) -> Iterator[Element]:
        if part not in self._parts:
            raise self._damaged(f"it lacks {part or 'a sheet'}")
        with open_entry(self._member, self._parts[part], self._member.name) as stream:
            yield from iter_xml(stream, f"{self._member.name} ({part})", [f"{{*}}{name}" for name in names])

    @functools.cached_property
    def _strings(self) -> list[str]:
        part = self._parts.get("xl/sharedstrings.xml")
        if part is None:
            return []
        if part.file_size > limits.IN_MEMORY_BYTES:
            raise limits.exceeded(self._member.name, f"has more than {limits.size(limits.IN_MEMORY_BYTES)} of text")
        return [_string(item) for item in self._elements("xl/sharedstrings.xml", "si")]

    @functools.cached_property
    def _formats(self) -> dict[str, str]:
        """The number format of each style, by the style's index."""
        codes = {str(number): code for number, code in BUILT_IN_FORMATS.items()}
        styles: list[str] = []
        if "xl/styles.xml" in self._parts:
            for element in self._elements("xl/styles.xml", "numFmt", "xf", "cellStyle", "dxf"):
                parent = element.getparent()
                within = "" if parent is None else str(parent.tag)
                if within.endswith("numFmts"):
                    codes[element.get("numFmtId", "")] = element.get("formatCode", "")
                elif within.endswith("cellXfs"):
                    styles.append(element.get("numFmtId", ""))
        return {str(index): codes.get(number, "") for index, number in enumerate(styles)}

    def _cell(self, cell: Any) -> str:
        kind, text, formula = cell.get("t"), None, False
        for child in cell:
            last = child.tag[-1]
            if last == "v":
                text = child.text
            elif last == "s":
                return _string(child)
            elif last == "f":
                formula = True
        if not text:
            return NO_RESULT if formula and kind != "str" else ""
        if kind is None or kind == "n":
            return sheet_value(float(text), self._formats.get(cell.get("s", "0"), ""), self._from_1904)
        if kind == "s":
            if not text.isdigit():
                raise ValueError(text)
            return self._strings[int(text)]
        if kind == "b":
            return "TRUE" if text in ("1", "true") else "FALSE"
        return SheetDate(text) if kind == "d" else _unescaped(text)

    def _cells(self, row: Element, number: int) -> list[str]:
        cells: list[str] = []
        index = -1
        for cell in row:
            place = cell.get("r")
            index = _column(place.rstrip(_DIGITS)) if place else index + 1
            if len(cell) and (text := self._cell(cell)):
                if index < len(cells):
                    raise ValueError(place)
                if index > len(cells):
                    limits.check_columns(self._member.name, number, index + 1)
                    cells += [""] * (index - len(cells))
                cells.append(text)
        return cells

    def rows(self, sheet: str, merges: Merges) -> Iterator[Row]:
        """A sheet names its merged cells after its last row."""
        number = 0
        for row in self._elements(self._sheet_parts[sheet], "row", "mergeCell"):
            if merged := _RANGE(row.get("ref", "")):
                note_merge(merges, _column(merged[1]), int(merged[2]), int(merged[3]))
                continue
            try:
                number = int(row.get("r") or number + 1)
                cells = self._cells(row, number)
            except (ValueError, IndexError):
                raise self._damaged(f"row {number} of {sheet} cannot be read") from None
            if cells:
                limits.check_row(self._member.name, number, cells)
                yield number, cells
