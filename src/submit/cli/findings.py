"""Show findings: every one as a line of JSON, or for people one entry for each cause."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field

from submit.cli.terminal import say, say_json
from submit.model.finding import Finding
from submit.support.wording import count

_PARTICULARS = re.compile(r'([1-4]\.[0-9]{1,3} [A-Z])|"[^"]*"|[A-Z0-9]{12,}|-?[0-9][-0-9.:TZ]*')
_ROWS_SHOWN = 8
_CAUSES_SHOWN = 200


@dataclass
class _Cause:
    first: Finding
    codes: dict[str, None] = field(default_factory=dict)
    """A regulator may state one demand under the codes of several fields."""
    last: tuple[int | None, str | None, str] = (None, None, "")
    rows: list[int] = field(default_factory=list)
    total: int = 0
    varies: bool = False


class FindingsPrinter:
    """`add` findings as they come, then `finish`. Memory grows with the causes, not with the findings."""

    def __init__(self, as_json: bool = False) -> None:
        self._as_json = as_json
        self._causes: dict[tuple[object, ...], _Cause] = {}
        self._unshown = 0
        self.errors = 0
        self.warnings = 0

    def add(self, findings: Iterable[Finding]) -> None:
        for finding in findings:
            self.errors += finding.blocks
            self.warnings += not finding.blocks
            if self._as_json:
                say_json(finding_json(finding))
            else:
                self._group(finding)

    def _group(self, finding: Finding) -> None:
        key = finding.file, finding.severity, _gist(finding.message)
        cause = self._causes.get(key)
        if cause is None and len(self._causes) >= _CAUSES_SHOWN:
            self._unshown += 1
            return
        cause = cause or self._causes.setdefault(key, _Cause(finding))
        cause.codes[finding.code] = None
        cause.total += cause.last != (finding.row, finding.uti, finding.message)
        cause.last = finding.row, finding.uti, finding.message
        cause.varies |= finding.message != cause.first.message
        if finding.row is not None and finding.row not in cause.rows and len(cause.rows) < _ROWS_SHOWN:
            cause.rows.append(finding.row)

    def finish(self) -> None:
        """Errors come before warnings."""
        for cause in sorted(self._causes.values(), key=lambda cause: not cause.first.blocks):
            _show(cause)
        if self._unshown:
            say(f"{count(self._unshown, 'more finding')} with other causes. `submit check --json` gives them all.\n")
        self._causes.clear()
        self._unshown = 0


def _gist(message: str) -> str:
    """The message without its values, but with the fields that it names."""
    return _PARTICULARS.sub(r"\1", message)


def finding_json(finding: Finding) -> dict[str, object]:
    names = ("file", "row", "uti", "field", "code", "severity", "message", "field_name", "value")
    return {name: getattr(finding, name) for name in names}


def _show(cause: _Cause) -> None:
    first = cause.first
    label = " ".join(dict.fromkeys(filter(None, (first.field, first.field_name))))
    subject = "" if label in first.message else label
    times = f"  ({cause.total:,} times)" if cause.total > 1 else ""
    say(
        f"{first.severity}  {', '.join(cause.codes)}  {subject}".rstrip() + times,
        "bold red" if first.blocks else "bold yellow",
    )
    where = first.file
    if cause.rows:
        more = ", …" if cause.total > len(cause.rows) == _ROWS_SHOWN else ""
        where += f", row{'s' * (len(cause.rows) > 1)} {', '.join(map(str, cause.rows))}{more}"
    if first.uti and cause.total == 1:
        where += f", UTI {first.uti}"
    say(f"  {where.removeprefix(', ')}", "dim")
    say(f"  {f'In row {first.row}: ' if cause.varies and first.row else ''}{first.message}\n")
