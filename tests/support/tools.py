"""Run the checking tools that come with the reference material."""

import subprocess
import sys
from pathlib import Path

COMMAND = Path(sys.executable).with_name("submit")


def run_tool(shared, name, *arguments):
    done = subprocess.run([sys.executable, shared / "tools" / name, *arguments], capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout
