"""Find the rows that belong together, in one file and in those that join it, and account for each."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from submit.catalogue import Message
from submit.model.finding import Finding
from submit.support.errors import ConfigError
from submit.support.wording import listing, quote
from submit.tables.exports.mapper import FORMULA, Mapper, Part
from submit.tables.exports.merging import MERGE, merged
from submit.tables.exports.rows import Account, MappedRow
from submit.tables.exports.shelf import Key, Shelf
from submit.tables.exports.targets import Targets
from submit.tables.language.formulas import RowError
from submit.tables.language.steps import Condition
from submit.tables.mapping import Merge


class Joining:
    def __init__(
        self, targets: Targets, account: Account, joined: Sequence[tuple[Key, Mapper]] = (), missing: Sequence[str] = ()
    ) -> None:
        """`joined` has each such file with the names that it joins by. The `missing` ones have not come."""
        self._targets, self._account, self._missing = targets, account, missing
        self._joins = list(dict.fromkeys(names for names, _ in joined))
        self._waiting, self._taken, self._left_out = Shelf[Part](), Shelf[None](), Shelf[str]()
        """All three go by `_place`."""
        self.stray_keys: set[str] = set()
        for names, mapper in joined:
            for part in mapper.parts(account):
                if not part.left_out:
                    self._waiting.add(_place(part, names), replace(part, facts={}))

    def rows(self, mapper: Mapper) -> Iterator[MappedRow]:
        mapping, merges, targets = mapper.file.mapping, mapper.file.formulas.merges, self._targets
        merge = mapping.merge or Merge()
        by = tuple(targets.key(mapping, name, {name}) for name in merge.by) or _usual_key(targets.message)
        summed = [targets.key(mapping, name, set()) for name in merge.sum]
        for key in summed:
            if key not in targets.fields or targets.fields[key].type != "decimal" or targets.fields[key].group:
                raise ConfigError(f"{mapping.name}: [merge] cannot sum {key}, which is not one number.")
        groups = Shelf[Part]()
        group: Key = ()
        above = 0
        """The group of the row above, if it is in one, and that row's number."""
        for part in mapper.parts(self._account):
            is_keyless = group and not part.left_out and not any(_key(part, by))
            if is_keyless and _may_continue(part.row, groups.get(group, 1)[0].row):
                if not merge.continues:
                    text = (
                        f"This row has no {listing(by)}, and may belong with row {above}, so both are held."
                        " Fill it in or, if such a row always belongs to the one above, write continues = true under"
                        " [merge]."
                    )
                    part.row.findings.append(part.row.finding(MERGE, None, text))
            elif not part.left_out and merges and _merges(part, merges) and any(found := _key(part, by)):
                group = found
            else:
                group = ()
            if group:
                groups.add(group, replace(part, facts={}))
                above = part.row.row
            elif part.left_out:
                self.stray_keys.update(filter(None, map(part.row.values.get, ("deal_id", "uti", "2.1"))))
                for names in self._joins:
                    self._left_out.add(_place(part, names), part.left_out)
            else:
                yield self._whole([part], summed)
        for found in groups:
            yield self._whole(groups.get(found), summed)

    def _whole(self, parts: list[Part], summed: list[str]) -> MappedRow:
        first, faults = parts[0], []
        for names in self._joins:
            if (place := _place(first, names)) in self._taken:
                faults.append(f"An earlier row has the same {listing(names, 'and')}, and the joined rows. Keep one.")
            elif any(_key(first, names)) and (joined := self._waiting.get(place)):
                self._taken.add(place, None)
                parts = parts + joined
        if self._missing:
            faults.append(f"This row is not whole without {listing(self._missing, 'and')}, which has not come.")
        row = merged(parts, self._targets, summed)
        row.findings += [row.finding(MERGE, None, fault) for fault in faults]
        failed = bool(row.findings) and row.failed
        for part in parts:
            self._account.enter(part.row.file, failed)
        return row

    def strays(self, export: str) -> Iterator[Finding]:
        """For the joined rows that belong to none. Those of a row that was left out go with it."""
        for place in (place for place in self._waiting if place not in self._taken):
            names, key, rules = place[: len(place) // 2], place[len(place) // 2 :], self._left_out.get(place)
            for row in (part.row for part in self._waiting.get(place)):
                if rules:
                    self._account[row.file].left_out[rules[-1]] += 1
                    continue
                text = f"No row of {export} has the {listing(names, 'and')} {quote(' '.join(key))}."
                self._account.enter(row.file, failed=True)
                self.stray_keys.update(key)
                yield from (*row.findings, row.finding(MERGE, names[0], f"{text} Correct it, or leave the row out."))


def _merges(part: Part, holds: Condition) -> bool:
    try:
        return holds(part.facts)
    except RowError as error:
        part.row.findings.append(part.row.finding(FORMULA, None, str(error)))
        return True


def _may_continue(row: MappedRow, above: MappedRow) -> bool:
    """Unless it has a UTI of its own, or is another product, such as a day's margin, which has no number."""
    return all(row.values.get(name) in (None, above.values.get(name)) for name in ("uti", "product"))


def _key(part: Part, names: Key) -> Key:
    return tuple(part.row.values.get(name) or str(part.facts.get(name, "")) for name in names)


def _place(part: Part, names: Key) -> Key:
    """The names that a file joins by, and then the row's values for them."""
    return (*names, *_key(part, names))


def _usual_key(message: Message | None) -> Key:
    if message is None:
        return ("deal_id",)
    roles = message.roles
    keys = (roles.uti, roles.portfolio, roles.reporting_party, roles.other_party, roles.event_date, roles.action)
    return tuple(filter(None, keys))
