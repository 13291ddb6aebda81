"""A snapshot's rows as listings, a batch at a time, so that a large one can be spread over processes."""

import functools
import hashlib
import pickle
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import date

from submit.catalogue import Message
from submit.checking.deals import deal_of, deriver_for
from submit.checking.pipeline import Checks
from submit.feeds.gist import Gist, gists_of
from submit.feeds.listing import Listing
from submit.feeds.staging import Answered, Crate
from submit.feeds.terms import Comparer
from submit.ledger.bulk import storable
from submit.ledger.entries import LONGEST_NAME
from submit.model.lei_change import LeiChanges
from submit.model.lifecycle import DATES
from submit.model.report import Report
from submit.model.table_findings import MISALIGNED
from submit.model.trade_parts import VALUED_AT, sending_keys
from submit.parties.jurisdiction import home_of
from submit.recipes.derived import Derived, Side
from submit.recipes.events import ENDINGS
from submit.recipes.library import load_recipes
from submit.recipes.twins import twin_marks
from submit.support.errors import SubmitError
from submit.tables.exports.reports import report_of
from submit.tables.exports.rows import MappedRow

UNUSABLE = "SNAPSHOT-ROW"
_ENOUGH = 16
"""Bytes of a digest."""
_KEPT_FACTS = ("routine", "incidental", "upfront", "upfront_date", "payment_type")
"""All that a listing's sides can be asked for. So can `market_price`, where that gives their value."""
_REASONS = {event_type: reason for reason, event_type in ENDINGS.items()}
_EVERGREEN = {"routine": "2.14 2.17 2.38"}
_MARKED = {"incidental": "2.49 2.56"}
"""What the recipes say of an evergreen's roll and of a loan's price, for tables that have no recipe."""


@dataclass
class Read:
    """What a batch of rows has given, beside its listings."""

    left_out: Counter[str] = field(default_factory=Counter)
    refused: list[str] = field(default_factory=list)
    """The file of each row that the mapping could use, and that has failed here."""
    messages: set[Message] = field(default_factory=set)
    valued_on: date = date.min
    digests: list[int] = field(default_factory=lambda: [0, 0, 0])
    """Of the rows, with and without the times of valuation, and of the deals' terms. They add up, in any order."""


@functools.lru_cache(1)
def _workers_reader(pickled: bytes) -> "RowReader":
    return RowReader(*pickle.loads(pickled))


def prepare_to_read(checks: Checks) -> None:
    """For a worker, while the file is being opened."""
    load_recipes(checks.recipes)


