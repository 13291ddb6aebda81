"""The positions of all accounts, carried from day to day.

A position that may be wrong is never reported, and neither is an old position as a new one.
"""

import contextlib
from dataclasses import replace
from decimal import Decimal

from submit.clearing.position import CORPORATE_ACTION, Position, Today
from submit.clearing.premiums import Premiums
from submit.clearing.reporter import ByLeg, Reporter, Subject, supplied_utis
from submit.clearing.rows import MISSING, POSITION, ExportRow
from submit.clearing.standing_terms import note_unreported_terms
from submit.clearing.trades import Trade
from submit.model.report import Report
from submit.support.wording import quote
from submit.tables.language.formulas import EXACT, RowError, plain

Key = tuple[str, str]
"""An account and an instrument."""


class PositionDay:
    """One day's work on the positions, which it changes in place."""

    def __init__(
        self,
        positions: dict[Key, Position],
        in_ledger: dict[str, list[Report]],
        rows: dict[Key, ExportRow],
        prices: dict[str, ExportRow],
        reporter: Reporter,
    ) -> None:
        """`in_ledger` holds the ledger's positions by UTI, until each is matched with an account's."""
        self._positions, self._in_ledger = positions, in_ledger
        self._rows, self._prices, self._reporter = rows, prices, reporter
        self._day = reporter.day.isoformat()
        self._seen: set[Key] = set()
        for key, position in list(positions.items()):
            position.today = Today(position.quantity, opening_premium=position.premium)
            if (position.expiry or self._day) < self._day:
                del positions[key]

    def _find(self, account: ExportRow, instrument: ExportRow, row: ExportRow | None = None) -> Position:
        key = (account["account"], instrument["instrument"])
        position = self._positions.get(key) or Position(account, instrument)
        if key not in self._seen:
            row = row or self._rows.get(key)
            self._identify(position, supplied_utis(row))
            self._open(position, row)
            self._positions[key] = position
            self._seen.add(key)
        return position

    def _named(self, account: str, instrument: str) -> Position:
        register = self._reporter.register
        return self._find(register.account(account), register.instrument(instrument))

    def _identify(self, position: Position, supplied: ByLeg) -> None:
        if any(position.utis.get(leg, uti) != uti for leg, uti in supplied.items()):
            self._adopt(position)
        if any(position.utis.get(leg, uti) != uti for leg, uti in supplied.items()):
            if position.state == "open" and position.quantity:
                position.doubt = f"it was opened under another UTI, {' or '.join(position.utis.values())}"
                return
            if position.state == "open":
                position.today.predecessor = replace(position, today=Today())
            if position.state == "unreported":
                position.utis = {}
            else:
                self._renew(position, supplied)
        known = position.utis | supplied
        position.utis = self._reporter.utis("position", position.account, [position.instrument], known)

    def _renew(self, position: Position, supplied: ByLeg) -> None:
        """A position that has ended can only be followed by a new one, with a new UTI on each leg."""
        position.spent |= set(position.utis.values())
        ours = [leg for leg in position.utis if self._reporter.register.generates_uti(position.account, leg)]
        position.utis = position.utis | {leg: position.next_uti(leg) for leg in ours} | supplied
        position.state, position.priors, position.premiums = "unreported", {}, Premiums()
        if used := position.reused:
            position.doubt = (
                f"it ended under the UTI {quote(used)}, and a revival is only for mistakes. "
                "Give its new uti, and client_uti if it has one, in the positions"
            )

    def _adopt(self, position: Position) -> None:
        """Take the ledger's state of its latest life."""
        for leg in position.utis:
            while reports := self._in_ledger.pop(position.utis[leg], None):
                position.adopt(reports[0], leg)
                if reports[0].get("2.45") and (later := position.next_uti(leg)) in self._in_ledger:
                    position.spent.add(position.utis[leg])
                    position.utis[leg] = later

    def _reopen(self, position: Position) -> None:
        if position.state == "terminated" and not position.successor and not position.today.mistaken:
            key = (position.account["account"], position.instrument["instrument"])
            self._renew(position, supplied_utis(self._rows.get(key)))

    def _open(self, position: Position, row: ExportRow | None) -> None:
        """Take the opening state from the ledger, or for want of any other from the export itself."""
        self._adopt(position)
        if position.state == "unreported" and row and "" < row["opened_at"][:10] < self._day:
            position.state, position.opened_at, position.price = "open", row["opened_at"], row["opening_price"]
            position.today.carried_in = True

    def book(self, trade: Trade, source: ExportRow, *, reverse: bool = False) -> Position:
        position = self._find(trade.account, trade.instrument)
        quantity, cleared_at = Decimal(trade.row["quantity"]), trade.row["cleared_at"]
        event = "exercise" if trade.row["event"] == "exercise" else "trade"
        change = quantity if (trade.row["side"] == "buy") != reverse else quantity.copy_negate()
        position.today.mistaken |= reverse and source["event"] in ("trade", "amendment", "cancel")
        self._reopen(position)
        position.move(change, event, source)
        if position.is_option and reverse:
            position.premiums.remove(trade, change)
        elif position.is_option:
            position.premiums.lots[trade] = (change, self._premium(trade))
        if position.successor:
            position.doubt = (
                f"{source.file}, row {source.number}, changes it after a corporate action has moved it. "
                f"Give the change as a trade in {position.successor}"
            )
        if not reverse:
            position.today.first_trade = min(position.today.first_trade or cleared_at, cleared_at)
        return position

    def _premium(self, trade: Trade) -> Decimal | None:
        """As the trade's own report has it."""
        reporter = self._reporter
        with contextlib.suppress(RowError):  # which that report names
            for side in reporter.sides(trade.account):
                paid = reporter.cells(reporter.profile.trade_message, "POSC", trade.subject(), side).get("2.139")
                return Decimal(paid) if paid else None
        return None

    def distrust(self, row: ExportRow, cause: ExportRow) -> None:
        with contextlib.suppress(RowError):  # then there is no such position to be wrong
            position = self._named(row["account"], row["instrument"])
            position.doubt, position.today.source = f"{cause.file}, row {cause.number}, could not be used", cause

    def adjust(self, action: ExportRow) -> None:
        """A corporate action, before the day's trades. Only a new ISIN gives a new UTI."""
        register = self._reporter.register
        old, new = register.instrument(action["instrument"]), register.instrument(action["new_instrument"])
        same_isin = old.given("2.7", "isin") == new.given("2.7", "isin")
        for name, account in register.accounts.items():
            old_key, new_key = (name, old["instrument"]), (name, new["instrument"])
            if not any(key in known for key in (old_key, new_key) for known in (self._positions, self._rows)):
                continue
            before = self._find(account, old, self._rows.get(new_key) if same_isin else None)
            if before.state == "terminated":
                continue
            if before.state == "unreported" or before.today.carried_in:  # nothing is known that could be adjusted
                del self._positions[old_key]
                self._seen.discard(old_key)
                continue
            ratio = Decimal(action["ratio"] or 1)
            quantity, premium = EXACT.multiply(before.quantity, ratio), before.premium
            before.premiums = before.premiums.adjusted(ratio)
            before.move(-before.quantity, CORPORATE_ACTION, action)
            if same_isin:
                self._positions[new_key] = self._positions.pop(old_key)
                self._seen = self._seen - {old_key} | {new_key}
                before.instrument, before.quantity = new, quantity
                continue
            before.successor = new["instrument"]
            if quantity:
                after = self._find(account, new)
                after.successor = ""
                self._reopen(after)
                after.priors, after.doubt = dict(before.utis), before.doubt or after.doubt
                after.premiums.lots[object()] = (quantity, premium)
                after.move(quantity, CORPORATE_ACTION, action)

    def report(self) -> list[Subject]:
        """Report the day's changes, and give back the positions that are to be valued."""
        for key in [*self._positions, *self._rows]:
            with self._reporter.blaming(self._rows.get(key) or self._positions[key].account):
                self._named(*key)
        self._refuse_shared_utis()
        to_value = []
        for key, position in self._positions.items():
            subject = self._close(position, self._rows.get(key))
            if subject and not position.reused and (position.state == "open" or (position.doubt and key in self._rows)):
                to_value.append(subject)
        return to_value

    def _refuse_shared_utis(self) -> None:
        owners: dict[str, Position] = {}
        for position in self._positions.values():
            for uti in position.utis.values() if position.state == "open" or position.today.events else ():
                if (first := owners.setdefault(uti, position)) is not position:
                    position.doubt = f"its UTI {quote(uti)} is also that of {first.name}"

    def _pass_over_expired(self, position: Position, row: ExportRow | None) -> None:
        """An export may go on listing a contract that is in delivery."""
        moved = position.today.source
        if (source := moved or row) and self._reporter.sides(position.account):
            message = f"{position.name} is not reported: its expiry, {position.expiry}, has passed."
            self._reporter.note(source.finding(POSITION, message, "error" if moved else "warning"))

    def _why_not_on_trust(self, position: Position) -> str:
        """Its opening quantity may be out of date, and the export does not give the closing one."""
        if missed := self._reporter.missed_day:
            return f"its trades of {missed} are not known. Run that day first, or give its net_quantity"
        if position.today.behind_a_failure:
            return "its last MODI is held or rejected. Repair that first, and run this day again"
        if position.unconfirmed and position.quantity:
            return "the folders that opened it are gone, so nothing confirms its new quantity. Give its net_quantity"
        return ""

    def _close(self, position: Position, row: ExportRow | None) -> Subject | None:
        """Its valuation's subject, unless we report for nobody on its account."""
        reporter, method = self._reporter, self._reporter.profile.file.method
        if "" < position.expiry < self._day:
            self._pass_over_expired(position, row)
            return None
        price = self._prices.get(position.instrument["instrument"])
        settlement_price = price["settlement_price"] if price else ""
        doubt = position.reconcile(row, method)
        position.today.behind_a_failure = any(uti in reporter.failed for uti in position.utis.values())
        if position.today.events and not (doubt or (row and row["net_quantity"])):
            doubt = self._why_not_on_trust(position)
        if row and row.faults:
            doubt = "its row could not be used"
        if row and not doubt and "2.139" in row.supplied:
            position.premiums.restart(position.quantity, Decimal(row.supplied["2.139"]))
        actions = position.advance(reporter.profile.trade_message, method, self._day, reporter.close, settlement_price)
        reported, position.reported = position.reported, {} if actions else position.reported
        if not reporter.live or not reporter.sides(position.account):
            return None
        named = position.today.source or position.account
        source = row or ExportRow(named.file, named.number, {})
        rows = [position.instrument, *([price] if price else []), *position.today.adjustments, source]
        by_leg = {"uti": position.utis, "prior_uti": position.priors}
        priced = position.is_option or (position.price and (settlement_price or not position.quantity))
        if (premium := position.premium) is not None:
            rows.insert(-1, ExportRow(source.file, source.number, {}, {"2.139": plain(round(premium, 5))}))
        elif position.is_option and set(actions) - {"TERM"}:
            doubt = doubt or (
                "neither the day folders nor the ledger tell the premium paid for its open contracts. "
                "Give that in a column 2.139 of the positions"
            )
        if doubt:
            reporter.note(source.finding(POSITION, f"{position.name} is not reported: {doubt}."))
        elif not priced and set(actions) - {"TERM"}:
            lacking = "price from its first day" if settlement_price else "settlement_price among the day's prices"
            message = f"{position.name} is not reported: it has no {lacking}. Add it, and run the day again."
            reporter.note(source.finding(MISSING, message))
        else:
            with reporter.blaming(source):
                if position.state == "open" and CORPORATE_ACTION not in position.today.events:
                    subject = Subject(position.account, rows, position.facts("MODI"), by_leg)
                    note_unreported_terms(reporter, subject, reported.values(), is_modified=bool(actions))
                if (old := position.today.predecessor) and "NEWT" in actions:
                    ended = {"uti": old.utis, "prior_uti": old.priors}
                    reporter.report("TERM", Subject(old.account, rows, old.facts("TERM"), ended))
                for action in actions:
                    reporter.report(action, Subject(position.account, rows, position.facts(action), by_leg))
        worthless = {} if doubt or position.quantity or source["market_value"] else {"market_value": "0"}
        return Subject(position.account, rows, position.facts("VALU") | worthless, by_leg)
