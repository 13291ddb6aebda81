"""Net positions by account and instrument, carried from day to day.

A position that may be wrong is never reported, and neither is an old position as a new one.
"""

from collections.abc import Iterable
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Literal

from submit.clearing.formulas import EXACT, RowError, plain
from submit.clearing.reporter import ByLeg, Reporter, Subject, supplied_utis
from submit.clearing.rows import MISSING, POSITION, Row
from submit.clearing.trades import Trade
from submit.model.report import Report
from submit.model.values import render_value
from submit.model.wording import quote

Key = tuple[str, str]
"""An account and an instrument."""


@dataclass(slots=True, eq=False)
class Position:
    account: Row
    instrument: Row
    utis: ByLeg = field(default_factory=dict)
    priors: ByLeg = field(default_factory=dict)
    state: Literal["unreported", "open", "terminated"] = "unreported"
    quantity: Decimal = Decimal(0)
    opened_at: str = ""
    price: str = ""
    doubt: str = ""
    """Why its quantity cannot be trusted."""
    # The rest is about the current day.
    opening: Decimal = Decimal(0)
    events: set[str] = field(default_factory=set)
    source: Row | None = None
    first_trade: str = ""

    @property
    def name(self) -> str:
        return f"The position of {self.account['account']} in {self.instrument['instrument']}"

    def move(self, change: Decimal, event: str, source: Row) -> None:
        self.quantity = EXACT.add(self.quantity, change)
        self.events.add(event)
        self.source = source


