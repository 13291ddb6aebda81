"""One account's net position in one instrument, and the action types that a day's changes call for."""

from dataclasses import dataclass, field
from decimal import Decimal
from itertools import count
from typing import Literal

from submit.book.events import events_between
from submit.catalogue import Message
from submit.clearing.premiums import Premiums
from submit.clearing.profile_file import Method
from submit.clearing.reporter import ByLeg
from submit.clearing.rows import ExportRow
from submit.model.report import Report
from submit.model.trade_state import State
from submit.support.wording import quote
from submit.tables.language.formulas import EXACT, Facts, RowError, plain

CORPORATE_ACTION = "corporate-action"
_STATUS: dict[str, State | None] = {"unreported": None, "open": "outstanding", "terminated": "terminated"}


@dataclass(slots=True)
class Today:
    opening: Decimal = Decimal(0)
    events: set[str] = field(default_factory=set)
    source: ExportRow | None = None
    """The last row that moved the position."""
    first_trade: str = ""
    adjustments: list[ExportRow] = field(default_factory=list)
    """The rows of its corporate actions."""
    carried_in: bool = False
    """It is known from the day's export alone, so its opening quantity is still to be worked out."""
    drift: Decimal = Decimal(0)
    """By how much the day folders opened it above the ledger, as when a report is held or a folder is missing."""
    opening_premium: Decimal | None = None
    mistaken: bool = False
    """A trade that it once had is cancelled or amended, so a termination may have been a mistake."""
    behind_a_failure: bool = False
    """Its last MODI is held or rejected. Once that is repaired, the ledger's opening quantity is another."""
    predecessor: "Position | None" = None
    """As it stood open at zero, before the export gave it another UTI."""


