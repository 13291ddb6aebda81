"""What is kept of a trade from report to report, and the checks that read it."""

import math
from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from submit.model.doubt import Limits
from submit.model.report import Report
from submit.rules.doubts.declaring import declare
from submit.rules.doubts.money import NOT_AVAILABLE, apart, figure, in_euros, money
from submit.rules.doubts.sketch import Sketch

VALUATION = declare("VALUATION", "A valuation is larger than its trade's notional can explain, or absurd in itself.")
JUMP = declare("JUMP", "A valuation has moved many times over since the last ones, and by much of the notional.")
FROZEN = declare("FROZEN", "A valuation, variation margin or the value of collateral has been the same for days.")
ZERO = declare("ZERO", "A valuation has been zero for days, or margin is zero although its category says it is given.")
STALE = declare("STALE", "The latest valuation or margin of a trade is days older than most of those sent with it.")
DELTA = declare("DELTA", "A call has a negative delta, or a put a positive one.")
COVER = declare("COVER", "An SFT's own collateral is worth far more or far less than the loan.")
SIGN = declare("SIGN", "Or collateral has the sign of the other side: it is negative if given, and positive if taken.")

_VOLATILE = ("EQUI", "COMM")
_WITH_INITIAL_MARGIN = ("FLCL", "OWC1", "OWC2", "OWP1", "OWP2")


class Run(NamedTuple):
    """A figure that is reported daily. Days are ordinals."""

    day: int = 0
    figure: str = ""
    days: int = 0
    """On how many days running it has been this."""
    day_before: int = 0
    figure_before: str = ""
    days_before: int = 0
    older: str = ""

    def then(self, day: int, new: str) -> "Run":
        """A second figure for one day takes the place of the first."""
        if day == self.day:
            days = self.days_before + 1 if new == self.figure_before else 1
            return self._replace(figure=new, days=days)
        days = self.days + 1 if new == self.figure else 1
        return Run(day, new, days, self.day, self.figure, self.days, self.figure_before)


_NO_RUN = Run()


class Trace(NamedTuple):
    """This is stored as a JSON array, so add to it only at the end."""

    size: str = ""
    currency: str = ""
    nature: str = ""
    stated_on: int = 0
    values: Run | None = None
    collateral: Run | None = None


class Reason(NamedTuple):
    code: str
    field: str
    text: str
    value: str


def _plain(amount: str) -> str:
    return amount.rstrip("0").rstrip(".") if "." in amount else amount


def follow(trace: Trace, event: Report, sketch: Sketch, day: int, limits: Limits) -> tuple[Trace, list[Reason]]:
    """The trace after this report, and what is doubtful. A back-dated report is judged, and leaves no trace."""
    size, currency, nature, stated_on, values, collateral = trace
    if sketch.keys:
        if values and size and sketch.size and apart(Decimal(size), Decimal(sketch.size), Decimal("1.5")):
            values = None  # the valuations of another size are no guide
        size, currency, nature = sketch.size, sketch.currency, sketch.nature
    reasons: list[Reason] = []
    message, is_current = event.message, bool(sketch.keys) or day >= stated_on
    now = Trace(size, currency, nature) if sketch.keys and (sketch.value or sketch.collateral) else trace
    if sketch.value:
        run = (values or _NO_RUN).then(day, f"{_plain(sketch.value)} {sketch.value_currency}")
        is_latest = not values or day >= values.day
        values = run if is_latest else values
        check = _valuation if message.is_derivative else _market_value
        reasons += check(now if is_current else Trace(), event, sketch, run if is_latest else _NO_RUN, limits)
    if sketch.collateral:
        run = (collateral or _NO_RUN).then(day, sketch.collateral)
        is_latest = not collateral or day >= collateral.day
        collateral = run if is_latest else collateral
        if message.is_sft and is_current and event.uti:
            worth = values.figure.split() if values and nature.startswith("SLEB") else []
            reasons += _cover(Trace(worth[0], worth[1], nature) if worth[1:] else now, sketch, limits)
        if is_latest:
            reasons += _unmoved(event, sketch, run, limits)
    if sketch.keys and day >= stated_on:
        return Trace(size, currency, nature, day, values, collateral), reasons
    return Trace(*trace[:4], values, collateral), reasons


def _share_of_size(amount: Decimal, currency: str, trace: Trace) -> Decimal | None:
    """In per cent. Across currencies it is rough, so it errs on the low side."""
    size = Decimal(trace.size or 0)
    if currency == trace.currency:
        return abs(amount) * 100 / size if size else None
    one, other = in_euros(amount, currency), in_euros(size, trace.currency)
    return one * 70 / other if one is not None and other else None


