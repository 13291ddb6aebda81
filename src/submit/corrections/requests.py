"""Which trades are to be corrected, and how: from names and `--set`, or from an edited export of the book."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date
from typing import Any, NamedTuple

import sqlalchemy as sa

from submit.book.open_book import EDITION_COLUMN, open_records
from submit.catalogue import Field, Message
from submit.corrections.planning import CannotCorrectError, Edit, shown
from submit.ledger.bulk import chunks
from submit.ledger.deals import uti_of_deal
from submit.ledger.entries import load_reports
from submit.ledger.history import View, reports_of
from submit.ledger.trades import TRADE_MESSAGES, Named, count_standing, last_reports, trades_named
from submit.model.finding import Finding
from submit.model.report import Report
from submit.model.rounding import round_decimals
from submit.model.trade_parts import as_action, differences, sending_keys
from submit.support.errors import SubmitError
from submit.support.wording import listing, quote
from submit.tables.cells import CellReader, Style, is_rate
from submit.tables.formats.cells import CellError
from submit.tables.formats.conventions import Evidence, settle_dates
from submit.tables.formats.numbers import COMMA, POINT
from submit.tables.headers import match_header, nearest
from submit.tables.options import TableOptions
from submit.tables.reading import ReportTable

CANNOT_CORRECT = "SUBMIT-CORRECTION"
_UNSETTLED = (
    "A report of this trade has been rejected, withdrawn or released since the export, so your edits cannot be told "
    "from what it said. Export the book again, or delete this row."
)
_EDITION = re.compile(r"([0-9]{4}-[0-9]{2}-[0-9]{2}) after report ([0-9]{1,18})(?:, ([0-9]{1,9}) standing)?").fullmatch


class Request(NamedTuple):
    trade: Named
    edit: Edit
    row: Report | None = None
    """Of the edited export."""
    last_report: int | None = None
    """The last that the trade had when the export was made."""


def _identity(message: Message) -> set[str]:
    roles = message.roles
    portfolio = None if message.name in TRADE_MESSAGES else roles.portfolio
    return set(filter(None, (roles.uti, roles.reporting_party, roles.other_party, portfolio)))


def _refuse_fixed(message: Message, field: Field) -> None:
    if field.key in sending_keys(message):
        raise CannotCorrectError(f"{field.label} describes one report and not the trade, so no CORR can change it.")
    if field.key in _identity(message):
        raise CannotCorrectError(
            f"{field.label} says which trade is meant, so no CORR can change it. "
            "Cancel the trade with --error, and report the right one as new."
        )


def _mark(field: Field, text: str, options: TableOptions) -> str | None:
    """One value has no column to settle whether 1,234 runs to thousands. A rate never does."""
    usual = options.conventions.decimal_mark
    if COMMA in text:
        return None if usual == POINT and is_rate(field) else usual
    if usual != COMMA or is_rate(field):
        return POINT
    return options.stated.decimal_mark  # a firm with decimal commas may have copied 1.234 from our output


def read_value(field: Field, text: str, options: TableOptions, warn: Callable[[str], None], prefix: str = "") -> Any:
    dates, stated = Evidence(), options.conventions
    if field.type in ("date", "datetime", "time"):
        dates.see_dates([text])
    style = Style(_mark(field, text, options), settle_dates(dates, stated))
    try:
        value = CellReader(field, style).read(text, lambda _, remark: warn(remark))
    except CellError as error:
        why = str(error)
        if field.type == "decimal" and error.code == "TABLE-AMBIGUOUS":
            why = f"{quote(text)} reads two ways. Write it like 1234 or 1.2340, with no separator of thousands."
        raise SubmitError(f"{prefix}{field.label}: {why}") from None
    return value


def read_assignments(
    message: Message, assignments: Sequence[str], options: TableOptions, warn: Callable[[str], None]
) -> dict[str, Any]:
    """`2.55=1000000`, with a field and a value as a table would give them."""
    values: dict[str, Any] = {}
    for assignment in assignments:
        name, equals, text = assignment.partition("=")
        keys = match_header(message, name).keys
        if not equals or len(keys) != 1:
            guess = nearest(message, name)
            advice = f"Did you mean {guess.label}?" if guess and equals else "Write it like --set 2.55=1000000."
            raise SubmitError(f"--set {quote(assignment)} does not give one field of {message.name} a value. {advice}")
        field = message.fields[keys[0]]
        _refuse_fixed(message, field)
        if field.key in values:
            raise SubmitError(f"--set gives {field.label} twice.")
        values[field.key] = read_value(field, text, options, warn, "--set ") if text else None
    return values | round_decimals(Report(message, {}).changed(values)).values


def find_named(db: sa.Connection, names: Sequence[str], message: Message | None, parties: Sequence[str]) -> list[Named]:
    """Trades of one message. A deal's number means all its sides. Another name that several share needs `parties`."""
    messages = [message.name] if message else TRADE_MESSAGES
    found, chosen = trades_named(db, names, messages), []
    for name in dict.fromkeys(names):
        if name not in found and (uti := uti_of_deal(db, name, messages)):
            sides = trades_named(db, [uti], messages)[uti]
            chosen += _choose(name, sides, parties or [str(side.party) for side in sides], message)
        else:
            chosen += _choose(name, found.get(name, []), parties, message)
    chosen = list(dict.fromkeys(chosen))
    if len(kinds := sorted({trade.message for trade in chosen})) > 1:
        raise SubmitError(f"These are {listing(kinds, 'and')} trades, and a table holds one message. Add --message.")
    return chosen


