"""Gather the commands, and turn failures into messages and exit statuses."""

import importlib
import os
import pkgutil
import sys

import typer

from submit.cli import commands
from submit.cli.terminal import note
from submit.model.errors import SubmitError


def build_app() -> typer.Typer:
    app = typer.Typer(name="submit", no_args_is_help=True, pretty_exceptions_enable=False)
    for found in pkgutil.iter_modules(commands.__path__):
        module = importlib.import_module(f"{commands.__name__}.{found.name}")
        app.add_typer(module.app)
        if hasattr(module, "root"):  # what runs with no command: `submit --file`
            app.callback(invoke_without_command=True)(module.root)
    return app


def main(arguments: list[str] | None = None) -> None:
    """Always ends in SystemExit."""
    try:
        build_app()(args=arguments, prog_name="submit")
    except SubmitError as error:
        note(f"Error: {error}", style="red")
        sys.exit(error.exit_status)
    except BrokenPipeError:  # `submit check --json | head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(1)
    except OSError as error:
        note(f"Error: {error.filename}: {error.strerror}." if error.filename else f"Error: {error}", style="red")
        sys.exit(2)