def _valuation(trace: Trace, event: Report, sketch: Sketch, run: Run, limits: Limits) -> Iterator[Reason]:
    amount, currency = event.values["2.21"], sketch.value_currency
    asset_class, _, option, cleared = trace.nature.split() or ("", "", "-", "")
    delta = event.values.get("2.25")
    if delta and option == ("PUTO" if delta > 0 else "CALL") and " SWPT " not in trace.nature:
        wanted = "a put's is negative" if delta > 0 else "a call's is positive"
        yield Reason(DELTA, "2.25", f"The delta is {delta:f}, but {wanted}, whichever side reports it.", str(delta))
    slack = 5 if asset_class in _VOLATILE else 1
    share = _share_of_size(amount, currency, trace)
    if share is not None and share > limits.valuation_percent * slack:
        text = f"The valuation is {money(amount, currency)}, on a notional of {_size(trace)}."
        yield Reason(VALUATION, "2.21", text, sketch.value)
    elif share is None and abs(amount) < NOT_AVAILABLE and (in_euros(amount, currency) or 0) > limits.largest_amount:
        yield Reason(VALUATION, "2.21", f"The valuation is {money(amount, currency)}. Check its unit.", sketch.value)
    elif run.days >= limits.frozen_days:
        # Nothing is left of a closed position or a worthless option, and a cleared contract may be settled daily.
        is_moot = trace.size and not Decimal(trace.size)
        if amount and (option == "-" or abs(amount) >= 100):
            yield _frozen("2.21", "The valuation", money(amount, currency), run)
        elif not (amount or is_moot or option != "-" or cleared == "Y" or event.values.get("2.24") == "CCPV"):
            yield Reason(ZERO, "2.21", f"The valuation has been zero on {run.days} days running.", "0")
    elif run.days == 1 and run.figure_before and trace.size != "0":
        yield from _jump(trace, "2.21", amount, currency, run, limits.jump_percent * slack)


def _jump(trace: Trace, key: str, amount: Decimal, currency: str, run: Run, percent: Decimal) -> Iterator[Reason]:
    """A return to the figure before the last is no second jump."""
    for earlier in filter(None, (run.figure_before, run.older)):
        text, _, its_currency = earlier.partition(" ")
        before = Decimal(text)
        is_many_times = apart(amount, before, 5)
        if its_currency != currency or not (is_many_times or amount * before < 0):
            return
        share = _share_of_size(amount - before, currency, trace)
        if share is None:
            if not (before and apart(amount, before, 500) and (in_euros(amount - before, currency) or 0) > 10**6):
                return
        elif share <= percent * (1 if is_many_times else 2) * math.isqrt(max(run.day - run.day_before, 1)):
            return
    last = money(Decimal(run.figure_before.partition(" ")[0]), currency)
    on_size = f", on a notional of {_size(trace)}" if trace.size else ""
    yield Reason(JUMP, key, f"The valuation has gone from {last} to {money(amount, currency)}{on_size}.", str(amount))


def _market_value(trace: Trace, event: Report, sketch: Sketch, run: Run, limits: Limits) -> Iterator[Reason]:
    amount, currency = Decimal(sketch.value), sketch.value_currency
    share = _share_of_size(amount, currency, trace)
    if share is not None and not sketch.keys and not 10 <= share <= 5 * limits.valuation_percent:
        text = f"The market value is {money(amount, currency)}, but the loan was worth {_size(trace)}."
        yield Reason(VALUATION, "2.57", text, sketch.value)
    elif amount and run.days >= limits.frozen_days * 2:  # a bond may not trade for a week
        yield _frozen("2.57", "The market value", money(amount, currency), run)


def _cover(trace: Trace, sketch: Sketch, limits: Limits) -> Iterator[Reason]:
    kind, side, basis = trace.nature.split() or ("", "", "")
    amount, currency = Decimal(sketch.collateral), sketch.collateral_currency
    key = "2.88" if sketch.moves else "2.76"
    if basis != "own" or not amount:
        return
    if side == ("TAKE" if amount < 0 else "GIVE"):
        wanted = "takes it, which is positive" if amount < 0 else "gives it, which is negative"
        text = f"The collateral is {_worth(sketch)}, but this side ({side}) {wanted}."
        yield Reason(SIGN, key, text, f"{side} {amount < 0}")
    size, factor = Decimal(trace.size or 0), limits.cover_factor
    if currency != trace.currency:
        amount, size = (
            in_euros(amount, currency.lstrip("~")) or Decimal(0),
            in_euros(size, trace.currency) or Decimal(0),
        )
        factor *= Decimal("1.5")
    if kind != "MGLD" and amount and size and apart(amount, size, factor):
        text = f"The collateral is worth {_worth(sketch)}, for a loan of {_size(trace)}."
        yield Reason(COVER, key, text, sketch.collateral)


def _worth(sketch: Sketch) -> str:
    return money(Decimal(sketch.collateral), sketch.collateral_currency.replace("~", "about "))


def _unmoved(event: Report, sketch: Sketch, run: Run, limits: Limits) -> Iterator[Reason]:
    if event.message.is_derivative_margin and sketch.collateral == "0 0 0 0" and sketch.nature not in ("", "UNCL"):
        # A portfolio's last report is zero too, and so is variation margin until the first call.
        is_first = not run.figure_before and sketch.nature in _WITH_INITIAL_MARGIN
        if is_first or run.days >= limits.frozen_days:
            days = f" on {run.days} days running" if run.days > 1 else ""
            yield Reason(ZERO, "3.11", f"The category is {sketch.nature}, but all margin is zero{days}.", sketch.nature)
    elif sketch.moves and run.days >= limits.frozen_collateral_days:
        if event.message.is_sft:
            yield _frozen("2.88", "The value of the collateral", figure(Decimal(sketch.collateral)), run)
        else:
            posted, collected = map(Decimal, sketch.collateral.split()[:2])
            keys = ("3.15", "3.23") if event.message.of_derivatives else ("3.10", "3.14")
            yield _frozen(keys[not posted], "Variation margin", figure(posted or collected), run)


def _frozen(key: str, what: str, amount: str, run: Run) -> Reason:
    return Reason(FROZEN, key, f"{what} has been {amount} on {run.days} days running. Check its source.", run.figure)


def _size(trace: Trace) -> str:
    return money(Decimal(trace.size), trace.currency)