def _choose(name: str, found: Sequence[Named], parties: Sequence[str], message: Message | None) -> list[Named]:
    ours = {trade.party for trade in found}.intersection(parties)
    theirs = {trade.other_party for trade in found}.intersection(parties) - ours
    chosen = [one for one in found if (not ours or one.party in ours) and (not theirs or one.other_party in theirs)]
    if parties and not ours and not (theirs and len({trade.other_party for trade in found}) > 1):
        chosen = []  # the other counterparty only tells namesakes apart
    if not chosen:
        whose = f" for {listing(parties)}" if parties else ""
        hint = "" if message else " For margin or reuse, add --message."
        raise CannotCorrectError(
            f"The ledger knows no {message.name if message else 'trade'} {quote(name)}{whose}.{hint}"
        )
    if not ours and len(sides := sorted({str(trade.party) for trade in chosen})) > 1:
        raise CannotCorrectError(
            f"{name} is reported for {listing(sides, 'and')}. Say whose report is wrong with --party, once for each."
        )
    if not theirs and len({trade.party for trade in chosen}) < len(chosen):
        others = listing(sorted({str(trade.other_party) for trade in chosen}), "and")
        raise CannotCorrectError(
            f"{name} is reported against {others}. Say which is meant with --party, once for each."
        )
    return chosen


class _BookRow(NamedTuple):
    report: Report
    trade: Named
    edition: tuple[date, int | None, int | None]
    """The book's day, the trade's last report by then, and how many of its reports stood."""


