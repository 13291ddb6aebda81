"""Tell what became of a file's rows, and of the files that went out."""

from pathlib import Path

from submit.cli.findings import finding_json
from submit.cli.terminal import say
from submit.client.sending import Submitted
from submit.intake.tally import IN_THIS_FILE, WAITING, Tally
from submit.ledger.files import File
from submit.ledger.states import FileState, State
from submit.support.wording import count

_REPEATS = {
    State.ACCEPTED: "already accepted",
    State.SENT: "already sent and awaiting a reply",
    State.IN_DOUBT: "already in a file that is in doubt",
    State.QUEUED: "already queued",
    WAITING: "already waiting for an earlier report or a second person",
    State.REJECTED: "rejected, and unchanged since",
    State.REPLACED: "already replaced by a repair",
    State.WITHDRAWN: "withdrawn",
    "unconfirmed": "already imported, though no reply confirms it",
    IN_THIS_FILE: "of an earlier row",
}
_AWAITING_TRADES = "waiting for a trade to be accepted. After `submit feedback`, run this again or let the daemon send."
_SUPERSEDED = "of the duplicates corrected or cancelled since, or overruled. To undo that, use `submit correct`."
_DROPPED = "of an earlier table now held, since this one no longer has the row. `submit rejected` says what to do."
_GONE = (State.ACCEPTED, State.SENT, State.IN_DOUBT, State.WITHDRAWN)


def show_tally(path: Path | str, tally: Tally, *, of_a_snapshot: bool = False) -> None:
    say(f"{path}: {count(tally.rows, 'report')}" + (", taken in before" if tally.seen_before else ""), "bold")
    width = len(f"{tally.rows:,}") + 2

    def line(number: int, text: str, style: str = "") -> None:
        if number:
            say(f"{number:>{width},} {text}", style)

    for destination, number in tally.queued.items():
        line(number, f"queued for {destination}")
    line(tally.repairs, "of them in place of held or rejected reports")
    line(tally.resends, "of them sent again on request")
    line(tally.held, "held for errors. Each says what to do, and `submit rejected` lists them.", "red")
    line(tally.stuck, "waiting behind an earlier report that is held, rejected, in doubt or not yet taken in", "yellow")
    line(tally.unapproved, "waiting for a second person", "yellow")
    line(tally.waiting - tally.stuck - tally.unapproved, _AWAITING_TRADES)
    for state, text in _REPEATS.items():
        number = tally.duplicates[state]
        line(number, f"{'duplicate' if number == 1 else 'duplicates'}, {text}")
    line(tally.dropped, _DROPPED, "red")
    line(tally.superseded, _SUPERSEDED, "yellow")
    if not of_a_snapshot and any(tally.duplicates[state] for state in _GONE):
        say("Duplicates are not sent. --again sends them all the same.")


def describe(file: File) -> str:
    return f"{file.name} to {file.destination}: {count(file.reports, f'{file.message} report')}, {file.size:,} bytes"


def show_file(file: File) -> None:
    if file.state == FileState.DELIVERED:
        say(f"Sent {describe(file)}", "green")
    elif file.state == FileState.ABANDONED:
        say(f"Abandoned {file.name}. {file.note} Its reports go in a new file.")
    else:
        say(f"In doubt: {describe(file)}. {file.note}", "yellow")
        say(f"It will not be sent twice. A reply settles it, or `submit settle {file.name} --arrived` (or --lost).")


def show_refusal(path: Path, tally: Tally) -> None:
    failed = f"{tally.held + tally.stuck:,} of {count(tally.rows, 'report')} cannot go"
    say(f"{path}: {failed}. Under --all-or-nothing, nothing is recorded or sent.", "bold red")


def file_json(file: File) -> dict[str, object]:
    return {
        name: getattr(file, name) for name in ("name", "destination", "message", "reports", "size", "state", "note")
    }


def submitted_json(result: Submitted) -> dict[str, object]:
    return {name: getattr(result, name) for name in ("rows", "duplicates", "reports", "refused")} | {
        "awaiting": result.tally.awaiting,
        "files": list(map(file_json, result.files)),
        "findings": map(finding_json, result.findings),
        "errors": list(map(str, result.errors)),
    }
