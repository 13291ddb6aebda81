"""Show replies: what was accepted, why the rest was not, and what is left for a person."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from itertools import islice
from typing import Any

from more_itertools import chunked

from submit.cli.terminal import say, say_json, say_table, stream_json
from submit.client.reader import Reader
from submit.client.replies import OUTCOMES, Collected, Replies
from submit.client.states import colour, words
from submit.feedback.receiving import Received
from submit.iso20022.replies.heading import ACTIVITY_KINDS
from submit.ledger.listing import with_deal
from submit.ledger.replies import Reply, UnmatchedEntry
from submit.ledger.schema.replies import ReplyState
from submit.ledger.verdicts import AnsweredReport
from submit.model.discrepancy import KINDS
from submit.model.reply import Reason
from submit.model.values import render_value
from submit.support.grouping import GroupedLines
from submit.support.wording import count

FEW = 10


def show_replies(client: Replies, result: Collected, *, as_json: bool, everything: bool = False) -> None:
    received, waiting = result.replies, result.open_replies
    totals = {outcome: getattr(result, outcome) for outcome in OUTCOMES}
    with client.reading() as ledger:
        if as_json:
            summary = totals | {"open_replies": waiting, "errors": list(map(str, result.errors))}
            stream_json(summary | {"replies": (_as_json(ledger, one) for one in received)})
            return
        for one in received:
            _show(ledger, one, None if everything else FEW)
    if len(received) > 1:
        say(f"{count(len(received), 'reply', 'replies')}: {_counts(totals)}.", style="bold")
    elif not received and not result.errors:
        say("No new replies.")
    if waiting:
        verb = "needs" if waiting == 1 else "need"
        say(f"{count(waiting, 'reply', 'replies')} {verb} a person: see `submit replies`.", style="yellow")


def list_replies(found: list[Reply], *, every: bool, as_json: bool) -> None:
    if as_json:
        say_json({"replies": list(map(_summary, found))})
    elif not found:
        say("No reply has come yet." if every else "No reply needs a person.")
    else:
        headers = ("Number", "Received", "From", "Name", "State", "Accepted", "Rejected", "Unmatched")
        say_table(headers, map(_row, found))
        say("\n`submit replies NUMBER` shows one. Add --retry to read it again, or --close once it is dealt with.")


def _row(reply: Reply) -> tuple[object, ...]:
    state = words(reply.state) + (", closed" if reply.decision_id else "")
    when = f"{reply.received_at:%Y-%m-%d %H:%M}"
    return str(reply.id), when, reply.destination, reply.name, state, reply.accepted, reply.rejected, reply.unmatched


def _counts(numbers: dict[str, int]) -> str:
    text = f"{numbers['accepted']:,} accepted, {numbers['rejected']:,} rejected"
    text += f", {numbers['pending']:,} pending" if numbers["pending"] else ""
    return text + (f"; {numbers['unmatched']:,} of these not matched to our reports" if numbers["unmatched"] else "")


class _Groups:
    """Counts the lines of each group, and keeps the first few, or all of them on disk."""

    def __init__(self, limit: int | None) -> None:
        self._limit = limit
        self._lines = GroupedLines()
        self.sizes: Counter[str] = Counter()

    def close(self) -> None:
        self._lines.close()

    def add(self, group: str, word: Callable[..., str], *item: Any) -> None:
        """`word` makes the item's line, and is called only for those that are shown."""
        self.sizes[group] += 1
        if self._limit is None or self.sizes[group] <= self._limit:
            self._lines.add(group, word(*item))

    def show(self, group: str, title: str, style: str) -> None:
        _show_group(title, self._lines.of(group), self.sizes[group], style)


def _show_group(title: str, lines: Iterable[str], size: int, style: str) -> None:
    say(f"  {title}", style)
    for some in chunked(lines, 500):
        say("\n".join(f"    {line}" for line in some))
        size -= len(some)
    if size > 0:
        say(f"    and {size:,} more")


def _kept_as(kind: str) -> str:
    if kind in KINDS:
        return f"end-of-day report {kind}, kept for `submit reconcile`"
    return f"{'activity report' if kind in ACTIVITY_KINDS else 'message'} {kind}, kept; it holds no verdicts"


def _show(ledger: Reader, received: Received, limit: int | None) -> None:
    reply = received.reply
    kinds = ledger.kinds_in(reply.id)
    title = f"{reply.name} (reply {reply.id}{', seen before' if received.repeat else ''})"
    if reply.state == ReplyState.STORED:
        say(f"{title}: {'; '.join(map(_kept_as, dict.fromkeys(kinds)))}.", style="bold")
    elif reply.state == ReplyState.SUPERSEDED:
        say(f"{title}: fetched while half written. The whole of it came later.", style="bold")
    elif reply.note and not kinds:
        say(f"{title}: set aside, and not applied. {reply.note}", style="red")
    else:
        say(f"{title}: {_counts({outcome: getattr(reply, outcome) for outcome in OUTCOMES})}.", style="bold")
        if reply.note:
            say(f"  A part of it was set aside. {reply.note}", style="red")
        _show_files(ledger, reply)
        _show_reports(ledger, reply, limit)
        _show_unmatched_entries(ledger.unmatched_entries_of(reply.id), limit)


