"""Checks of this host: the configuration, the files that it names and the ledger."""

import os
import shlex
import shutil
import tempfile
from collections.abc import Iterator
from datetime import date
from functools import partial
from pathlib import Path

from submit.catalogue import load_message
from submit.config import Settings, Waiver
from submit.files.private import make_file, open_to_all
from submit.iso20022.validation import load_schema
from submit.ledger.decisions import environment_of
from submit.ledger.engines import side_files
from submit.ledger.states import State
from submit.ledger.store import LedgerBusyError, open_ledger
from submit.ledger.transitions import totals
from submit.model.reference import LIST_TITLES
from submit.monitoring.doctor.results import Result, attempt, failed, ok, warning
from submit.monitoring.host import full_disks
from submit.parties.register import RegisterFile
from submit.parties.review import review
from submit.reference.store import open_reference
from submit.rules.context import LISTS
from submit.rules.waivers import waivable
from submit.support.commands import split_command
from submit.support.errors import ConfigError, SubmitError
from submit.support.wording import count, listing
from submit.tables.mapping_file import load_mapping

_WAIVER_NOTICE_DAYS = 14


def check_installation(settings: Settings, today: date) -> Iterator[Result]:
    yield attempt("configuration", partial(_configuration, settings))
    yield attempt("ledger", partial(_ledger, settings))
    if settings.ledger.shown != settings.ledger.url:
        yield warning("ledger", "Its password is in the configuration. Move it to PGPASSWORD or ~/.pgpass.")
    yield attempt("inbox", partial(_writable, settings.inbox.dir))
    yield from _open_files(settings)
    for alarm in full_disks(settings):
        yield failed("disk", SubmitError(alarm.cause))
    if settings.files.group:
        yield attempt("group", partial(_group, settings.files.group))
    if settings.daemon.alarm_command:
        yield attempt("alarm command", partial(_alarm_command, settings.daemon.alarm_command, settings.folder))
    for path in settings.inbox.mappings.values():
        yield attempt("mapping", partial(_mapping, path, settings.tables.encoding))
    for name, path in settings.schemas.items():
        yield attempt("schema", partial(_schema, name, path))
    if register := RegisterFile.of(settings):
        yield attempt("parties", partial(_parties, register, today))
    for waiver in settings.waivers:
        yield _waiver(waiver, today)
    try:
        yield from _reference_data(settings, today)
    except SubmitError as error:
        yield failed("reference data", error)


def _configuration(settings: Settings) -> str:
    if not settings.destinations:
        raise ConfigError(f"{settings.path} has no destination, so nothing can be sent. Add [destinations.NAME].")
    if len({one.environment for one in settings.destinations.values()}) > 1:
        raise ConfigError(
            "There are both test and production destinations, and one ledger never holds both. "
            "Give each environment its own configuration."
        )
    return f"{settings.path} has {count(len(settings.destinations), 'destination')}."


def _parties(file: RegisterFile, today: date) -> str:
    register = file.read()
    if faults := sum(finding.blocks for finding in review(register, today)):
        raise ConfigError(f"{file.path} has {count(faults, 'fault')}. Run: submit parties")
    return f"{file.path} lists {count(len(register.parties), 'party', 'parties')}."


def _ledger(settings: Settings) -> str:
    url = settings.ledger.url
    if settings.ledger.is_absent:
        path = Path(url.removeprefix("sqlite:///"))
        _writable(path.parent)  # not created here, since whoever runs this may not be the daemon's user
        return f"{path} is created on first use."
    with open_ledger(url, patience=1, config=settings.path) as ledger:
        with ledger.reading() as db:
            environment, counts = environment_of(db), totals(db)
            if ledger.marks and ledger.marks.marks_of(db) and not ledger.marks.made():
                raise ConfigError(
                    f"If this database were emptied, nothing would notice, since no file can be made in "
                    f"{settings.folder}. Run `submit doctor` once as a user who may write there."
                )
        try:
            with ledger.writing(keep=False):
                busy = ""
        except LedgerBusyError:
            busy = " Another process is writing to it now."
    if strangers := [one.name for one in settings.destinations.values() if environment not in (None, one.environment)]:
        raise ConfigError(f"This is a {environment} ledger, and cannot serve {listing(strangers)}. Give another url.")
    return f"{settings.ledger.shown} holds {count(sum(counts[state] for state in State), 'report')}.{busy}"


def _open_files(settings: Settings) -> Iterator[Result]:
    """Earlier versions left their modes to the umask."""
    url = settings.ledger.url
    ledger = [path := Path(url.removeprefix("sqlite:///")), *side_files(path)] if url.startswith("sqlite") else []
    # A closed folder above protects the inbox. A ledger takes its mode along to wherever it is copied.
    inbox = settings.inbox.dir.resolve()
    in_reach = list(open_to_all(*inbox.parents)) == list(inbox.parents)
    for check, paths in {"ledger": ledger, "inbox": [inbox] if in_reach else []}.items():
        if found := [str(one) for one in open_to_all(*paths)]:
            yield warning(check, f"Every user of this host can read it. Run `chmod o= {shlex.join(found)}`.")


def _group(name: str) -> str:
    with tempfile.TemporaryDirectory() as folder:
        make_file(Path(folder, "trial"))
    return f"New files are shared with {name}."


def _alarm_command(command: str, folder: Path) -> str:
    """Only the program is named, since an argument may be a secret."""
    program = split_command(command)[0]
    if not shutil.which(folder / program if Path(program).name != program else program):
        raise ConfigError(f"{program} is not a program that this user can run, so no alarm would be heard.")
    return f"{program} can be run."


def _writable(folder: Path) -> str:
    nearest = next(one for one in (folder, *folder.parents) if os.path.lexists(one))
    if not nearest.is_dir() or not os.access(nearest, os.W_OK | os.X_OK):
        raise ConfigError(f"{nearest} is not a folder that this user may write to.")
    return f"{folder} {'can be written to' if nearest == folder else 'is created on first use'}."


def _mapping(path: Path, encoding: str | None) -> str:
    load_mapping(path, encoding)
    return f"{path} can be read."


def _schema(message: str, path: Path) -> str:
    load_schema(load_message(message), path)
    return f"{path} is a second gate for {message}."


def _waiver(waiver: Waiver, today: date) -> Result:
    try:
        code, left = waivable(waiver.code), (waiver.until - today).days
    except SubmitError as error:
        return failed("waiver", error)
    if left < 0:
        return warning("waiver", f"That of {code} ended on {waiver.until}, so the rule applies again. Remove it.")
    return (warning if left < _WAIVER_NOTICE_DAYS else ok)("waiver", f"That of {code} ends on {waiver.until}.")


def _reference_data(settings: Settings, today: date) -> Iterator[Result]:
    reference = open_reference(settings.reference.dir)
    for name in LISTS:
        if edition := reference.edition(name):
            age = f"The copy of {LIST_TITLES[name]} dates from {edition.published}"
            if edition.is_stale(today):
                yield warning("reference data", f"{age}, so its rules only warn. `submit reference load` renews it.")
            else:
                yield ok("reference data", f"{age}.")