class EditedBook:
    """Each row is compared with the book as it was exported, so that events since then are not taken for edits.

    A column or a row that has been deleted changes nothing.
    """

    def __init__(
        self, db: sa.Connection, table: ReportTable, today: date, tell: Callable[[list[Finding]], object]
    ) -> None:
        self._db, self._table, self._today, self._tell = db, table, today, tell
        self._message = table.message
        self._keys = [*(column.key for column in table.layout.columns), *dict(table.layout.constants)]
        headers = [header.strip() for header in table.headers]
        self._edition_at = headers.index(EDITION_COLUMN) if EDITION_COLUMN in headers else None
        self._seen: set[int] = set()

    def requests(self, edit: Edit, *, unedited_too: bool) -> Iterator[Request]:
        self._tell(self._table.findings)
        for batch in chunks(self._table.rows(), 250):
            rows = list(self._identified(batch))
            book = self._as_exported(rows)
            standing = count_standing(self._db, {row.trade.id: row.edition[1] or 0 for row in rows})
            corrections = self._corrections_since(rows)
            for row in rows:
                try:
                    if row.edition[2] not in (None, standing[row.trade.id]):
                        raise CannotCorrectError(_UNSETTLED)
                    values = self._edits(row.report, book.get(row.trade.id))
                    if row.trade.id in corrections and row.trade.id in book:
                        self._refuse_if_put_back(book[row.trade.id], values, corrections[row.trade.id])
                    if row.edition[1] is None:
                        self._refuse_blanks(values)
                except CannotCorrectError as error:
                    self._tell([row.report.finding(CANNOT_CORRECT, None, str(error))])
                    continue
                if values or unedited_too:
                    changed = replace(edit, values=values | dict(edit.values), seen_on=row.edition[0])
                    yield Request(row.trade, changed, row.report, row.edition[1])

    def _identified(self, batch: list[tuple[int, list[str]]]) -> Iterator[_BookRow]:
        read = [self._table.layout.report(*row) for row in batch]
        found = trades_named(self._db, [_name(report) for report, _ in read], [self._message.name])
        for (report, findings), (_, cells) in zip(read, batch, strict=True):
            self._tell(findings)
            if any(finding.blocks for finding in findings):
                continue
            try:
                yield _BookRow(round_decimals(report), self._trade(report, found[_name(report)]), self._edition(cells))
            except CannotCorrectError as error:
                self._tell([report.finding(CANNOT_CORRECT, None, str(error))])

    def _trade(self, row: Report, found: list[Named]) -> Named:
        roles = self._message.roles
        if row.action:
            raise CannotCorrectError(
                f"This row is a report, with the action type {row.action}. Edit an export from `submit book` instead."
            )
        party, other = row.get(roles.reporting_party), row.get(roles.other_party)
        found = [trade for trade in found if trade.other_party == other] or found
        if not party and len(found) > 1:
            label = self._message.fields[roles.reporting_party].label
            raise CannotCorrectError(f"{_name(row)} is reported for several counterparties. Add the column {label}.")
        trade = _choose(_name(row), found, [party] if party else [], self._message)[0]
        if trade.id in self._seen:
            raise CannotCorrectError("An earlier row is for the same trade, and only that one is used. Keep one.")
        self._seen.add(trade.id)
        return trade

    def _edition(self, cells: list[str]) -> tuple[date, int | None, int | None]:
        text = "".join(cells[self._edition_at : self._edition_at + 1]).strip() if self._edition_at is not None else ""
        if not text:
            return self._today, None, None
        try:
            if match := _EDITION(text):
                return date.fromisoformat(match[1]), int(match[2]), int(match[3]) if match[3] else None
        except ValueError:
            pass
        raise CannotCorrectError(f'The cell under "{EDITION_COLUMN}" has been changed. Export the book again.')

    def _as_exported(self, rows: Sequence[_BookRow]) -> dict[int, Report]:
        editions, book = defaultdict(list), dict[int, Report]()
        latest = last_reports(self._db, [row.trade.id for row in rows])
        for row in rows:
            day, last_report, _ = row.edition
            has_moved_on = last_report is not None and latest.get(row.trade.id, 0) > last_report
            editions[day, last_report if has_moved_on else None].append(row.trade.id)
        for (day, last_report), ids in editions.items():
            book |= open_records(self._db, self._message, ids, day, View(last_report=last_report))
        return book

    def _corrections_since(self, rows: Sequence[_BookRow]) -> dict[int, Report]:
        """By trade, the CORR that has the last word on the book's day, if it came after the export."""
        found, last = reports_of(self._db, [row.trade.id for row in rows], View(), ["CORR"]), {}
        for row in rows:
            day, known, _ = row.edition
            since = [one for one in found.get(row.trade.id, ()) if known and one.id > known and (one.day or day) <= day]
            if since:
                last[row.trade.id] = max(since, key=lambda one: (one.day or day, one.turn)).id
        loaded = load_reports(self._db, last.values())
        return {trade_id: loaded[report_id] for trade_id, report_id in last.items()}

    def _refuse_if_put_back(self, exported: Report, edits: Mapping[str, Any], correction: Report) -> None:
        """A cell as it was exported may be untouched, or may undo an edit that has been sent."""
        changed = set[str]().union(*differences(as_action(exported, "CORR", None), correction).values())
        if key := next((key for key in self._keys if key in changed and key not in edits), None):
            raise CannotCorrectError(
                f"{self._message.fields[key].label} is {shown(exported.get(key))} here, as it was exported, and has "
                f"been corrected to {shown(correction.get(key))} since. To put it back, export the book again and edit "
                "the new one. To keep the correction, give its value here or delete the row."
            )

    def _refuse_blanks(self, values: dict[str, Any]) -> None:
        """Only in an export is an empty cell known to have been emptied."""
        if blank := [key for key, value in values.items() if value is None]:
            raise CannotCorrectError(
                f"The empty cell under {self._message.fields[blank[0]].label} may mean unchanged or blank. "
                f"Fill it in, or blank the field with --set {blank[0]}= or in an export from `submit book`."
            )

    def _edits(self, row: Report, exported: Report | None) -> dict[str, Any]:
        """For a trade that is not in the book, such as a closed one, every cell counts."""
        message = self._message
        if exported is None:
            return {key: row.get(key) for key in self._keys if key not in sending_keys(message) | _identity(message)}
        values = {key: row.get(key) for key in self._keys if row.get(key) != exported.get(key)}
        for key in values.keys() & (sending_keys(message) | _identity(message)):
            if values.pop(key) is not None:
                _refuse_fixed(message, message.fields[key])
        return values


def _name(row: Report) -> str:
    roles = row.message.roles
    if row.message.name in TRADE_MESSAGES:
        return row.uti or ""
    return str(row.uti or row.get(roles.portfolio or roles.reporting_party) or "")
