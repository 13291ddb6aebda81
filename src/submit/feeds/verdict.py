"""What a sighting of a deal calls for, and the answers that each kind of question takes."""

from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple

from submit.feeds.reported import Reported
from submit.model.finding import Finding
from submit.model.report import Report
from submit.recipes.events import ENDINGS as EVENT_TYPES
from submit.recipes.events import ERROR

ENDINGS = {"terminated": "ETRM", ERROR: None} | EVENT_TYPES
"""Why a deal may end early, with the event type. An error has none."""
GONE = (*ENDINGS, "still-open")
OTHER_TERMS, OTHER_IDENTITY, BACK = ("amended", "unwound", "corrected"), ("novated", "corrected"), ("settling", "live")
ONCE_ENDED = ("corrected",)
AS_REPORTED = "as-reported"
EARLIER = "SNAPSHOT-EARLIER"
"""The error for what a person must put right of a deal's earlier days."""


class Ask(NamedTuple):
    kind: str
    choices: tuple[str, ...]
    detail: str
    event_day: date
    """That of the report which hangs on it, and so sets the deadline."""


@dataclass
class Verdict:
    reports: list[Report] = field(default_factory=list)
    question: Ask | None = None
    findings: list[Finding] = field(default_factory=list)
    withdrawn: list[Reported] = field(default_factory=list)
    """Sides that never stood, whose failed reports are now needless."""
    waits: bool = False
    """For the end of the deal that it replaces to be known."""
    owed_since: date | None = None
    """The first night whose export must come again, for a side that had no part in it."""
