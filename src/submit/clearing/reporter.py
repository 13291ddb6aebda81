"""Collects one day's reports and findings. Whatever happened is said once, and reported for every side."""

import functools
from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import date

from submit.catalogue import Message
from submit.catalogue.identifiers import LEI, NEW_UTI
from submit.catalogue.presence import presence
from submit.clearing.mirror import as_seen
from submit.clearing.profile_file import UtiKind
from submit.clearing.register import Register, Side
from submit.clearing.rows import EXPORT, MISSING, UTI, ExportRow
from submit.model.finding import Finding
from submit.model.report import Report
from submit.model.rounding import round_decimals
from submit.support.spool import Spool
from submit.support.wording import quote
from submit.tables.language.formulas import Facts, RowError, UnlistedError

ByLeg = dict[str, str]
UTI_COLUMNS = {"house": "uti", "client": "client_uti"}
_OTHER_SIDE = {"buy": "sell", "sell": "buy"}


def supplied_utis(row: ExportRow | None) -> ByLeg:
    return {leg: row[column] for leg, column in UTI_COLUMNS.items() if row and row[column]}


@dataclass(frozen=True, slots=True)
class Subject:
    """A trade or a position. Later rows override earlier ones, and the last is the one that findings name."""

    account: ExportRow
    rows: Sequence[ExportRow]
    facts: Facts = field(default_factory=dict)
    by_leg: Mapping[str, ByLeg] = field(default_factory=dict)
    """Facts that differ between the legs, such as the UTI."""


class _OtherRowError(RowError):
    """The fault lies in a row on which the reported one rests, such as its instrument's."""

    def __init__(self, row: ExportRow, message: str) -> None:
        super().__init__(message)
        self.row = row


