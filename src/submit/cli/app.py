"""Gather the commands, and turn failures into messages and exit statuses."""

import importlib
import os
import pkgutil
import sys
from collections.abc import Sequence
from typing import Any

import typer
from typer.core import TyperGroup

from submit.cli import commands
from submit.cli.options import readable_settings
from submit.cli.signals import unwinding_on_signals
from submit.cli.terminal import note
from submit.files.private import share_with
from submit.support.errors import SubmitError
from submit.tables.firm import write_for

_PANELS = {
    "Every day": (
        "status questions answer approvals approve doubts feedback rejected withdraw reconcile show report serve"
    ),
    "Files": "check explain build flatten template map sample verify",
    "Running": "init doctor accounts daemon sandbox settle feeds replies reference",
    "The book": "import book correct parties",
    "Clearing": "clearing uti extract",
}
_HOMES = {
    "--file": "send",
    "answer": "questions",
    "approve": "approvals",
    "build": "check",
    "correct": "book",
    "extract": "parties",
    "feeds": "questions",
    "flatten": "check",
    "import": "book",
    "rejected": "repair",
    "replies": "feedback",
    "report": "audit",
    "show": "audit",
    "withdraw": "repair",
}
"""The modules of the commands that have none of their own name."""


def _show_flags_bare(command: Any) -> None:
    """Typer would show `--json <bool>`, as if it took a value."""
    for parameter in command.params:
        if getattr(parameter, "is_flag", False):
            parameter.metavar = ""
    for inner in getattr(command, "commands", {}).values():
        _show_flags_bare(inner)


class _Commands(TyperGroup):
    """Lists the commands by panel, in the order of a day."""

    def __init__(self, **details: Any) -> None:
        super().__init__(**details)
        _show_flags_bare(self)

    def invoke(self, ctx: Any) -> Any:
        try:
            return super().invoke(ctx)
        except KeyboardInterrupt:
            note("Interrupted before it had finished.", style="yellow")
            raise

    def list_commands(self, ctx: Any) -> list[str]:
        panels = {name: panel for panel, names in _PANELS.items() for name in names.split() if name in self.commands}
        for name, panel in panels.items():
            setattr(self.commands[name], "rich_help_panel", panel)  # noqa: B010 - click's type does not know it
        return list({**panels, **self.commands})


def _modules_for(arguments: Sequence[str]) -> list[str]:
    """Setting up every command takes longer than most take to run. Help, and a mistyped name, need them all."""
    every = [found.name for found in pkgutil.iter_modules(commands.__path__)]
    known = {"--file", *" ".join(_PANELS.values()).split()}
    if not arguments or arguments[0] not in known or "--help" in arguments:
        return every
    needed = {_HOMES.get(word, word) for word in ("--file", *arguments) if word in known}
    return sorted(needed) if needed.issubset(every) else every


def build_app(arguments: Sequence[str] = ()) -> typer.Typer:
    app = typer.Typer(name="submit", cls=_Commands, no_args_is_help=True, pretty_exceptions_enable=False)
    for name in _modules_for(arguments):
        module = importlib.import_module(f"{commands.__name__}.{name}")
        app.add_typer(module.app)
        if hasattr(module, "root"):  # what runs with no command: `submit --file`
            app.callback(invoke_without_command=True)(module.root)
    return app


def run(arguments: list[str] | None = None) -> None:
    write_for(readable_settings)
    try:
        with unwinding_on_signals():
            build_app(sys.argv[1:] if arguments is None else arguments)(args=arguments, prog_name="submit")
    except SubmitError as error:
        note(f"Error: {error}", style="red")
        sys.exit(error.exit_status)
    except BrokenPipeError:  # `submit check --json | head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(1)
    except OSError as error:
        note(f"Error: {error.filename}: {error.strerror}." if error.filename else f"Error: {error}", style="red")
        sys.exit(2)
    finally:
        share_with(None)
        write_for(lambda: None)
