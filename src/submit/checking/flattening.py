"""XML back into one table. A report that the schema refuses is written too, so that it can be repaired there."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain
from pathlib import Path

from submit.catalogue import Message
from submit.checking.sources import MadeReport, UnreadBatch, read_batches
from submit.files.archives import Member
from submit.model.finding import Finding
from submit.model.report import Report
from submit.support.errors import SubmitError
from submit.support.pool import is_large, ordered_map
from submit.tables.firm import firms_conventions
from submit.tables.reading import TableOptions
from submit.tables.writing import write_reports


def _read(batch: UnreadBatch) -> tuple[list[MadeReport], list[Finding]]:
    return list(batch.read()), batch.findings


def _refuse_deals(member: Member, folders: Sequence[Path]) -> Iterator[UnreadBatch]:
    raise SubmitError(
        f"{member.name} is a deal table, and flatten takes XML. To see its fields, run `submit build` on it, "
        "and flatten the XML that this writes."
    )


def _of_one_message(found: Iterable[UnreadBatch], first: UnreadBatch) -> Iterator[UnreadBatch]:
    for batch in found:
        if batch.message is not first.message:
            raise SubmitError(
                f"{batch.name} holds {batch.message.name} reports and {first.name} holds {first.message.name}."
                " A table holds one message, so flatten them one at a time."
            )
        yield batch


def flatten_files(
    paths: Sequence[Path],
    out: Path,
    message: Message | None,
    jobs: int | None,
    on_batch: Callable[[int, list[Finding]], None],
    timezone: str | None = None,
) -> int:
    """Returns the number of reports. `on_batch` is told each number read, with their findings."""
    options = replace(TableOptions.of(None, timezone=timezone), configured=firms_conventions())
    found = (batch for path in paths for batch in read_batches(path, message, options, _refuse_deals))
    first = next(found)

    def reports() -> Iterator[Report]:
        alike = _of_one_message(chain([first], found), first)
        for read, about_the_file in ordered_map(_read, alike, jobs, large=is_large(paths)):
            on_batch(len(read), [*about_the_file, *(one for made in read for one in made.findings)])
            yield from (made.report for made in read)

    return write_reports(out, first.message, reports())
