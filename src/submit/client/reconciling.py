"""The repositories' end-of-day reports against the ledger."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path
from typing import Any

from submit.catalogue import load_message
from submit.client.checks import OnRows
from submit.client.reader import Reader
from submit.client.session import FilePath, Session, check_party, ignore, job
from submit.feedback.receiving import Origin
from submit.ledger.deals import uti_of_deal
from submit.ledger.trades import TRADE_MESSAGES
from submit.model.discrepancy import KINDS, Discrepancy, Topic
from submit.reconciliation.discrepancies import Comparison, Selection
from submit.reconciliation.notes import annotate
from submit.reconciliation.run import Reconciliation, Run, alone
from submit.support.errors import SubmitError
from submit.support.wording import quote
from submit.tables.formats.writing import is_workbook, write_rows

NOTHING_TO_COMPARE = "There is no end-of-day report to compare. `submit feedback` collects them, or name the files."
_COLUMNS = {
    "Topic": "topic",
    "Report": "kind",
    "Destination": "destination",
    "Counterparty": "party",
    "Other counterparty": "other_party",
    "UTI": "uti",
    "Portfolio": "portfolio",
    "Problem": "problem",
    "What": "title",
    "Ours": "ours",
    "Theirs": "theirs",
    "Since": "since",
    "Last seen": "seen_on",
    "Age in days": "age_days",
    "Deal": "deal_id",
}


@dataclass(frozen=True)
class Section:
    """One kind of report from one destination."""

    kind: str
    destination: str
    day: date
    selection: Selection
    size: int
    comparison: Comparison | None

    @property
    def topic(self) -> Topic:
        return KINDS[self.kind].topic

    @property
    def needs_a_person(self) -> bool:
        incomplete = self.comparison is not None and not self.comparison.complete
        return incomplete or (self.size > 0 and self.topic != Topic.WARNING)


@dataclass
class Reconciled:
    ledger: Reader
    reports: list[Section]
    notes: list[str]
    errors: list[str]
    written: int | None = None
    """Rows, if a table was written."""

    @property
    def counts(self) -> dict[str, int]:
        return {f"{topic}s": sum(one.size for one in self.reports if one.topic == topic) for topic in Topic}

    @property
    def exit_status(self) -> int:
        return 2 if self.errors else int(any(one.needs_a_person for one in self.reports))

    def entries(self, topic: str) -> Iterator[dict[str, Any]]:
        """Each `difference`, `break` or `warning`. Only inside the `with` block."""
        for section in (one for one in self.reports if one.topic == Topic(topic)):
            for one in self.ledger.find_discrepancies(section.topic, section.selection):
                entry = {name: getattr(one, name) for name in Discrepancy.__dataclass_fields__ if name != "closed_on"}
                days = {
                    "since": str(one.since),
                    "seen_on": str(one.seen_on),
                    "age_days": one.age(self.ledger.now.date()),
                }
                yield entry | {"message": one.message, "field": one.field or None, "title": one.title} | days


class Reconciling(Session):
    @job
    def annotate(self, discrepancy: Discrepancy, note: str) -> None:
        """Say what is known of an open break, difference or warning. It stays open."""
        with self.ledger.writing() as db:
            annotate(db, discrepancy, note, self.clock())

    @contextmanager
    def reconcile(
        self,
        *files: FilePath,
        out: FilePath | None = None,
        source: str | None = None,
        on: date | None = None,
        party: str | None = None,
        uti: str | None = None,
        field: str | None = None,
        on_rows: OnRows = ignore,
    ) -> Iterator[Reconciled]:
        """Compare these reports, or the latest collected. It is a `with` block, since the entries may be millions."""
        if on and not files:
            raise SubmitError("--on gives the day of the files that you name. Name them, or leave it out.")
        check_party(party)
        if out:
            is_workbook(Path(out))  # refuses a wrong ending before the long work
        if uti:
            with self.ledger.reading() as db:
                uti = uti_of_deal(db, uti, TRADE_MESSAGES) or uti
        source, wanted = source and self.settings.destination(source).name, Selection(party=party, uti=uti, field=field)
        with ExitStack() as held:
            with self.acting():
                held.enter_context(alone(self.ledger))
                run = Run(self.settings, self.ledger, self.clock(), on_rows)
                outcome = run.files(list(map(Path, files)), source, on, party) if files else run.collected()
                ledger = held.enter_context(self.reading())
                sections = _sections(ledger, wanted, outcome if files else None)
                if source and not files:
                    elsewhere = Origin.of(self.settings, source).elsewhere
                    sections = [one for one in sections if one.destination not in elsewhere]
                if not sections and not outcome.errors:
                    outcome.errors.append(NOTHING_TO_COMPARE)
                elif not any(one.size for one in sections):
                    outcome.errors += _mistyped(ledger, wanted)
                result = Reconciled(ledger, sections, outcome.notes, outcome.errors)
                if out and sections:
                    entries = (entry | {"topic": topic.value} for topic in Topic for entry in result.entries(topic))
                    rows = ([entry[name] for name in _COLUMNS.values()] for entry in entries)
                    result.written = write_rows(Path(out), list(_COLUMNS), rows)
            yield result


def _sections(ledger: Reader, wanted: Selection, only: Reconciliation | None) -> list[Section]:
    """Those that `only` has read, or else all that the ledger has."""
    found: list[tuple[str, str, date, Comparison | None]] = [
        (one.kind, one.destination, one.day, one) for one in ledger.find_comparisons(only.comparisons if only else None)
    ]
    for (kind, destination), day in sorted(ledger.latest_days().items(), key=lambda one: (KINDS[one[0][0]], one)):
        if KINDS[kind].topic != Topic.DIFFERENCE and (only is None or (kind, destination) in only.read):
            found.append((kind, destination, day, None))
    sections = []
    for kind, destination, day, comparison in found:
        ids = [comparison.id] if comparison else None
        selection = replace(wanted, kinds=[kind], destination=destination, comparisons=ids)
        size = ledger.count_discrepancies(KINDS[kind].topic, selection)
        sections.append(Section(kind, destination, day, selection, size, comparison))
    return sections


def _mistyped(ledger: Reader, wanted: Selection) -> Iterator[str]:
    """Why a selection may have found nothing, which must not pass for all being well."""
    if wanted.uti and not any(wanted.uti in (one.uti, one.portfolio) for one in ledger.find_trades(wanted.uti)):
        yield f"--uti: the ledger has no UTI or margin portfolio {quote(wanted.uti)}, and nothing was found for it."
    if wanted.field and not any(wanted.field in load_message(kind.message).fields for kind in KINDS.values()):
        yield f"--field: {quote(wanted.field)} is not a field's number. Write it like 2.55."