class PositionBook:
    def __init__(self) -> None:
        self._positions: dict[Key, Position] = {}
        self.in_ledger: dict[str, Report] = {}
        """The ledger's open positions by UTI, until each is matched with an account and an instrument."""
        self._reporter: Reporter
        self._rows: dict[Key, Row] = {}
        self._prices: dict[str, Row] = {}
        self._seen: set[Key] = set()

    def start(self, reporter: Reporter, rows: dict[Key, Row], prices: dict[str, Row]) -> None:
        self._reporter, self._rows, self._prices, self._seen = reporter, rows, prices, set()
        for key, position in list(self._positions.items()):
            if "" < position.instrument["expiry"] < reporter.day.isoformat():
                del self._positions[key]
            position.opening, position.events, position.source = position.quantity, set(), None
            position.first_trade = ""

    def find(self, account: Row, instrument: Row, row: Row | None = None) -> Position:
        key = (account["account"], instrument["instrument"])
        position = self._positions.setdefault(key, Position(account, instrument))
        if key not in self._seen:
            row = row or self._rows.get(key)
            self._identify(position, supplied_utis(row))
            self._seen.add(key)
            self._adopt(position, row)
        return position

    def _identify(self, position: Position, supplied: ByLeg) -> None:
        if any(position.utis.get(leg, uti) != uti for leg, uti in supplied.items()):
            if position.state == "open":
                position.doubt = f"it was opened under the UTI {' and '.join(position.utis.values())}, not this one"
                return
            position.state, position.utis, position.priors = "unreported", {}, {}
        known = position.utis | supplied
        position.utis = self._reporter.utis("position", position.account, [position.instrument], known)

    def _adopt(self, position: Position, row: Row | None) -> None:
        """Take the opening state from the ledger, or for want of any other from the export itself."""
        for leg, uti in position.utis.items():
            if report := self.in_ledger.pop(uti, None):
                holder = position.account["member" if leg == "house" else "client"]
                buys = report.get("1.17") == "BYER" or report.get("1.18") == "MAKE"
                quantity = EXACT.divide(report.get("2.60") or Decimal(0), _size(position.instrument))
                position.opening = position.quantity = quantity if buys == (report.get("1.4") == holder) else -quantity
                position.opened_at, position.price = render_value(report.get("2.42")), report.cells().get("2.48", "")
                position.priors[leg] = report.get("2.3") or ""
                position.state, position.doubt = "open", ""
        if position.state == "unreported" and row and "" < row["opened_at"][:10] < self._reporter.day.isoformat():
            position.state, position.opened_at, position.price = "open", row["opened_at"], row["opening_price"]
            position.events.add("carried")

    def book(self, trade: Trade, source: Row, *, reverse: bool = False) -> Position:
        position = self.find(trade.account, trade.instrument)
        quantity = Decimal(trade.row["quantity"])
        event = "exercise" if trade.row["event"] == "exercise" else "trade"
        position.move(quantity if (trade.row["side"] == "buy") != reverse else quantity.copy_negate(), event, source)
        if not reverse:
            position.first_trade = min(position.first_trade or trade.row["cleared_at"], trade.row["cleared_at"])
        return position

    def distrust(self, row: Row, cause: Row) -> None:
        register = self._reporter.register
        try:
            position = self.find(register.account(row["account"]), register.instrument(row["instrument"]))
        except RowError:
            return  # there is no such position to be wrong
        position.doubt, position.source = f"{cause.file}, row {cause.number}, could not be used", cause

    def adjust(self, action: Row) -> None:
        """A corporate action, before the day's trades. Only a new ISIN gives a new UTI."""
        register = self._reporter.register
        old, new = register.instrument(action["instrument"]), register.instrument(action["new_instrument"])
        same_isin = old["isin"] == new["isin"]
        for name, account in register.accounts.items():
            old_key, new_key = (name, old["instrument"]), (name, new["instrument"])
            if not any(key in known for key in (old_key, new_key) for known in (self._positions, self._rows)):
                continue
            before = self.find(account, old, self._rows.get(new_key) if same_isin else None)
            if before.state != "open":
                continue
            quantity = EXACT.multiply(before.quantity, Decimal(action["ratio"] or 1))
            if same_isin:
                self._positions[new_key] = after = self._positions.pop(old_key)
                after.instrument = new
                self._seen.add(new_key)
            else:
                before.events.add("superseded")
                before.move(-before.quantity, "corporate-action", action)
                if not quantity:
                    continue
                after = self.find(account, new)
                after.priors, after.doubt, quantity = dict(before.utis), before.doubt, after.quantity + quantity
            after.move(quantity - after.quantity, "corporate-action", action)

    def report(self) -> list[Subject]:
        """Report the day's changes, and give back the positions that are to be valued."""
        reporter, to_value = self._reporter, []
        for (account, instrument), row in self._rows.items():
            with reporter.blaming(row):
                self.find(reporter.register.account(account), reporter.register.instrument(instrument))
        self._refuse_shared_utis()
        for key, position in self._positions.items():
            row = self._rows.get(key)
            source = row or position.source or position.account
            doubt = position.doubt or self._disagreement(position, row)
            with reporter.blaming(source):
                actions = self._advance(position)
                subject = self._subject(position, row, source)
                if doubt and reporter.sides(position.account):
                    reporter.note(source.finding(POSITION, f"{position.name} is not reported: {doubt}."))
                    subject.facts.pop("quantity")
                elif actions:
                    self._report(position, actions, subject)
                if position.state == "open" or (doubt and row):
                    to_value.append(subject)
        return to_value

    def _refuse_shared_utis(self) -> None:
        owners: dict[str, Position] = {}
        for position in self._positions.values():
            for uti in position.utis.values() if position.state == "open" or position.events else ():
                if (first := owners.setdefault(uti, position)) is not position:
                    position.doubt = f"its UTI {quote(uti)} is also that of {first.name[0].lower()}{first.name[1:]}"

    def _disagreement(self, position: Position, row: Row | None) -> str:
        stated = row["net_quantity"] if row else ""
        if "carried" in position.events:
            position.events.remove("carried")
            if not stated:
                position.doubt = "it was opened before the first day that is known, and has no net_quantity"
                return position.doubt
            position.opening, position.quantity = Decimal(stated) - position.quantity, Decimal(stated)
        if not stated or Decimal(stated) == position.quantity:
            return ""
        if position.state == "unreported":
            position.doubt = (
                f"its net_quantity of {stated} on {self._reporter.day} is not the {plain(position.quantity)} that its "
                "trades give, so it is older than the ledger and the day folders. Give its opened_at and opening_price"
            )
            return position.doubt
        return f"its net_quantity is {stated}, but the opening position and the trades give {plain(position.quantity)}"

    def _advance(self, position: Position) -> list[str]:
        """The day's action types. The state moves on even if they are withheld: a day can be run again."""
        method, today = self._reporter.profile.file.method, self._reporter.day.isoformat()
        actions = []
        if position.state == "unreported" and position.events:
            at_first_trade = method.position_time == "first-trade" and position.first_trade
            position.opened_at = at_first_trade or self._reporter.close
            position.price = self._settlement_price(position)
            actions = ["NEWT"]
        elif position.state == "terminated" and position.quantity:
            actions = ["REVI"]
        elif position.state == "open" and (
            position.quantity != position.opening or "corporate-action" in position.events
        ):
            actions = ["MODI"]
        if actions:
            position.state = "open"
            ends = method.flat_position == "terminate" or "superseded" in position.events
            # Nothing can be terminated early on the day that it expires.
            if ends and not position.quantity and position.instrument["expiry"] != today:
                position.state = "terminated"
                actions = [*(action for action in actions if action == "NEWT"), "TERM"]
        return actions

    def _settlement_price(self, position: Position) -> str:
        price = self._prices.get(position.instrument["instrument"])
        return price["settlement_price"] if price else ""

    def _subject(self, position: Position, row: Row | None, source: Row) -> Subject:
        events = position.events - {"superseded"}
        facts = {
            "level": "position",
            "event": "corporate-action"
            if "corporate-action" in events
            else "several"
            if len(events) != 1
            else min(events),
            # A flat position counts as sold, which makes the clearing house its buyer.
            "side": "buy" if position.quantity > 0 else "sell",
            "quantity": plain(position.quantity.copy_abs()),
            "price": position.price,
            "opened_at": position.opened_at,
        }
        price = self._prices.get(position.instrument["instrument"])
        rows = [position.instrument, *([price] if price else []), row or Row(source.file, source.number, {})]
        return Subject(position.account, rows, facts, {"uti": position.utis, "prior_uti": position.priors})

    def _report(self, position: Position, actions: Iterable[str], subject: Subject) -> None:
        if not position.price or (position.quantity and not self._settlement_price(position)):
            if self._reporter.sides(position.account):
                lacking = "settlement_price among the day's prices" if not self._settlement_price(position) else "price"
                message = f"{position.name} is not reported: it has no {lacking}. Add it, and run the day again."
                self._reporter.note(subject.rows[-1].finding(MISSING, message))
            return
        for action in actions:
            if action == "TERM" and "superseded" not in position.events:
                subject.facts["event"] = "flat"
            self._reporter.report(action, subject)


def _size(instrument: Row) -> Decimal:
    if not instrument["size"]:
        raise RowError(f"The instrument {quote(instrument['instrument'])} has no size.")
    return Decimal(instrument["size"])
