"""Options that several commands share."""

from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from submit.catalogue import MESSAGE_NAMES
from submit.files.private import share_with
from submit.support.errors import ConfigError
from submit.tables.firm import write_for

if TYPE_CHECKING:
    from submit.config import Settings


def _moment(text: str | datetime) -> datetime:
    try:
        moment = datetime.fromisoformat(str(text))
        return moment.astimezone(UTC) if moment.tzinfo else moment.replace(tzinfo=UTC)
    except (ValueError, OverflowError):
        raise typer.BadParameter(f'"{text}" is not a time. Write it like 2026-03-02T18:00:00Z.') from None


def readable_settings(path: Path | None = None) -> "Settings | None":
    """Also for the commands that need no configuration, and so do not mind one that cannot be read."""
    from submit.config import find_settings

    with suppress(ConfigError):
        return find_settings(path)
    return None


def _writing_as_configured(path: Path | None) -> Path | None:
    """Before any command writes a file. A configuration that cannot be read is for the command to report."""
    write_for(lambda: readable_settings(path))
    share_with(None)
    if (path or Path("submit.toml")).is_file():
        from submit.config import load_settings

        with suppress(ConfigError):
            share_with(load_settings(path).files.group)
    return path


Config = Annotated[
    Path | None,
    typer.Option("--config", metavar="FILE", callback=_writing_as_configured, help="Default: ./submit.toml."),
]
MessageName = Annotated[
    str | None,
    typer.Option(
        "--message",
        metavar="M",
        help=f"{', '.join(MESSAGE_NAMES)}. Default: told from the file.",
        autocompletion=lambda: list(MESSAGE_NAMES),
    ),
]
AsOf = Annotated[datetime | None, typer.Option("--as-of", metavar="TIME", parser=_moment, help="Stands in for now.")]
Waive = Annotated[list[str] | None, typer.Option("--waive", metavar="CODE", help="Let this rule pass. Repeatable.")]
NoRules = Annotated[bool, typer.Option("--no-rules", help="The schema alone judges.")]
NoRulesAnyway = Annotated[bool, typer.Option("--no-rules", hidden=True)]
"""For `feedback` and `status`, which run no rules, so that a script may give every step the same options."""
Json = Annotated[bool, typer.Option("--json", help="Print JSON.")]
Jobs = Annotated[int | None, typer.Option("--jobs", min=1, metavar="N", help="Processes to use. Default: all cores.")]
AllOrNothing = Annotated[bool, typer.Option("--all-or-nothing", help="Do nothing if any report has an error.")]
Reason = Annotated[str | None, typer.Option("--reason", metavar="TEXT", help="Why. Recorded; required in production.")]
