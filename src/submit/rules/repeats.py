"""One repeat of a group, as a report in which that group's fields hold single values."""

from collections.abc import Iterator, Sequence

from submit.model.report import Report


def _repeat(report: Report, keys: Sequence[str], position: int) -> Report | None:
    values = report.values.copy()
    filled = False
    for key in keys:
        value = values[key]
        if type(value) is tuple:  # else it is unreadable, and so stands in every repeat
            value = values[key] = value[position] if position < len(value) else None
        if value is None:
            del values[key]
        else:
            filled = True
    return Report(report.message, values) if filled else None


def _filled(report: Report, group: str | None) -> list[str]:
    return [key for key in report.values if group and report.message.fields[key].group == group]


def repeat(report: Report, group: str | None, position: int) -> Report:
    return _repeat(report, _filled(report, group), position) or report


def repeats(report: Report, group: str | None, keys: Sequence[str] = ()) -> Iterator[tuple[int | None, Report]]:
    """Each repeat that is not empty, by position, or the report itself if the group has none.

    `keys` are the group's filled fields, for a caller that knows them.
    """
    keys = keys or _filled(report, group)
    length = max([len(value) for key in keys if type(value := report.values[key]) is tuple], default=0)
    if not length:
        yield None, report
    for position in range(length):
        if view := _repeat(report, keys, position):
            yield position, view