@dataclass(slots=True, eq=False)
class Position:
    account: ExportRow
    instrument: ExportRow
    utis: ByLeg = field(default_factory=dict)
    priors: ByLeg = field(default_factory=dict)
    state: Literal["unreported", "open", "terminated"] = "unreported"
    quantity: Decimal = Decimal(0)
    opened_at: str = ""
    price: str = ""
    successor: str = ""
    """The instrument with another ISIN to which a corporate action has moved it."""
    doubt: str = ""
    """Why it cannot be trusted, on this day or any later."""
    premiums: Premiums = field(default_factory=Premiums)
    spent: set[str] = field(default_factory=set)
    """The UTIs of its earlier lives."""
    unconfirmed: bool = False
    """Only the ledger gives its quantity. That is in units, by a contract size that may have been edited since."""
    reported: dict[str, Report] = field(default_factory=dict)
    """By leg, as the ledger has it, until it next changes."""
    today: Today = field(default_factory=Today)

    @property
    def name(self) -> str:
        return f"{self.account['account']}'s position in {self.instrument['instrument']}"

    @property
    def expiry(self) -> str:
        return self.instrument.given("2.44", "expiry")

    @property
    def is_option(self) -> bool:
        return bool(self.instrument.given("2.132", "option_type"))

    @property
    def premium(self) -> Decimal | None:
        return self.premiums.of(self.quantity) if self.is_option else None

    @property
    def reused(self) -> str:
        """A UTI that it has, though an earlier life ended under it."""
        return min(self.spent.intersection(self.utis.values()), default="")

    def next_uti(self, leg: str) -> str:
        """That of its first life, and three digits that count the later ones."""
        uti = self.utis[leg]
        first = uti[:-3] if uti[:-3] in self.spent else uti
        return next(later for life in count(1) if (later := f"{first}{life:03}") not in {uti, *self.spent})

    def move(self, change: Decimal, event: str, source: ExportRow) -> None:
        self.quantity = EXACT.add(self.quantity, change)
        self.today.events.add(event)
        self.today.source = source
        if event == CORPORATE_ACTION:
            self.today.adjustments.append(ExportRow(source.file, source.number, {}, source.supplied))

    def adopt(self, report: Report, leg: str) -> None:
        """Open as either side of that leg last reported it."""
        if report.get("2.45"):
            self._adopt_terminated(report.cells(), leg)
            return
        if not self.instrument["size"]:
            raise RowError(f"The instrument {quote(self.instrument['instrument'])} has no size.")
        cells = report.cells()
        quantity = EXACT.divide(Decimal(cells.get("2.60", 0)), Decimal(self.instrument["size"]))
        buys = cells.get("1.17") == "BYER" or cells.get("1.18") == "MAKE"
        by_holder = cells.get("1.4") == self.account["member" if leg == "house" else "client"]
        quantity = quantity if buys == by_holder else -quantity
        if self.state == "open" and not self.doubt and self.opened_at == cells.get("2.42"):
            self.today.drift += self.quantity - quantity
        else:
            self.unconfirmed = quantity not in (0, self.quantity)
        if self.is_option and (self.opened_at != cells.get("2.42") or self.premiums.of(quantity) is None):
            # Beside a price, the premium was worked out from that price, and is not what was paid.
            self.premiums.restart(quantity, None if "2.48" in cells else report.get("2.139"))
        self.today.opening = self.quantity = quantity
        self.today.opening_premium = self.premium
        self._adopt_origin(cells, leg)
        self.state, self.doubt, self.reported[leg] = "open", "", report

    def _adopt_terminated(self, cells: Facts, leg: str) -> None:
        if self.quantity and not self.doubt and cells.get("2.42", "") <= self.opened_at:
            self.doubt = (
                f"the ledger has it as terminated on {cells['2.45']}, but the day folders open it again. "
                "Run the day on which it reopened, and send that first"
            )
        elif self.state != "terminated" or self.doubt:
            self.today.opening = self.quantity = Decimal(0)
            self.state, self.doubt = "terminated", ""
        self._adopt_origin(cells, leg)

    def _adopt_origin(self, cells: Facts, leg: str) -> None:
        self.opened_at, self.price = cells.get("2.42", ""), cells.get("2.48") or cells.get("2.130", "")
        self.priors[leg] = cells.get("2.3", "")

    def reconcile(self, row: ExportRow | None, method: Method) -> str:
        """Why it cannot be reported today, given what the export says of it. Blank if it can."""
        stated = Decimal(row["net_quantity"]) if row and row["net_quantity"] else None
        if self.today.drift and stated is None:
            self.doubt = (
                f"it opens at {plain(self.today.opening)} in the ledger, but at "
                f"{plain(self.today.opening + self.today.drift)} by the day folders. Run the earlier days again, or "
                "give its net_quantity"
            )
        if self.doubt or row is None:
            return self.doubt
        if stated == self.quantity + self.today.drift:
            self.quantity += self.today.drift
        if self.today.carried_in and stated is not None:
            self.today.opening, self.quantity = stated - self.quantity, stated
        agrees = stated is None or stated == self.quantity
        self.unconfirmed &= stated != self.quantity
        ended_before = stated == 0 and method.flat_position == "terminate"
        unexplained = self.state == "unreported" and not (agrees and (self.today.events or ended_before))
        if unexplained or (self.today.carried_in and stated is None):
            self.doubt = (
                f"{row.file} has it, but neither the ledger nor the trades in the day folders open it with that "
                "quantity. If it is older than they are, give its net_quantity, opened_at and opening_price there"
            )
        elif not agrees:
            return f"its net_quantity is {stated}, but its opening quantity and the trades give {plain(self.quantity)}"
        return self.doubt

    def advance(self, message: Message, method: Method, day: str, close: str, settlement_price: str) -> list[str]:
        """The day's action types. The state moves on even if they are withheld: a day can be run again."""
        today = self.today
        repriced = bool(today.events) and today.opening_premium not in (None, self.premium)
        moved = self.quantity != today.opening or CORPORATE_ACTION in today.events or repriced
        moved |= today.behind_a_failure and bool(today.events)
        if not {"unreported": today.events, "terminated": self.quantity, "open": moved}[self.state]:
            return []
        if self.state == "unreported":
            self.opened_at = (today.first_trade if method.position_time == "first-trade" else "") or close
            self.price = settlement_price
        before, flat = (
            _STATUS[self.state],
            not self.quantity and (method.flat_position == "terminate" or self.successor),
        )
        if flat and self.expiry != day:  # nothing can be terminated early on the day that it expires
            self.state = "terminated"
            return events_between(message, before, "terminated")
        self.state = "open"
        return events_between(message, before, "outstanding", ["terms"])

    def facts(self, action: str) -> Facts:
        events = self.today.events
        if action == "TERM":
            event = CORPORATE_ACTION if self.successor else "flat"
        elif CORPORATE_ACTION in events:
            event = CORPORATE_ACTION
        else:
            event = min(events) if len(events) == 1 else "several"
        return {
            "level": "position",
            "event": event,
            # A flat position counts as sold, which makes the clearing house its buyer.
            "side": "buy" if self.quantity > 0 else "sell",
            "quantity": plain(self.quantity.copy_abs()),
            "price": self.price,
            "opened_at": self.opened_at,
        }
