"""Which field a header names: by number, by name or by both, in any case and with any punctuation."""

import difflib
import functools
import re
from collections import defaultdict
from collections.abc import Container
from dataclasses import dataclass

from submit.catalogue import Field, Message
from submit.tables.formats.cells import tidy, unwrap

NOTE = "#"
"""Starts the header of a column that holds our own remarks. It is not read."""

_NUMBER = r"(?:(?:field|emir|sftr|f)[ _]?)?t?([1-4])(?:[.,_]|[ _]?f)([0-9]{1,3})(?![0-9])"
_NUMBER_FIRST = re.compile(rf"[(\[]?{_NUMBER}(.*)", re.DOTALL).fullmatch
_NUMBER_LAST = re.compile(rf"(.*[ _(\[]){_NUMBER}[)\]]?", re.DOTALL).fullmatch
_WORDS = re.compile(r"[^\W_]+").findall
_BRACKETS = re.compile(r"(.+) \((.+)\)").fullmatch
_FILLERS = frozenset({"the", "of"})
_LONGEST = 300
_SPELT_OUT = {"ccy": "currency", "cpty": "counterparty"}
_ALSO_KNOWN_AS = {"UTI": "Unique transaction identifier"}


@dataclass(frozen=True, slots=True)
class Match:
    keys: tuple[str, ...] = ()
    """More than one where the regulation gives two fields one name."""
    by_number: bool = False
    name: str = ""
    """The words beside the number, if they are not the field's own name."""
    by_name: bool = False

    @property
    def weight(self) -> int:
        """How much this says for the message. Numbers recur from one message to the next, names much less."""
        if not self.keys or self.name:
            return int(bool(self.keys))
        return 2 * self.by_number + 3 * self.by_name


def clean(header: str) -> str:
    return " ".join(unwrap(tidy(header[:_LONGEST])).split())


def _spellings(name: str) -> tuple[str, str]:
    words = _WORDS(name.casefold())
    return "".join(words), "".join(word for word in words if word not in _FILLERS)


@functools.lru_cache(maxsize=4096)
def _parts(header: str) -> tuple[str, str]:
    """The number and the words."""
    header = clean(header).casefold()
    if match := _NUMBER_FIRST(header):
        return f"{match[1]}.{match[2]}", match[3]
    if match := _NUMBER_LAST(header):
        return f"{match[2]}.{match[3]}", match[1]
    return "", header


def _short_names(field: Field) -> list[str]:
    match = _BRACKETS(field.name)
    return [*(match.groups() if match and "haircut" not in field.name else ()), _ALSO_KNOWN_AS.get(field.name, "")]


@functools.cache
def _names(message: Message) -> dict[str, tuple[str, ...]]:
    full: dict[str, dict[str, None]] = defaultdict(dict)
    short: dict[str, dict[str, None]] = defaultdict(dict)
    for key, field in message.fields.items():
        for spelling in _spellings(field.name):
            full[spelling][key] = None
        for name in filter(None, _short_names(field)):
            for spelling in _spellings(name):
                short[spelling][key] = None
    return {spelling: tuple(keys) for spelling, keys in (short | full).items()}


def named(message: Message, words: str) -> tuple[str, ...]:
    names, (whole, without_fillers) = _names(message), _spellings(words)
    return names.get(whole) or names.get(without_fillers) or ()


def zeros_lost(message: Message, number: str) -> list[str]:
    """The fields whose number a spreadsheet would turn into this one: 2.10 and 2.100 for 2.1."""
    return [key for key in (number + "0", number + "00") if key in message.fields]


def match_header(message: Message, header: str) -> Match:
    if header.lstrip().startswith(NOTE):
        return Match()
    return _match(message, header[:_LONGEST])


@functools.lru_cache(maxsize=4096)  # each header is tried against each message, and a daemon sees them daily
def _match(message: Message, header: str) -> Match:
    number, words = _parts(header)
    by_name = named(message, words)
    if not number:
        return Match(by_name, by_name=bool(by_name))
    first, *rest = _WORDS(words) or [""]
    if not first:
        return Match((number,) if number in message.fields else (), by_number=True)
    companion = f"{number}.{first}"
    if companion in message.fields and (not rest or words.startswith((".", "_"))):
        return Match((companion,), by_number=True, by_name=True)
    for key in (number, *zeros_lost(message, number)):
        if key in by_name:
            return Match((key,), by_number=True, by_name=True)
    if number not in message.fields or re.match(r"\.\w", words):  # 2.55.currency is not 2.55
        return Match()
    return Match((number,), by_number=True, name=words)


def nearest(message: Message, header: str, cutoff: float = 0.6) -> Field | None:
    """The field whose name is most like the header's words."""
    words = _parts(header[:_LONGEST])[1]
    names = _names(message)
    close = difflib.get_close_matches(_spellings(words)[1][:100], list(names), n=1, cutoff=cutoff)
    return message.fields[names[close[0]][0]] if close else None


def _ratio(one: str, other: str) -> float:
    return difflib.SequenceMatcher(None, one, other).ratio()


def _stands_for(typed: str, word: str) -> bool:
    """As `amt` does for amount, and `expiry` for expiration."""
    if len(typed) < 3 or typed[0] != word[0]:
        return typed == word
    letters = iter(word)
    return all(letter in letters for letter in typed) or _ratio(typed, word) >= 0.6


@functools.lru_cache(maxsize=1024)
def _words(name: str) -> list[str]:
    spaced = re.sub(r"(?<=[^\W\d])(?=[0-9])", " ", name.casefold())
    return [_SPELT_OUT.get(word, word) for word in _WORDS(spaced) if word not in _FILLERS]


def _likeness(typed: list[str], name: list[str]) -> float:
    if sorted(typed) == sorted(name):
        return 1
    matcher = difflib.SequenceMatcher(None, "".join(typed), "".join(name))
    word_for_word = 1 < len(typed) == len(name) and all(map(_stands_for, typed, name))
    cut_short = len(typed) > 1 and typed == name[: len(typed)]
    close = all(measure() >= 0.85 for measure in (matcher.real_quick_ratio, matcher.quick_ratio, matcher.ratio))
    return matcher.ratio() if word_for_word or cut_short or close else 0


def nearly_named(message: Message, header: str, given: Container[str]) -> Field | None:
    """A field that is not `given`, and that a header which names none was probably meant for."""
    number, words = _parts(header[:_LONGEST])
    if number in message.fields:  # with a companion that it does not have, such as 2.93.knd
        related = [key for key in message.fields if key.startswith(f"{number}.") or key == number]
        key = max(related, key=lambda key: _ratio(number + words, key))
        return None if key in given else message.fields[key]
    readings = [_words(one)[:20] for one in {words, re.sub(r"[(\[].*", "", words)}]
    likeness = {
        key: max(
            _likeness(typed, _words(name)) for typed in readings for name in (field.name, *_short_names(field)) if name
        )
        for key, field in message.fields.items()
    }
    best = max(likeness.values())
    lacking = (key for key, score in likeness.items() if best and score == best and key not in given)
    return next(map(message.fields.get, lacking), None)


def message_notes(message: Message) -> list[str]:
    """The header of an empty column that names the message, where the fields would not tell its regime."""
    return [f"{NOTE} {message.name}"] if message.extends else []