class RowReader:
    """For one snapshot. A worker makes its own once, and keeps what it has worked out from the register."""

    def __init__(self, checks: Checks, message: Message | None, day: date, changes: LeiChanges | None) -> None:
        """With no message, the rows are deals. `changes` are those that the ledger follows; None asks for no gists."""
        self._checks, self._message, self._day, self._changes = checks, message, day, changes
        self._recipes = load_recipes(checks.recipes)
        self._deriver, self._comparer = deriver_for(checks, self._recipes), Comparer(checks)
        self._register = checks.parties.read() if checks.parties else None
        self.read = Read()

    @functools.cached_property
    def _pickled(self) -> bytes:
        return pickle.dumps((self._checks, self._message, self._day, self._changes))

    def __reduce__(self) -> tuple[Callable[[bytes], "RowReader"], tuple[bytes]]:
        return _workers_reader, (self._pickled,)

    def __call__(self, rows: Sequence[Answered]) -> tuple[Crate, Read]:
        """Each step runs over the whole batch, so that its code stays in the processor's cache."""
        self.read = Read()
        for row, _ in rows:
            self._note(row)
        listed = self._listed(rows)
        self.read.messages = {side.state.message for listing, _ in listed for side in listing.sides}
        gists = self._gists([listing for listing, _ in listed])
        with_gists = [(listing, gists.get(at), row) for at, (listing, row) in enumerate(listed)]
        self.read.digests[2] = sum(self._position(one, gist) for one, gist, _ in with_gists if not one.is_balance)
        return Crate.of(with_gists), self.read

    def again(self, row: Answered) -> Listing:
        """The listing of a row that has given a gist."""
        self.read = Read()
        [(listing, _)] = self._listed([row])
        return listing

    def _gists(self, listings: Sequence[Listing]) -> dict[int, Gist]:
        if (changes := self._changes) is None:
            return {}
        plain = {at: one.renamed(changes) for at, one in enumerate(listings) if not (one.findings or one.twin_marks)}
        return gists_of(plain, self._day, self._comparer)

    def _position(self, listing: Listing, gist: Gist | None) -> int:
        """A digest of the deal, whatever its value and collateral."""
        terms = gist.seal if gist else self._comparer.digest(listing.sides[0]) if listing.sides else b""
        text = repr((listing.name, terms[:_ENOUGH], listing.ended_on, listing.end_reason))
        return int.from_bytes(hashlib.blake2b(text.encode(errors="surrogatepass"), digest_size=16).digest())

    def _listed(self, rows: Sequence[Answered]) -> list[tuple[Listing, Answered]]:
        were_read = [not row.failed for row, _ in rows]
        if self._message:
            listings = [self._of_fields(row, self._message) for row, _ in rows]
        else:
            derived = self._deriver.derive_all([deal_of(row, self._recipes) for row, _ in rows], self._day)
            listings = [self._of_a_deal(row, one) for (row, _), one in zip(rows, derived, strict=True)]
        return [
            (one, row)
            for listing, row, was_read in zip(listings, rows, were_read, strict=True)
            for one in self._finished(listing, *row, was_read)
        ]

    def _finished(self, listing: Listing, row: MappedRow, answers: dict[str, str], was_read: bool) -> Iterator[Listing]:
        listing.name = str(storable(listing.name, LONGEST_NAME))
        listing.deal_id = storable(listing.deal_id, LONGEST_NAME)
        if listing.failed:
            if was_read:
                self.read.refused.append(row.file)
            listing.sides = []
            listing.name = "" if any(one.code == MISALIGNED for one in listing.findings) else listing.name
        if listing.is_balance and listing.sides:
            for key, side in zip(listing.keys, listing.sides, strict=True):
                yield replace(listing, name=str(key), sides=[side])
            return
        listing.answers = answers
        yield listing

    def _note(self, row: MappedRow) -> None:
        values = dict(row.values)
        moment = values.pop("valued_at", None) or (None if self._message is None else values.pop(VALUED_AT, None))
        if moment and (self._message is None or self._message.is_derivative):
            self.read.valued_on = max(self.read.valued_on, date.fromisoformat(moment[:10]))
        lines = [[line.values for line in some] for some in row.lines.values()]
        text = repr((values, lines, row.as_typed, row.unread, row.answers))
        digest = hashlib.blake2b(text.encode(errors="surrogatepass"), digest_size=16)
        self.read.digests[1] += int.from_bytes(digest.digest())
        digest.update(str(moment).encode(errors="surrogatepass"))
        self.read.digests[0] += int.from_bytes(digest.digest())

    def _listing(self, row: MappedRow, uti: str | None) -> Listing:
        values = row.values
        ended_on = date.fromisoformat(values["ended_on"]) if "ended_on" in values else None
        reason = values.get("end_reason", "").lower()
        deal_id = values.get("deal_id")
        return Listing(deal_id or uti or "", deal_id, [], [], ended_on, reason, values.get("replaces", ""))

    def _of_a_deal(self, row: MappedRow, derived: Derived) -> Listing:
        deal = derived.deal
        listing = self._listing(row, deal.facts.get("uti"))
        if derived.left_out:
            self.read.left_out.update(derived.left_out)
        recipe = self._recipes.find(deal.facts.get("product", ""))
        listing.is_balance = bool(recipe and not recipe.has_uti)
        listing.sides, listing.findings = derived.sides, derived.findings
        listing.twin_marks = twin_marks(derived)
        for side in derived.sides:
            listing.end_reason = side.stated("end_reason")
            kept = _KEPT_FACTS if "value" in side.facts else (*_KEPT_FACTS, "market_price")
            side.facts = {name: side.facts[name] for name in kept if name in side.facts}
        return self._vetted(listing, row, deal.facts.get("action"))

    def _of_fields(self, row: MappedRow, message: Message) -> Listing:
        report, findings = report_of(row, message)
        if not self._checks.message and (home := home_of(self._register, report, self._day)) is not message:
            report, findings = report_of(row, message := home)
        roles, action = message.roles, report.action
        listing = self._listing(row, report.uti)
        listing.findings = findings
        listing.is_balance = message.kind != "trade" or bool(not report.uti and message.is_sft and report.get("2.73"))
        blanks = set(sending_keys(message))
        if not listing.is_balance:
            event_type, termination = report.get(roles.event_type), DATES[message.name].termination
            if ended_on := report.get(termination):
                listing.ended_on, listing.end_reason = ended_on, listing.end_reason or _REASONS.get(event_type, "")
                listing.end_reason = listing.end_reason or ("terminated" if message.is_sft else "")
            elif event_type in ("NOVA", "COMP", "CLRG", "EXER", "ALOC", "CORP", "INCP") and not listing.ended_on:
                listing.born_by = event_type
            blanks.add(termination)
            needed = (roles.uti, roles.reporting_party, roles.other_party, DATES[message.name].execution)
            findings += [
                report.finding(UNUSABLE, key, f"A deal cannot be followed without {message.fields[key].label}.")
                for key in needed
                if key and key not in report.values and key not in report.unread
            ]
        state = report.changed(dict.fromkeys(blanks))
        party, other = state.get(roles.reporting_party) or "", state.get(roles.other_party) or ""
        listing.sides = [Side(state, party, other, state.uti, facts=_habits(state))]
        return self._vetted(listing, row, action)

    def _vetted(self, listing: Listing, row: MappedRow, action: str | None) -> Listing:
        if action:
            raise SubmitError(
                f"{row.file}, row {row.row} has the action type {action}. A snapshot lists deals, and the events are "
                "worked out from it. Leave that column out, or send the file without --snapshot."
            )
        if listing.is_balance or listing.failed or not listing.sides:
            return listing
        traded = listing.sides[0].traded_on or self._day
        if not listing.name:
            text = "The deal has neither a deal_id nor a UTI to be known by. Give either."
            listing.findings.append(row.finding(UNUSABLE, "deal_id", text))
        elif traded > self._checks.now.date():
            listing.findings.append(row.finding(UNUSABLE, "traded_at", f"The deal is traded on {traded}, after today."))
        elif listing.end_reason and not listing.ended_on:
            text = "The deal has an end_reason and no ended_on. Give both, or neither."
            listing.findings.append(row.finding(UNUSABLE, "end_reason", text))
        elif listing.ended_on and listing.ended_on < traded:
            text = f"The deal ends on {listing.ended_on}, before it was traded on {traded}. Correct either."
            listing.findings.append(row.finding(UNUSABLE, "ended_on", text))
        return listing


def _habits(state: Report) -> dict[str, str]:
    if not state.message.is_sft:
        return {}
    return (_EVERGREEN if state.get("2.22") == "EGRN" else {}) | (_MARKED if state.get("2.4") == "SLEB" else {})
