"""`submit --file`, and what `submit` does with no command."""

import sys
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from submit.cli.connecting import check_options, connect, start_workers
from submit.cli.findings import FindingsPrinter
from submit.cli.options import AllOrNothing, AsOf, Config, Jobs, Json, MessageName, NoRules, Reason, Waive
from submit.cli.periods import parse_day
from submit.cli.progress import progress
from submit.cli.table_options import DateOrder, DecimalMark, Encoding, MappingFile, Sheet, Timezone
from submit.cli.terminal import note, say, stream_json
from submit.support.errors import SubmitError

if TYPE_CHECKING:
    from submit.client.sending import Submitted

app = typer.Typer()


def _show_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        say(f"submit {version('trade-submit')}")
        raise typer.Exit


File = Annotated[list[Path] | None, typer.Option("--file", metavar="FILE", help="Check, record and send it, now.")]
To = Annotated[str | None, typer.Option("--to", metavar="DEST", help="Default: as the configuration routes it.")]
DryRun = Annotated[bool, typer.Option("--dry-run", help="Show what would go where. Record and send nothing.")]
Again = Annotated[bool, typer.Option("--again", help="Also send reports that are accepted or await a reply.")]
Snapshot = Annotated[
    str | None, typer.Option("--snapshot", metavar="NAME", help="The file is all the live deals of this feed.")
]
Day = Annotated[str | None, typer.Option("--date", metavar="DAY", help="The snapshot's day, if the file does not say.")]
Confirm = Annotated[bool, typer.Option("--confirm", help="Take a snapshot although it looks cut or empty.")]
Version = Annotated[bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")]


def root(
    context: typer.Context,
    file: File = None,
    snapshot: Snapshot = None,
    date: Day = None,
    confirm: Confirm = False,
    to: To = None,
    dry_run: DryRun = False,
    again: Again = False,
    all_or_nothing: AllOrNothing = False,
    reason: Reason = None,
    waive: Waive = None,
    no_rules: NoRules = False,
    message: MessageName = None,
    as_of: AsOf = None,
    jobs: Jobs = None,
    config: Config = None,
    mapping: MappingFile = None,
    sheet: Sheet = None,
    timezone: Timezone = None,
    date_order: DateOrder = None,
    decimal_mark: DecimalMark = None,
    encoding: Encoding = None,
    as_json: Json = False,
    version: Version = False,
) -> None:
    """Report derivatives (EMIR) and securities financing trades (SFTR) to a trade repository.

    `submit --file trades.csv` checks, records and sends a table or an XML file. `submit init` starts you off.
    """
    if context.invoked_subcommand:
        _hand_on(context)
        return
    if not file or len(file) > 1:
        raise SubmitError("Give --file FILE once, or a command. `submit --help` lists them.")
    workers = start_workers(context, file, jobs)

    from submit.cli.feeds import outcome_json, show_outcome, show_snapshot
    from submit.cli.sending import describe, show_file, show_refusal, show_tally, submitted_json

    [path], printer = file, FindingsPrinter()

    def after_intake(result: "Submitted") -> None:
        workers.stop()
        if as_json:
            return
        printer.finish()
        if result.snapshot:
            show_snapshot(result.snapshot, dry_run=dry_run)
        if result.refused:
            show_refusal(path, result.tally)
        else:
            show_tally(path, result.tally, of_a_snapshot=bool(result.snapshot))
            show_outcome(result, dry_run=dry_run)
        sys.stdout.flush()

    with connect(config, as_of, jobs) as client, progress(path.name) as advance:
        send = partial(client.submit, path, to=to, dry_run=dry_run, again=again, all_or_nothing=all_or_nothing)
        send = partial(send, snapshot=snapshot, date=parse_day(date) if date else None, confirm=confirm)
        send = partial(send, reason=reason, on_rows=advance, on_taken=after_intake, **check_options(context))
        result = send() if as_json else send(on_findings=printer.add, on_file=show_file)
    for error in result.errors:
        note(f"Error: {error}", style="red")
    if result.errors:
        note("Reports that have not gone stay in the ledger, and the next run sends them.")
    if as_json:
        stream_json(
            {"file": path, "dry_run": dry_run}
            | submitted_json(result)
            | (outcome_json(result) if result.snapshot else {})
        )
    elif dry_run:
        for one in result.files:
            where = client.settings.destination(one.destination)
            say(f"Would send {describe(one)} ({where.environment}, {where.user}@{where.address}, {where.upload_dir})")
        say("Dry run: nothing was recorded or sent.")
    raise typer.Exit(result.exit_status)


def _hand_on(context: typer.Context) -> None:
    """`submit --config FILE status` means `submit status --config FILE`, and so on. No option is ever ignored."""
    name = str(context.invoked_subcommand)
    given = {key: value for key, value in context.params.items() if value}
    commands = getattr(context.command, "commands", {})
    taken = {parameter.name: parameter.opts for parameter in commands[name].params}
    for key in given:
        option = "--json" if key == "as_json" else f"--{key.replace('_', '-')}"
        if option not in taken.get(key, ()):
            raise SubmitError(f"{option} stands before the command. `{name}` does not take it.")
    context.default_map = {name: given}
