"""The `submit` command: parse arguments, call what is below, show the result."""

from submit.cli.app import main

__all__ = ["main"]
