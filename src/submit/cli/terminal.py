"""Results go to standard output, everything else to standard error, and users' text stays text.

Rich is slow to import and to lay out, so what goes to a pipe does without it where it can.
"""

import json
import os
import re
import sys
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from submit.support.room import writing_output

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")


def _harmless(text: object) -> str:
    """A cell or a reply may hold escape sequences, which a terminal would obey."""
    return _CONTROL.sub(lambda match: repr(match[0])[1:-1], str(text))


def _may_be_styled() -> bool:
    return sys.stdout.isatty() or "FORCE_COLOR" in os.environ or "TTY_COMPATIBLE" in os.environ


def _print_styled(text: str, style: str, *, stderr: bool = False) -> None:
    from rich.console import Console
    from rich.text import Text

    Console(soft_wrap=True, stderr=stderr).print(Text(_harmless(text), style=style))


@writing_output()
def say(text: str = "", style: str = "") -> None:
    if style and _may_be_styled():
        _print_styled(text, style)
    else:
        print(_harmless(text).expandtabs(), flush=True)


def note(text: str, style: str = "") -> None:
    _print_styled(text, style, stderr=True)


@writing_output()
def say_json(value: Any) -> None:
    """One line of JSON."""
    sys.stdout.write(json.dumps(value, default=str) + "\n")


@writing_output()
def stream_json(value: Any) -> None:
    """One line of JSON, in which an iterator becomes a list that is written as it comes."""
    _write_json(value)
    sys.stdout.write("\n")


def _write_json(value: Any) -> None:
    write = sys.stdout.write
    if isinstance(value, Iterator):
        write("[")
        for index, item in enumerate(value):
            write(", " if index else "")
            _write_json(item)
        write("]")
    elif isinstance(value, dict) and any(isinstance(item, Iterator) for item in value.values()):
        for index, (name, item) in enumerate(value.items()):
            write(f"{', ' if index else '{'}{json.dumps(name)}: ")
            _write_json(item)
        write("}")
    else:
        write(json.dumps(value, default=str))


@writing_output()
def say_table(headers: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Columns of integers are aligned right. In a pipe nothing is wrapped."""
    listed = list(rows)
    numeric = [any(type(row[index]) is int for row in listed) for index in range(len(headers))]
    lines = [[_shown(cell) for cell in row] for row in (headers, *listed)]
    if _may_be_styled() or not all(cell.isascii() and cell.isprintable() for line in lines for cell in line):
        _print_table(lines, numeric)
        return
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    formats = [f"{'>' if right else '<'}{width}" for right, width in zip(numeric, widths, strict=True)]
    print("\n".join("  ".join(map(format, line, formats)) for line in lines), flush=True)


def _shown(cell: object) -> str:
    return _harmless(f"{cell:,}" if type(cell) is int else "" if cell is None else cell)


def _print_table(lines: list[list[str]], numeric: list[bool]) -> None:
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    table = Table(box=None, pad_edge=False, header_style="bold")
    for header, right in zip(lines[0], numeric, strict=True):
        table.add_column(Text(header), justify="right" if right else "left", overflow="fold")
    for line in lines[1:]:
        table.add_row(*map(Text, line))
    Console(width=None if sys.stdout.isatty() else 10_000).print(table)