class Reporter:
    def __init__(self, register: Register, day: date, folder: str, *, live: bool, failed: Container[str] = ()) -> None:
        """A day that is not live is only replayed for what it leaves open, and builds no reports."""
        self.register, self.profile, self.day, self.live = register, register.profile, day, live
        self.folder, self.failed = folder, failed
        self.close = self.profile.close(day)
        self.trades: Spool[Report] = Spool()
        self.margins: Spool[Report] = Spool()
        self.findings: list[Finding] = []
        self._noted: set[Finding] = set()
        self.missed_day: date | None = None
        """A clearing day just before this one, of which nothing is known."""

    def note_gap(self, missed: date) -> None:
        self.missed_day = missed
        text = f"The clearing day {missed} has no folder, and no reports in the ledger. Run it first, if it had any."
        self.note(Finding(MISSING, text, "warning", self.folder))

    def note(self, finding: Finding) -> None:
        if finding not in self._noted:
            self._noted.add(finding)
            self.findings.append(finding)

    @contextmanager
    def blaming(self, row: ExportRow) -> Iterator[None]:
        """A fault costs this row its reports, and no other."""
        try:
            yield
        except _OtherRowError as error:
            self.note(error.row.finding(EXPORT, f"{error} Nothing that rests on this row is reported."))
        except RowError as error:
            self.note(row.finding(EXPORT, f"{error} Nothing is reported for this row."))

    def usable(self, rows: Iterable[ExportRow]) -> Iterator[ExportRow]:
        for row in rows:
            for fault in row.faults:
                self.note(fault)
            if not row.faults:
                yield row

    def by_instrument(self, rows: Iterable[ExportRow]) -> dict[str, ExportRow]:
        """Without those whose rows contradict each other."""
        found: dict[str, ExportRow] = {}
        disputed = set()
        for row in self.usable(rows):
            first = found.setdefault(row["instrument"], row)
            if (first.facts, first.supplied) != (row.facts, row.supplied):
                disputed.add(row["instrument"])
                message = f"{quote(row['instrument'])} has other values in row {first.number}. Keep one of the two."
                self.note(row.finding(EXPORT, message))
        return {name: row for name, row in found.items() if name not in disputed}

    def sides(self, account: ExportRow) -> list[Side]:
        return self.register.sides(account, self.day)

    def utis(self, kind: UtiKind, account: ExportRow, rows: Sequence[ExportRow], known: ByLeg) -> ByLeg:
        """Those known, and for the other legs our own where it is we who must generate them."""
        utis = dict(known)
        for leg in ("house", "client") if account["client"] else ("house",):
            if leg not in utis and self.register.generates_uti(account, leg):
                facts = {name: text for row in (account, *rows) for name, text in row.facts.items()}
                # SFTR asks for no LEI, so there the clearing house keeps to its own recipe.
                own_recipe = self.profile.trade_message.is_sft and self.register.firm == self.register.house["lei"]
                facts |= {"leg": leg, "day": self.day.isoformat()}
                if uti := self.profile.uti(kind, facts, None if own_recipe else self.register.firm):
                    utis[leg] = uti
        return utis

    def cells(self, message: Message, action: str, subject: Subject, side: Side) -> Facts:
        """Every field that the profile gives, whether or not this action may carry it."""
        facts: Facts = {}
        supplied: Facts = {}
        for row in (subject.account, *subject.rows):
            facts |= row.facts
            supplied |= row.supplied
        facts |= subject.facts | side.facts
        facts |= {name: by_leg.get(side.leg, "") for name, by_leg in subject.by_leg.items()}
        bought = facts.get("side", "")
        facts |= {
            "report": "trade" if message is self.profile.trade_message else "margin",
            "action": action,
            "day": self.day.isoformat(),
            "close": self.close,
            "direction": bought if side.holds else _OTHER_SIDE.get(bought, ""),
        }
        seen = side.party.supplied | as_seen(message, supplied, side.leg, holds=side.holds)
        try:
            return self.profile.cells(message, facts, seen)
        except UnlistedError as error:
            giving = [row for row in (subject.account, *subject.rows) if row[error.column]]
            if giving and giving[-1] is not subject.rows[-1]:
                raise _OtherRowError(giving[-1], str(error)) from None
            raise

    def report(self, action: str, subject: Subject) -> None:
        """A trade report for every side, or for none."""
        if self.live:
            message = self.profile.trade_message
            drafts = [self.cells(message, action, subject, side) for side in self.sides(subject.account)]
            for cells in drafts:
                self.add(message, cells, subject.rows[-1])

    def report_margin(self, action: str, subject: Subject, side: Side) -> None:
        message, source = self.profile.margin_message, subject.rows[-1]
        with self.blaming(source):
            cells = self.cells(message, action, subject, side)
            # Under EMIR the rules ask for it, and only where the derivatives are OTC.
            if message.of_derivatives or side.facts["reporting.responsible"] or message.roles.responsible in cells:
                self.add(message, cells, source)
            else:
                text = (
                    f"{side.party['lei']} is a fund, so its manager answers for its margin report. "
                    "Give the manager's LEI under responsible in the parties, and run the day again."
                )
                self.note(side.party.finding(EXPORT, text))

    def add(self, message: Message, cells: Facts, source: ExportRow) -> None:
        report = round_decimals(
            Report.from_cells(message, _carried(message, _regular(message, cells)), source.file, source.number)
        )
        if message is self.profile.trade_message:
            self.trades.append(report)
            self._check_uti(report, source)
        else:
            self.margins.append(report)

    def _check_uti(self, report: Report, source: ExportRow) -> None:
        uti = report.uti
        if not uti:
            message = (
                "There is no UTI, and one that we invented would never pair. The report is written without it, "
                "and will be held. Get the UTI from whoever generates it, and run the day again."
            )
            self.note(source.finding(UTI, message))
        elif report.message.of_derivatives and report.action in ("NEWT", "POSC"):
            if not NEW_UTI.has_shape(uti):
                message = (
                    f"The UTI {quote(uti)} is used as it is, but a new trade needs an LEI followed by up to 32 "
                    "capitals or digits, so the report will be held. Ask the clearing house for its current UTI."
                )
                self.note(source.finding(UTI, message, uti=uti))
            elif not LEI.is_valid(uti[:20]):
                message = (
                    f"The UTI {quote(uti)} is used as it is, but on a new trade it should start with the LEI "
                    "of whoever generated it. Ask the clearing house for its current UTI."
                )
                self.note(source.finding(UTI, message, "warning", uti))


def _regular(message: Message, cells: Facts) -> Facts:
    """What the regulation decides, whatever a profile or an export gives."""
    if message.is_derivative and cells.get("2.139"):  # Regulation 2022/1855, Article 6
        return {key: text for key, text in cells.items() if key not in ("2.48", "2.48.kind", "2.49")}
    if message.is_sft and cells.get("2.83") and cells.get("2.88"):
        amounts, values = cells["2.83"].split("|"), cells["2.88"].split("|")
        if len(amounts) == len(values):  # collateral that is given is negative in both
            pairs = zip(amounts, values, strict=True)
            signed = (value and "-" * amount.startswith("-") + value.removeprefix("-") for amount, value in pairs)
            return cells | {"2.88": "|".join(signed)}
    return cells


def _carried(message: Message, cells: Facts) -> Facts:
    """Without the fields that their action type must leave blank, and the columns that qualify those."""
    roles = message.roles
    sft_type = cells.get(message.traits.sft_type)
    blank = _forbidden(message, cells.get(roles.action), cells.get(roles.level or ""), sft_type)
    return {key: text for key, text in cells.items() if key not in blank}


@functools.cache
def _forbidden(message: Message, action: str | None, level: str | None, sft_type: str | None) -> frozenset[str]:
    blank = {key for key, cell in presence(message, action, level, sft_type).items() if cell.forbidden}
    return frozenset(key for key in message.fields if key in blank or key.rpartition(".")[0] in blank)
