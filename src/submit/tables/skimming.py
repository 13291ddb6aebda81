"""Who and what a table's reports are about, told while it is surveyed and so before any of them is read."""

from collections.abc import Callable, Collection, Mapping, Sequence
from typing import Any, NamedTuple

from submit.catalogue import Message
from submit.tables.cells import CellReader, Style
from submit.tables.formats.cells import CellError
from submit.tables.formats.survey import Watch


class Names(NamedTuple):
    """Of some rows. None stands for a cell that is blank or cannot be read."""

    utis: Collection[str | None]
    parties: Collection[str | None]
    other_parties: Collection[str | None]


def skimmer(
    message: Message,
    fills: Sequence[tuple[int, str]],
    words: Mapping[str, tuple[tuple[str, str], ...]],
    constants: Mapping[str, Any],
    tell: Callable[[Names], object],
) -> Watch:
    """Names are text, so they do not depend on how the table turns out to write its numbers and dates."""
    keys = message.roles.uti or "", message.roles.reporting_party, message.roles.other_party or ""
    places = {key: index for index, key in fills if key in keys}
    readers = {key: CellReader(message.fields[key], Style(translations=words.get(key, ()))) for key in places}

    def read(key: str, cell: str) -> Any:
        try:
            return readers[key].read(cell, lambda *_: None) or constants.get(key)
        except CellError:
            return None

    def values(key: str, columns: Sequence[Sequence[str]]) -> list[Any]:
        return (
            [read(key, cell) for cell in set(columns[places[key]] or [""])] if key in places else [constants.get(key)]
        )

    return lambda columns: tell(Names(*(values(key, columns) for key in keys)))