def _show_files(ledger: Reader, reply: Reply) -> None:
    for file in ledger.files_of(reply.id):
        if file.file_id is None:
            say(f"  It answers {file.name}, which is named like a file of ours but is not in the ledger.", style="red")
            if file.name in {name for _, name in ledger.unsettled().unknown}:
                advice = f"Nothing is sent there until `submit settle {file.name} --arrived`."
                say(f"  Was the ledger restored from a backup? {advice}", style="red")
        elif file.refused:
            say(f"  {file.name} was refused as a whole.", style="red")
        elif left := ledger.awaiting(file.file_id):
            say(f"  {file.name} has arrived. Still without a verdict: {count(left, 'report')}.")


def _show_reports(ledger: Reader, reply: Reply, limit: int | None) -> None:
    file_ids = [file.file_id for file in ledger.files_of(reply.id) if file.file_id]
    counts = {file_id: ledger.outcomes_in(reply.id, file_id) for file_id in file_ids}

    def reports(outcome: str) -> Iterator[AnsweredReport]:
        for file_id in file_ids:
            yield from ledger.answered(reply.id, file_id, outcome) if counts[file_id][outcome] else ()

    for outcome in ("accepted", "pending"):
        if size := sum(in_file[outcome] for in_file in counts.values()):
            lines = map(_place, islice(reports(outcome), limit))
            _show_group(f"{outcome.capitalize()}, {count(size, 'report')}:", lines, size, colour(outcome))
    texts: dict[str, str] = {}
    with closing(_Groups(limit)) as rejected:
        for report in reports("rejected"):
            for code, text in report.reasons or [Reason("no reason given")]:
                rejected.add(code, _place, report, "" if texts.setdefault(code, text) == text else f": {text}")
        for code, size in rejected.sizes.most_common():
            rejected.show(code, f"Rejected, {count(size, 'report')}: {code} {texts[code]}".rstrip(), "red")
    if texts:
        say("  `submit rejected --out fix.xlsx` gives these as a table to repair.")


def _place(report: AnsweredReport, remark: str = "") -> str:
    where = ", ".join(filter(None, (report.source, f"row {report.row}" if report.row else None)))
    side = report.party if report.is_one_of_two_sides else None
    name = with_deal(report.uti or report.portfolio or report.party or "", report.deal_id, side)
    return " ".join(filter(None, (report.action, name, where and f"({where})"))) + remark


def _show_unmatched_entries(ends: Iterable[UnmatchedEntry], limit: int | None) -> None:
    with closing(_Groups(limit)) as groups:
        for end in ends:
            if end.kind == "counts":
                say(f"  {end.note}", style="yellow")
            else:
                groups.add(end.note, _quoted, end)
        for note in groups.sizes:
            groups.show(note, note, "yellow")


def _quoted(end: UnmatchedEntry) -> str:
    said = end.said
    subject = end.uti or said.get("portfolio") or said.get("record_id") or said.get("file") or "(not named)"
    reasons = "".join(f"\n      {reason['code']} {reason['text']}".rstrip() for reason in said["reasons"])
    return f"{said.get('action', '')} {subject}: {said['outcome']}{reasons}".lstrip()


def _reports(ledger: Reader, reply: Reply) -> Iterator[tuple[str, AnsweredReport]]:
    for file in ledger.files_of(reply.id):
        for report in ledger.answered(reply.id, file.file_id) if file.file_id else ():
            yield file.name, report


def _report_json(report: AnsweredReport) -> dict[str, Any]:
    facts = report._asdict() | {"reasons": [reason._asdict() for reason in report.reasons]}
    del facts["is_one_of_two_sides"]
    return facts


def _summary(reply: Reply) -> dict[str, Any]:
    return {
        "number": reply.id,
        "name": reply.name,
        "destination": reply.destination,
        "received": render_value(reply.received_at),
        "state": reply.state,
        "closed": reply.decision_id is not None,
        "problem": reply.note,
    } | {outcome: getattr(reply, outcome) for outcome in OUTCOMES}


def _as_json(ledger: Reader, received: Received) -> dict[str, Any]:
    reply = received.reply
    files = [
        {"name": one.name, "known": bool(one.file_id), "refused": one.refused} for one in ledger.files_of(reply.id)
    ]
    reports = (_report_json(report) | {"sent_in": name} for name, report in _reports(ledger, reply))
    ends = (
        {"kind": end.kind, "note": end.note, "uti": end.uti} | end.said for end in ledger.unmatched_entries_of(reply.id)
    )
    lists = {"kinds": ledger.kinds_in(reply.id), "files": files, "reports": reports, "loose_ends": ends}
    return _summary(reply) | {"repeat": received.repeat} | lists
