"""Two sides of one trade, where we report both."""

from collections.abc import Iterator
from datetime import datetime
from decimal import Decimal
from typing import NamedTuple

from submit.catalogue import Message
from submit.model.doubt import Limits
from submit.rules.doubts.declaring import declare
from submit.rules.doubts.money import apart, money
from submit.rules.doubts.sketch import LEG_1, LEG_2, SEPARATOR
from submit.rules.doubts.traces import Reason, Run

MIRROR = declare(
    "MIRROR",
    "We report both sides of a trade, and they differ in a field that repositories reconcile, have the same "
    "direction, or have valuations that are not opposite. Legs are paired by their direction.",
)
_OTHER_LEG = dict(zip(LEG_1 + LEG_2, LEG_2 + LEG_1, strict=True))
_CLOSE = Decimal("1.000005")
"""Repositories let amounts differ by 0.0005%, and times by an hour."""
_HOUR = 3600


class Side(NamedTuple):
    """One side's latest terms."""

    keys: str
    terms: str
    day: int
    action: str | None
    file: str


def differences(message: Message, ours: Side, theirs: Side, other_party: str) -> Iterator[Reason]:
    mine, other = (dict(zip(one.keys.split(), one.terms.split(SEPARATOR), strict=False)) for one in (ours, theirs))
    directions = ("1.17", "1.18", "1.19") if message.is_derivative else ("1.9",)
    if message.is_derivative and "1.18" in mine and mine["1.18"] == other.get("1.18"):
        crossed = {_OTHER_LEG.get(key, key): value for key, value in other.items()}
        if "2.19" not in crossed and "2.20" in crossed:  # one settlement currency stands for both legs
            crossed["2.19"] = crossed.pop("2.20")
        if len(_unequal(message, mine, crossed, directions)) <= len(_unequal(message, mine, other, directions)):
            other = crossed  # else the legs are in the same order, and it is the direction that is wrong
    for key in directions[:2]:
        if key in mine and mine[key] == other.get(key):
            text = f"Both sides have {mine[key]} in {key}. That of {other_party} must be the opposite."
            yield Reason(MIRROR, key, text, mine[key])
    for key in _unequal(message, mine, other, directions):
        here, there = mine.get(key, "blank"), other.get(key, "blank")
        text = f"{key} is {here} here, but {there} on the side of {other_party}. A repository will not reconcile them."
        yield Reason(MIRROR, key, text, "; ".join(sorted((here, there))))


def _unequal(message: Message, mine: dict[str, str], other: dict[str, str], but: tuple[str, ...]) -> list[str]:
    keys = (key for key in mine | other if key not in but and mine.get(key) != other.get(key))
    return [key for key in keys if not _is_close(message, key, mine.get(key), other.get(key))]


def _is_close(message: Message, key: str, one: str | None, other: str | None) -> bool:
    if one is None or other is None or key not in message.fields:
        return False
    try:
        if message.fields[key].type == "datetime":
            return abs((datetime.fromisoformat(one) - datetime.fromisoformat(other)).total_seconds()) <= _HOUR
        pairs = [(Decimal(a), Decimal(b)) for a, b in zip(one.split("|"), other.split("|"), strict=True)]
    except (ValueError, ArithmeticError):
        return False
    is_signed_by_side = message.is_sft and key == "2.46"
    is_number = message.fields[key].type != "text"
    return is_number and all(not apart(a, b, _CLOSE) and (a * b >= 0 or is_signed_by_side) for a, b in pairs)


def opposite_values(ours: Run, theirs: Run, other_party: str, limits: Limits) -> Iterator[Reason]:
    (one, _, currency), (two, _, other_currency) = ours.figure.partition(" "), theirs.figure.partition(" ")
    here, there = Decimal(one), Decimal(two)
    if ours.day != theirs.day or abs(here + there) <= 1:
        return
    if here * there > 0 or (currency == other_currency and apart(here, there, 1 + limits.tolerance_percent / 100)):
        figures = f"{money(here, currency)} here, and {money(there, other_currency)} on the side of {other_party}"
        text = f"The valuation is {figures}. One side's gain should be the other's loss."
        yield Reason(MIRROR, "2.21", text, "; ".join(sorted((one, two))))
