"""What a day's trade rows leave standing: which trades are new, which have ended, and under which UTIs.

A row that `replaces` a trade ends it. The new trade keeps the old one's UTI only if it amends it on
the day of its creation, whole and within the same member. A UTI that the row gives always wins.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from datetime import date, datetime, time
from decimal import Decimal

from submit.catalogue import REGIMES
from submit.clearing.replacing import (
    REARRANGING,
    Terms,
    require_agreement,
    require_both_legs,
    require_whole,
    terms_in_ledger,
    terms_of,
)
from submit.clearing.reporter import UTI_COLUMNS, ByLeg, Reporter, Subject, supplied_utis
from submit.clearing.rows import ExportRow
from submit.model.lifecycle import DATES
from submit.model.report import Report
from submit.support.wording import listing, quote
from submit.tables.language.formulas import Facts, RowError

_AMENDING = ("amendment", "rectify")
_ENDING = ("cancel", "termination")
_NEEDS_ORIGINAL = (*_AMENDING, *_ENDING, "split", "average")
_DAY_BOUND = {
    "derivatives": "1.1 2.21 2.23 2.25 2.73 2.74 2.75 2.76 2.77 2.78 2.151 2.152 2.153",
    "sfts": "1.1 2.3 2.87 2.88 2.98",
}
"""Fields of a trade's row that hold for its first report, and not for those of later days."""
_TERMS = ("account", "instrument", "side", "quantity", "price", "cleared_at")


def lasting_cells(regime: str, cells: Facts) -> Facts:
    passing = _DAY_BOUND[REGIMES[regime].covers].split()
    return {key: text for key, text in cells.items() if key not in passing}


@dataclass(slots=True, eq=False)
class Trade:
    regime: str
    row: ExportRow
    account: ExportRow
    instrument: ExportRow
    day: date
    utis: ByLeg
    priors: ByLeg
    first_day: date
    """The day of the trade from which this one descends."""
    ended_by: ExportRow | None = None
    ended_on: date | None = None
    unread_change: ExportRow | None = None
    """A row of its own day that replaces it, and could not be used."""

    def require_final(self) -> None:
        """Once it is sent as it was, its state at the close could no longer be sent as new."""
        if change := self.unread_change:
            raise RowError(f"Row {change.number} of {change.file} replaces this trade, and could not be used.")

    def subject(self, later: ExportRow | None = None) -> Subject:
        """`later` is the row that gives rise to a report other than its first."""
        rows = [self.instrument, self.row]
        if later:
            lasting = lasting_cells(self.regime, self.row.supplied)
            rows = [self.instrument, replace(self.row, supplied=lasting), later]
        return Subject(self.account, rows, {"level": "trade"}, {"uti": self.utis, "prior_uti": self.priors})

    def ending(self) -> Subject:
        """As the row that ended it describes it: with that row's event and fields, and its own terms."""
        assert self.ended_by is not None
        end = self.ended_by
        supplied = end.supplied if _only_ends(end) else {}
        return self.subject(ExportRow(end.file, end.number, {"event": end["event"]}, supplied))


@dataclass(slots=True)
class Changes:
    new: dict[Trade, None] = field(default_factory=dict)
    """In order, with those that the same day ended again."""
    ended: dict[Trade, None] = field(default_factory=dict)
    """Of earlier days."""
    restated: dict[Trade, Trade] = field(default_factory=dict)
    """For an amendment under which the clearing house kept the UTI, the trade as an earlier day left it."""
    ended_in_ledger: list[tuple[Report, ExportRow]] = field(default_factory=list)
    """Known from the ledger alone, and named by their UTI."""
    refused: list[ExportRow] = field(default_factory=list)


def _only_ends(row: ExportRow) -> bool:
    """A trade given up to another member comes back as no new trade."""
    return row["event"] in _ENDING or (row["event"] == "give-up" and not row["account"])


def _may_share(row: ExportRow, other: ExportRow) -> bool:
    """Whether two rows of one day may both replace a trade."""
    rearranging = {row["event"] in REARRANGING, other["event"] in REARRANGING}
    return rearranging == {True} or (rearranging == {False} and not _only_ends(row) and not _only_ends(other))


def _terms(originals: Iterable[Trade], in_ledger: list[Report], row: ExportRow, reporter: Reporter) -> list[Terms]:
    """Of the trades that a row replaces."""
    terms = [terms_of(trade.row) for trade in originals]
    if in_ledger and not row["instrument"]:
        raise RowError("Its quantity cannot be compared with the ledger's. Give its instrument, or leave that blank.")
    if in_ledger:
        terms += terms_in_ledger(in_ledger, reporter.register.instrument(row["instrument"]))
    return terms


def _require_terms(row: ExportRow) -> None:
    if blank := [column for column in _TERMS if not row[column]]:
        raise RowError(f"A trade needs its {listing(blank, 'and')}.")


def _replaced(row: ExportRow) -> list[str]:
    return [name.strip() for name in row["replaces"].split("|") if name.strip()]


