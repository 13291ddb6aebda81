"""`submit map`."""

import sys
from contextlib import suppress
from datetime import date
from pathlib import Path
from typing import Annotated

import typer

from submit.catalogue import load_message
from submit.cli.options import MessageName
from submit.cli.table_options import DateOrder, DecimalMark, Encoding, Sheet, Timezone
from submit.cli.terminal import say
from submit.support.errors import ConfigError, SubmitError
from submit.tables.firm import firms_conventions

app = typer.Typer()


@app.command("map")
def draft(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="An export in your own layout.")],
    out: Annotated[Path | None, typer.Option("--out", metavar="FILE", help="Default: standard output.")] = None,
    message: MessageName = None,
    sheet: Sheet = None,
    timezone: Timezone = None,
    date_order: DateOrder = None,
    decimal_mark: DecimalMark = None,
    encoding: Encoding = None,
) -> None:
    """Draft a mapping from your export to a deal table, or with --message to that message's fields."""
    from submit.config import find_settings
    from submit.parties.register import register_of
    from submit.recipes.drafting import draft_mapping
    from submit.recipes.library import load_recipes
    from submit.recipes.sides import register_table
    from submit.tables.formats.writing import replacing
    from submit.tables.options import TableOptions

    if out and out.is_file() and out.stat().st_size:
        raise SubmitError(f"{out} exists already, and may have been worked on. Choose another name, or remove it.")
    encoding = encoding or firms_conventions().encoding
    options = TableOptions.of(
        None, sheet=sheet, timezone=timezone, date_order=date_order, decimal_mark=decimal_mark, encoding=encoding
    )
    settings, register = None, None
    with suppress(ConfigError):  # a draft needs no configuration, and is often made before there is one
        settings = find_settings()
        register = register_of(settings)
    recipes = load_recipes(settings.recipes.dir if settings else None)
    parties = register_table(register, date.max) if register else {}
    text = draft_mapping(file, load_message(message) if message else None, options.stated, recipes, parties)
    if out is None:
        sys.stdout.write(text)
        return
    with replacing(out) as scratch:
        scratch.write_text(text, encoding="utf-8")
    say(f"Wrote {out}. Check the lines behind a #, then run: submit check {file} --mapping {out}")
