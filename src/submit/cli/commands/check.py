"""`submit check`, `build` and `flatten`: work on files, which sends and records nothing."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from submit.cli.connecting import check_options, start_workers
from submit.cli.findings import FindingsPrinter
from submit.cli.options import AllOrNothing, AsOf, Config, Jobs, Json, MessageName, NoRules, Waive
from submit.cli.progress import progress
from submit.cli.table_options import DateOrder, DecimalMark, Encoding, MappingFile, Sheet, Timezone
from submit.cli.terminal import note, say
from submit.model.finding import Finding
from submit.support.errors import SubmitError
from submit.support.wording import count

if TYPE_CHECKING:
    from submit.checking.pipeline import Checks
    from submit.checking.run import Tally
    from submit.config import Settings

app = typer.Typer()

Files = Annotated[list[Path], typer.Argument(metavar="FILE…", help="Tables or XML.", show_default=False)]


def _prepare(context: typer.Context) -> tuple[Settings | None, Checks]:
    from submit.client.checks import checks_of
    from submit.config import find_settings
    from submit.support.clock import stopped_at

    given = context.params
    settings = find_settings(given["config"] and Path(given["config"]))
    return settings, checks_of(settings, stopped_at(given["as_of"])(), check_options(context))


def _summary(tally: Tally) -> str:
    parts = [f"{tally.blocked:,} with errors"] * bool(tally.blocked)
    parts += [f"{tally.warned:,} with warnings only"] * bool(tally.warned)
    parts += [f"{count(tally.waived, 'finding')} waived"] * bool(tally.waived)
    parts += [f"errors in the frame of {count(tally.bad_files, 'file')}"] * bool(tally.bad_files)
    return f"{count(tally.reports, 'report')} checked: {', '.join(parts) or 'no errors'}."


@app.command()
def check(
    context: typer.Context,
    files: Files,
    as_json: Json = False,
    out: Annotated[Path | None, typer.Option(metavar="FILE.xlsx", help="Your table, with bad cells marked.")] = None,
    config: Config = None,
    message: MessageName = None,
    as_of: AsOf = None,
    waive: Waive = None,
    no_rules: NoRules = False,
    jobs: Jobs = None,
    mapping: MappingFile = None,
    sheet: Sheet = None,
    timezone: Timezone = None,
    date_order: DateOrder = None,
    decimal_mark: DecimalMark = None,
    encoding: Encoding = None,
) -> None:
    """Find what a repository would reject. Sends and records nothing."""
    start_workers(context, files, jobs)
    from submit.client.checks import check

    (settings, checks), printer = _prepare(context), FindingsPrinter(as_json)
    try:
        with progress("Checking") as advance:
            result = check(settings, checks, files, jobs, out=out, on_findings=printer.add, on_rows=advance)
    finally:
        printer.finish()
    tell = note if as_json else say
    tell(_summary(result.tally), "green" if result.ok else "bold red")
    if out:
        tell(f"Wrote {out}, with the cells marked.")
    for sentence in result.skipped:
        note(sentence, "dim")
    raise typer.Exit(0 if result.ok else 1)


@app.command()
def build(
    context: typer.Context,
    files: Files,
    out: Annotated[Path, typer.Option(metavar="DIR", help="Where the documents go.")],
    max_reports: Annotated[int, typer.Option(min=1, metavar="N", help="In one document.")] = 10_000,
    all_or_nothing: AllOrNothing = False,
    config: Config = None,
    message: MessageName = None,
    as_of: AsOf = None,
    waive: Waive = None,
    no_rules: NoRules = False,
    jobs: Jobs = None,
    mapping: MappingFile = None,
    sheet: Sheet = None,
    timezone: Timezone = None,
    date_order: DateOrder = None,
    decimal_mark: DecimalMark = None,
    encoding: Encoding = None,
) -> None:
    """Write bare, schema-valid documents. Needs no configuration."""
    start_workers(context, files, jobs)
    from submit.checking.building import Documents
    from submit.checking.run import Tally, check_files

    _, checks = _prepare(context)
    printer, tally = FindingsPrinter(), Tally()
    with Documents(out, max_reports) as documents:
        with progress("Building") as advance:
            for batch in check_files(files, checks, jobs):
                printer.add(tally.add(batch))
                documents.add(batch)
                advance(len(batch.reports))
        printer.finish()
        written = documents.publish() if tally.clean or not all_or_nothing else {}
        leftovers = documents.leftovers() if written else []
    for path, reports in written.items():
        say(f"{path}: {count(reports, 'report')}")
    if not written:
        say("Nothing was written.")
    if not tally.clean:
        say(f"{_summary(tally)}{' The others were built.' if written and tally.blocked else ''}", "bold red")
    for path in leftovers:
        note(f"{path} is left from an earlier build. Do not send it with these.", "yellow")
    raise typer.Exit(0 if tally.clean else 1)


@app.command()
def flatten(
    files: Annotated[list[Path], typer.Argument(metavar="FILE…", help="XML, bare or enveloped.", show_default=False)],
    out: Annotated[Path, typer.Option(metavar="FILE", help="The table to write, CSV or xlsx.")],
    message: MessageName = None,
    jobs: Jobs = None,
    timezone: Timezone = None,
    # Taken so that a script can give every command the same options. No rule runs here, and no clock is read.
    config: Annotated[str | None, typer.Option(hidden=True)] = None,
    as_of: Annotated[str | None, typer.Option(hidden=True)] = None,
    no_rules: Annotated[bool, typer.Option("--no-rules", hidden=True)] = False,
) -> None:
    """Turn XML back into a table that `build` takes."""
    from submit.catalogue import load_message
    from submit.checking.flattening import flatten_files

    if out.resolve() in {file.resolve() for file in files}:
        raise SubmitError(f"{out} is one of the files to be read. Choose another name for --out.")
    printer = FindingsPrinter()
    with progress("Reading") as advance:

        def on_batch(reports: int, findings: list[Finding]) -> None:
            printer.add(findings)
            advance(reports)

        written = flatten_files(files, out, load_message(message) if message else None, jobs, on_batch, timezone)
    printer.finish()
    say(f"{out}: {count(written, 'report')}")
    raise typer.Exit(1 if printer.errors else 0)