def _sharing(rows: list[ExportRow], canonical: Callable[[str], str]) -> dict[int, list[ExportRow]]:
    """By the id of each split, average and give-up, all that share an original with it, near or far."""
    groups: dict[int, list[ExportRow]] = {}
    by_name: dict[str, list[ExportRow]] = defaultdict(list)
    for row in rows:
        if row["event"] in REARRANGING:
            for name in _replaced(row):
                by_name[canonical(name)].append(row)
    for first in [sharing[0] for sharing in by_name.values()]:
        if id(first) not in groups:
            group = groups[id(first)] = [first]
            for member in group:
                for row in (one for name in _replaced(member) for one in by_name.pop(canonical(name), ())):
                    if id(row) not in groups:
                        groups[id(row)] = group
                        group.append(row)
    return groups


def _succeed(kept: Trade, trade: Trade, changes: Changes) -> None:
    """One UTI is one trade, which keeps its origin and its times."""
    trade.priors, trade.day = kept.priors, kept.day
    trade.row.facts |= {name: kept.row[name] for name in ("event", "cleared_at", "registered_at") if kept.row[name]}
    if kept in changes.new:
        del changes.new[kept]
        changes.new[trade] = None
    else:
        del changes.ended[kept]
        changes.restated[trade] = changes.restated.pop(kept, kept)


def _priors(row: ExportRow, originals: list[Trade], in_ledger: list[Report], reporter: Reporter) -> ByLeg:
    """Under SFTR the prior UTI is always that of the bilateral trade that was cleared."""
    if row["prior_uti"] or reporter.profile.trade_message.is_sft:
        earlier = (report.get("2.2") for report in in_ledger)
        return dict.fromkeys(UTI_COLUMNS, row["prior_uti"] or next(filter(None, earlier), ""))
    priors = dict(originals[0].utis) if len(originals) == 1 else {}
    for report in in_ledger:
        priors["house" if report.get("2.33") in (report.get("1.4"), report.get("1.9")) else "client"] = report.uti or ""
    return {"client": priors.get("house", "")} | priors


