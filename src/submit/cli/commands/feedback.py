"""`submit feedback` applies replies, and `submit replies` deals with those that need a person."""

from pathlib import Path
from typing import Annotated

import typer

from submit.cli.connecting import listen
from submit.cli.options import AsOf, Config, Json, NoRulesAnyway, Reason
from submit.cli.terminal import note, say
from submit.support.errors import SubmitError
from submit.support.wording import count

app = typer.Typer()

Source = Annotated[
    str | None, typer.Option("--from", metavar="DEST", help="The destination that the replies are from.")
]
Answers = Annotated[
    str | None,
    typer.Option("--answers", metavar="NAME", help="The file of ours that the reply answers, if it does not say."),
]
Everything = Annotated[bool, typer.Option("--all", help="List every report, not only the first few of each kind.")]


@app.command()
def feedback(
    files: Annotated[
        list[Path] | None, typer.Argument(metavar="[FILE…]", help="Default: those waiting at the destinations.")
    ] = None,
    source: Source = None,
    answers: Answers = None,
    reason: Reason = None,
    everything: Everything = False,
    config: Config = None,
    as_of: AsOf = None,
    as_json: Json = False,
    no_rules: NoRulesAnyway = False,
) -> None:
    """Apply replies, and say which reports were accepted and why the others were not."""
    from submit.cli.replies import show_replies

    with listen(config, as_of) as client:
        result = client.collect(*files or (), source=source, answers=answers, reason=reason)
        for error in result.errors:
            note(f"Error: {error}", style="red")
        show_replies(client, result, as_json=as_json, everything=everything)
    if result.freed:
        note(f"{count(result.freed, 'report')} that waited can go now. With no daemon, run `submit daemon --once`.")
    raise typer.Exit(result.exit_status)


@app.command()
def replies(
    numbers: Annotated[list[int] | None, typer.Argument(metavar="[NUMBER…]", help="Show these in full.")] = None,
    every: Annotated[bool, typer.Option("--all", help="List every reply, not only those that need a person.")] = False,
    retry: Annotated[bool, typer.Option("--retry", help="Read them again, from the ledger.")] = False,
    close: Annotated[bool, typer.Option("--close", help="They have been dealt with.")] = False,
    others: Annotated[bool, typer.Option("--others", help="With --close: all that answer nothing of ours.")] = False,
    out: Annotated[Path | None, typer.Option(metavar="FILE", help="Save one reply's exact bytes.")] = None,
    source: Source = None,
    answers: Answers = None,
    reason: Reason = None,
    config: Config = None,
    as_of: AsOf = None,
    as_json: Json = False,
) -> None:
    """List the replies that need a person: unreadable, unverified, unmatched or ambiguous."""
    from submit.cli.replies import list_replies, show_replies

    numbers, retry = numbers or [], retry or bool(answers)
    if retry + close + bool(out) > 1:
        raise SubmitError("Choose one of --retry, --close and --out.")
    if others and (numbers or not close):
        raise SubmitError("--others goes with --close, in place of numbers.")
    if ((retry or close) and not (numbers or others)) or ((out or answers) and len(numbers) != 1):
        raise SubmitError("Say which reply, by its number. `submit replies` lists them.")
    with listen(config, as_of) as client:
        if close:
            numbers = numbers or [one.id for one in client.others_replies()]
            client.close_replies(*numbers, reason=reason)
            say(f"Closed {count(len(set(numbers)), 'reply', 'replies')}.")
        elif retry:
            result = client.retry_replies(*numbers, source=source, answers=answers, reason=reason)
            show_replies(client, result, as_json=as_json)
            raise typer.Exit(result.exit_status)
        elif out:
            say(f"Saved {client.save_reply(numbers[0], out).name} as {out}.")
        elif numbers:
            show_replies(client, client.reply(*numbers), as_json=as_json, everything=True)
        else:
            list_replies(client.replies(every=every), every=every, as_json=as_json)
