"""A trade against the firm's others: one far from all that are like it, or the very same as another."""

import math
from bisect import bisect_left
from collections.abc import Mapping
from decimal import Decimal
from itertools import accumulate
from typing import NamedTuple

from submit.model.doubt import Limits
from submit.rules.doubts.declaring import declare
from submit.rules.doubts.money import figure
from submit.rules.doubts.sketch import BY_QUANTITY, STEPS
from submit.rules.doubts.traces import Reason

UNUSUAL = declare("UNUSUAL", "A notional, a principal or a price is far outside those of this firm's like trades.")
TWICE = declare(
    "TWICE",
    "Two live UTIs have the same parties, execution time, product, amounts, prices and dates, so one deal may have "
    "been reported twice. Trades on a venue, in a package, cleared or with a prior UTI are left alone.",
)
_PRICE = "2.48"

Norm = Mapping[int, int]
"""How many like trades there have been of each size, in `STEPS`."""


class Usual(NamedTuple):
    lowest: float
    median: int
    highest: float
    trades: int


def usual(key: str, like: str, norm: Norm, limits: Limits) -> Usual:
    """The wider the trades are spread, the further out one must be."""
    sizes = sorted(norm)
    below = list(accumulate(norm[size] for size in sizes))
    total = below[-1]
    if total <= limits.like_trades:
        return Usual(-math.inf, 0, math.inf, total)
    low, median, high = (sizes[bisect_left(below, total * share)] for share in (0.25, 0.5, 0.75))
    reach = STEPS * math.log10(limits.like_price_factor if key == _PRICE else limits.like_factor)
    reach += STEPS * like.endswith(BY_QUANTITY)
    spread = 2.5 * (high - low)
    small = reach if key == _PRICE else reach * 1.4  # an odd small deal is commoner than an odd large one
    return Usual(min(median - small, low - spread), median, max(median + reach, high + spread), total)


def unusual(key: str, steps: int, value: str, norm: Norm, among: Usual) -> Reason | None:
    """For a size outside the usual. It is not odd if many trades are near it."""
    near = sum(norm.get(size, 0) for size in range(steps - STEPS // 2, steps + STEPS // 2 + 1))
    if near > max(3, among.trades // 50):
        return None
    times = figure(Decimal(f"{10 ** (abs(steps - among.median) / STEPS):.1g}"))
    size = f"about {times} times {'more' if steps > among.median else 'less'} than is usual"
    return Reason(
        UNUSUAL, key, f"{key} is {figure(Decimal(value))}, {size} in {among.trades - 1:,} like trades.", value
    )


def twice(uti: str, other: str) -> Reason:
    text = f"{other} has the same parties, execution time and terms. If they are one deal, cancel one with an EROR."
    return Reason(TWICE, "2.1", text, "; ".join(sorted((uti, other))))
