"""`submit show` and `submit report`."""

from pathlib import Path
from typing import Annotated

import typer

from submit.cli.connecting import connect
from submit.cli.options import AsOf, Config, Json
from submit.cli.periods import Month, Since, Until, period_of
from submit.cli.terminal import say, say_json, say_table
from submit.model.values import render_cell
from submit.support.wording import count

app = typer.Typer()


@app.command()
def show(
    name: Annotated[str, typer.Argument(metavar="UTI", help="Or a margin portfolio's code, or a report's number.")],
    out: Annotated[Path | None, typer.Option(metavar="DIR", help="Save the exact bytes sent and received.")] = None,
    last: Annotated[int | None, typer.Option(metavar="N", min=1, help="Only the latest N reports.")] = None,
    party: Annotated[str | None, typer.Option(metavar="LEI", help="Only this reporting counterparty's side.")] = None,
    config: Config = None,
    as_of: AsOf = None,
    as_json: Json = False,
) -> None:
    """A trade's whole life: sources, changes, files, replies and decisions."""
    from submit.audit.evidence import SUMS
    from submit.cli.timeline import show_timeline, timeline_json

    with connect(config, as_of) as client:
        found = client.trade(name, party=party, last=last, out=out)
    timelines, saved = found.trades, found.saved
    if as_json:
        say_json({"trades": list(map(timeline_json, timelines)), "saved": saved})
        return
    for one in timelines:
        show_timeline(one)
    if saved:
        say(
            f"Saved {count(len(saved), 'file')} in {out}, listed in {SUMS}. They hold other trades' reports too.",
            "bold",
        )
    elif out:
        say("Nothing has been sent for it from this ledger, so there is nothing to save.")


@app.command()
def report(
    month: Month = None,
    since: Since = None,
    until: Until = None,
    incident: Annotated[bool, typer.Option("--incident", help="List late, rejected and corrected reports.")] = False,
    party: Annotated[
        str | None, typer.Option("--party", "--client", metavar="LEI", help="Only this reporting counterparty's.")
    ] = None,
    out: Annotated[
        Path | None, typer.Option(metavar="FILE", help="The pack to sign as .html, or its figures as .xlsx.")
    ] = None,
    config: Config = None,
    as_of: AsOf = None,
) -> None:
    """A month's volumes, acceptance, causes, lateness and breaks; or an extract for the authority."""
    with connect(config, as_of) as client:
        made = client.report(period_of(month, since, until), incident=incident, party=party, out=out)
    say_table(made.headers, [(name, _shown(value)) for name, value in made.summary.items()])
    say(f"Wrote {out}." if out else f"--out FILE.xlsx gives the rest: {', '.join(made.sheets)}.", "bold")
    if not (out or incident):
        say("--out FILE.html gives the pack to sign.", "bold")


def _shown(value: object) -> str:
    return f"{value:,}" if type(value) is int else render_cell(value) or "-"