class TradeBook:
    def __init__(self) -> None:
        self._by_id: dict[str, Trade] = {}
        self._by_uti: dict[str, Trade] = {}
        self.in_ledger: dict[str, list[Report]] = {}
        """The ledger's open trades by UTI, one report a side."""
        self.refused: set[str] = set()
        """The trade_ids of rows that could not be used."""

    def find(self, name: str) -> Trade | None:
        """By its trade_id or its UTI."""
        return self._by_id.get(name) or self._by_uti.get(name)

    def only_in_ledger(self) -> list[Report]:
        return [one for uti, reports in self.in_ledger.items() if uti not in self._by_uti for one in reports]

    def take(self, rows: list[ExportRow], reporter: Reporter) -> Changes:
        changes = Changes()
        successors = Counter(name for row in rows for name in _replaced(row))
        groups = _sharing(rows, self._canonical)
        verdicts: dict[int, str] = {}
        for row in rows:
            taken = False
            with reporter.blaming(row):
                for _ in reporter.usable([row]):
                    row.facts.setdefault("event", "trade")
                    if group := groups.get(id(row)):
                        if id(group) not in verdicts:
                            verdicts[id(group)] = self._disagreement(group, reporter)
                        if verdicts[id(group)]:
                            raise RowError(verdicts[id(group)])
                    self._take(row, reporter, changes, whole=all(successors[name] == 1 for name in _replaced(row)))
                    taken = True
            if not taken:
                changes.refused.append(row)
                self.refused.add(row["trade_id"])
                for trade in map(self.find, _replaced(row)):
                    if trade and trade in changes.new:
                        trade.unread_change = row
        for new in [trade for trade in changes.restated if trade.ended_by]:
            # Restated and then ended on one day: only the end is news.
            old = changes.restated.pop(new)
            del changes.ended[new]
            changes.ended[old], old.ended_by = None, new.ended_by
        for report, _ in changes.ended_in_ledger:
            self.in_ledger.pop(report.uti or "", None)
        return changes

    def _canonical(self, name: str) -> str:
        trade = self.find(name)
        return trade.row["trade_id"] if trade else name

    def _disagreement(self, group: list[ExportRow], reporter: Reporter) -> str:
        """Blank if these rows add up to the trades that they replace. They stand or fall together."""
        kept = [row for row in group if not _only_ends(row)]
        if not kept and not any(row["quantity"] for row in group):
            return ""
        try:
            originals: dict[Trade, None] = {}
            in_ledger: list[Report] = []
            for row in group:
                if row.faults:
                    raise RowError(f"Row {row.number} replaces the same trade, and could not be used.")
                trades, reports = self._originals(row, reporter.day)
                originals |= dict.fromkeys(trades)
                in_ledger += reports
            for row in kept:
                _require_terms(row)
            if terms := _terms(originals, in_ledger if kept else [], (kept or group)[0], reporter):
                require_agreement(terms, group)
        except RowError as error:
            return str(error)
        return ""

    def touched_by(self, row: ExportRow) -> list[ExportRow]:
        """The row itself, and the rows of the trades that it names."""
        found = (self.find(name) for name in _replaced(row))
        return [row, *(trade.row for trade in found if trade)]

    def _take(self, row: ExportRow, reporter: Reporter, changes: Changes, *, whole: bool) -> None:
        originals, in_ledger = self._originals(row, reporter.day)
        if row["event"] in _ENDING and Decimal(row["quantity"] or 0):
            require_whole(row, _terms(originals, in_ledger, row, reporter))
        if in_ledger:
            gone = {one.uti for one in (*in_ledger, *(report for report, _ in changes.ended_in_ledger))}
            require_both_legs(in_ledger, (one for one in self.only_in_ledger() if one.uti not in gone))
        trade = None if _only_ends(row) else self._trade(row, originals, in_ledger, reporter, whole=whole)
        if in_ledger:
            ending = {id(report) for report, _ in changes.ended_in_ledger}
            changes.ended_in_ledger += [(report, row) for report in in_ledger if id(report) not in ending]
        for original in originals:
            if original.ended_by is None:
                original.ended_by, original.ended_on = row, reporter.day
                if original.day < reporter.day:
                    changes.ended[original] = None
        if trade is None:
            return
        kept = next((one for one in originals if set(one.utis.values()) & set(trade.utis.values())), None)
        if kept is None:
            changes.new[trade] = None
        else:
            _succeed(kept, trade, changes)
            if whole:
                self._by_id[kept.row["trade_id"]] = trade
        self._by_id[row["trade_id"]] = trade
        self._by_uti |= dict.fromkeys(trade.utis.values(), trade)

    def _originals(self, row: ExportRow, day: date) -> tuple[list[Trade], list[Report]]:
        if row["event"] in _NEEDS_ORIGINAL and not row["replaces"]:
            raise RowError(f"The event {quote(row['event'])} needs the trade that it `replaces`.")
        originals, in_ledger = [], []
        for name in _replaced(row):
            if trade := self.find(name):
                if (end := trade.ended_by) and (trade.ended_on != day or not _may_share(row, end)):
                    raise RowError(f"Trade {quote(name)} was already replaced in {end.file}, row {end.number}.")
                originals.append(trade)
            elif name in self.in_ledger:
                in_ledger += self.in_ledger[name]
            else:
                raise RowError(
                    f"It replaces {quote(name)}, which is no trade of a row above or an earlier day folder, and no "
                    "UTI that is open in the ledger. Correct it, or bring back that day's folder."
                )
        return originals, in_ledger

    def _trade(
        self, row: ExportRow, originals: list[Trade], in_ledger: list[Report], reporter: Reporter, *, whole: bool
    ) -> Trade:
        _require_terms(row)
        if (earlier := self._by_id.get(row["trade_id"])) and earlier not in originals:
            where = f"{earlier.row.file}, row {earlier.row.number}"
            raise RowError(f"The trade_id {quote(row['trade_id'])} was already used in {where}.")
        day_ends = datetime.combine(reporter.day, time.max, reporter.profile.file.house.timezone)
        if datetime.fromisoformat(row["cleared_at"]) > day_ends:
            raise RowError(f"Its cleared_at, {row['cleared_at']}, is after the day of its folder. Correct or move it.")
        register = reporter.register
        account, instrument = register.account(row["account"]), register.instrument(row["instrument"])
        utis = supplied_utis(row)
        if originals:
            first = originals[0]
            inherited = {name: first.row[name] for name in reporter.profile.file.method.inherited if first.row[name]}
            row.facts = inherited | row.facts
            same_day, same_member = first.day == reporter.day, first.account["member"] == account["member"]
            amended_on_t = row["event"] in _AMENDING and whole and len(originals) == 1 and same_day and same_member
            if amended_on_t or set(utis.values()) & set(first.utis.values()):
                utis = first.utis | utis
                if not same_day and any(first.account[role] != account[role] for role in ("member", "client")):
                    raise RowError("It keeps a UTI that was reported for other parties. Give it a new one.")
        elif in_ledger and "agreed_at" in reporter.profile.file.method.inherited:
            row.facts.setdefault("agreed_at", in_ledger[0].cells()[DATES[in_ledger[0].message.name].execution])
        priors = _priors(row, originals, in_ledger, reporter)
        first_day = date.min if in_ledger else min((one.first_day for one in originals), default=reporter.day)
        utis = reporter.utis("trade", account, (instrument, row), utis)
        for uti in utis.values():
            if (earlier := self._by_uti.get(uti)) and (earlier not in originals or earlier.ended_by):
                raise RowError(f"The UTI {quote(uti)} is that of {earlier.row.file}, row {earlier.row.number}.")
        return Trade(reporter.profile.file.regime, row, account, instrument, reporter.day, utis, priors, first_day)
