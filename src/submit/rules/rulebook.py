"""Every rule of every regime. The modules that declare them are loaded on first use.

A message that extends another has that one's rules under its own regime's codes. The regime's rulebook declares only
those that differ, and `inherited_rules` in the catalogue names those that are dropped or have another number.
"""

import functools
import importlib
import pkgutil
import re
import threading
from dataclasses import replace

from submit.catalogue import MESSAGES, REGIMES, Message
from submit.catalogue.regimes import CatalogueError
from submit.rules.demands import FORMAT
from submit.rules.registry import CHECKS, REGISTERED, Check, Clause, Rule, rule, stem_of

_CODE = re.compile(r"[A-Z][-.A-Z0-9]+-[0-9]{2}\b")
_LOADING = threading.RLock()


@functools.cache
def all_rules() -> dict[str, Rule]:
    """By code, in the order of the regulators' tables."""
    with _LOADING:  # two threads may both be the first
        return _loaded_rules()


@functools.cache
def _loaded_rules() -> dict[str, Rule]:
    for name in filter(None, [*(regime.rulebook for regime in REGIMES.values()), "history"]):
        package = importlib.import_module(f"submit.rules.{name}")
        modules = [module.name for module in pkgutil.iter_modules(package.__path__)]
        for module in sorted(modules, key=lambda one: one != "formats"):  # a field's format is judged first
            importlib.import_module(f"{package.__name__}.{module}")
    declared = frozenset(REGISTERED)
    for message in sorted(MESSAGES, key=lambda one: len(one.lineage)):
        if message.extends:
            _inherit(message, message.extends, declared)
        ruled = {entry.field for entry in REGISTERED.values() if entry.message is message}
        if not ruled:
            raise CatalogueError(f"{message.name} has no rules. Give it a rulebook, or a message to extend.")
        for key, field in message.fields.items():
            if field.numbered and key not in ruled:  # a finding on its format or presence needs a code
                rule(f"{stem_of(message, key)}-01", FORMAT)
    return {entry.code: entry for entry in sorted(REGISTERED.values(), key=_place)}


def _inherit(message: Message, base: Message, declared: frozenset[str]) -> None:
    moved = REGIMES[message.regime].inherited_rules
    if unknown := moved.keys() - REGISTERED.keys():
        raise CatalogueError(f"{message.regime} inherits no rule {', '.join(sorted(unknown))}.")

    def renumbered(entry: Rule) -> str:
        return moved.get(entry.code, f"{stem_of(message, entry.field)}-{entry.code.rpartition('-')[2]}")

    def own_code(entry: Rule) -> str | None:
        code = renumbered(entry)
        return None if code in declared or entry.field in message.dropped else code

    def own_words(words: str) -> str:
        """A rule that is named in another's words has its new code there too."""
        return _CODE.sub(lambda found: renumbered(REGISTERED[found[0]]) if found[0] in REGISTERED else found[0], words)

    for entry in [one for one in REGISTERED.values() if one.message is base]:
        if code := own_code(entry):
            if code in REGISTERED:
                raise CatalogueError(f"Two inherited rules would be {code}. Drop one in inherited_rules.")
            reads = {key for clause in entry.clauses for key in clause.reads}
            if gone := reads & message.dropped.keys():
                raise CatalogueError(f"{code} reads the dropped field {min(gone)}. Drop the rule, or declare it anew.")
            clauses = [replace(clause, code=code, message=message) for clause in entry.clauses]
            doubts = [doubt and f"As under {base.regime}: {doubt}" for doubt in entry.doubts]
            REGISTERED[code] = replace(
                entry, code=code, message=message, clauses=clauses, doubts=doubts, unchecked=own_words(entry.unchecked)
            )
    for action in base.actions:
        for check in CHECKS[base.name, action]:
            if code := own_code(REGISTERED[check.code]):
                CHECKS[message.name, action].append(check._replace(code=code))


@functools.cache
def history_checks(message: Message, action: str | None) -> list[Check]:
    all_rules()
    return CHECKS.get((message.name, action), [])


def _place(entry: Rule) -> tuple[int, list[int], str]:
    return MESSAGES.index(entry.message), [int(part) for part in entry.field.split(".")], entry.code


@functools.cache
def clauses_by_field(message: Message) -> dict[str, list[Clause]]:
    found: dict[str, list[Clause]] = {key: [] for key, field in message.fields.items() if field.numbered}
    for entry in all_rules().values():
        if entry.message is message:
            found[entry.field] += entry.clauses
    return found
