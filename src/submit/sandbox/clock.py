"""The sandbox's time, which follows a rehearsal from day to day.

`submit` puts the time of its `--as-of` in the name and the header of each file, and the sandbox goes by that. Reporting
timestamps play no part, so a stale one is still stale.
"""

import re
import string
from contextlib import suppress
from datetime import UTC, datetime, timedelta

from submit.config import Destination
from submit.iso20022.envelope import Header
from submit.support.clock import now

ANY_TIME = datetime.min.replace(tzinfo=UTC)
_SLACK = timedelta(minutes=30)
"""A file made so near the real time was made by the real clock."""


def made_at(destination: Destination, name: str, header: Header | None) -> datetime | None:
    """None for a file that is not named as `submit` names them."""
    shapes = {
        "account": re.escape(destination.account),
        "lei": "[A-Z0-9]{20}",
        "date": "([0-9]{8})",
        "time": "([0-9]{6})",
        "message_id": "[A-Z2-7]*(20[0-9]{6})([0-9]{6})[0-9]+",
    }
    shape = "".join(
        re.escape(text) + (shapes.get(part, ".+?") if part else "")
        for text, part, _, _ in string.Formatter().parse(destination.file_name.removesuffix(".xml"))
    )
    if not (named := re.match(shape, name)):
        return None
    if header:
        return header.created.astimezone(UTC)
    parts = {len(digits): digits for digits in named.groups()}
    day, time = parts.get(8), parts.get(6)
    if time is None and day == f"{now():%Y%m%d}":
        return now()
    with suppress(ValueError):
        return datetime.strptime(f"{day}{time or '235959'}Z", "%Y%m%d%H%M%S%z")
    return None


def arrived_by(made: datetime) -> datetime:
    """`submit` holds a file back until its newest timestamp, for a minute at most. Under `--as-of` it only pretends."""
    if not is_rehearsed(made):
        return max(made, now())
    return min(made + timedelta(minutes=1), made.replace(hour=23, minute=59, second=59))


def is_rehearsed(moment: datetime) -> bool:
    return abs(moment - now()) > _SLACK
