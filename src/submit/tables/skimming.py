"""Who and what a table's reports are about, in a small part of the time that reading them takes."""

from collections.abc import Iterator

from submit.catalogue import Message
from submit.files.archives import Member
from submit.tables.cells import Style
from submit.tables.columns import assign_columns, tell_message
from submit.tables.layout import FieldColumn, Layout
from submit.tables.locating import find_table, read_heading
from submit.tables.options import TableOptions
from submit.tables.reading import constants_of, wanted_message

Names = tuple[str | None, str | None, str | None]
"""A report's UTI, reporting party and other party."""


def names_in(member: Member, message: Message | None, options: TableOptions) -> Iterator[Names]:
    """As `open_table` reads them. Being text, they do not depend on how the table writes numbers and dates."""
    member, mapping = member.held(), options.mapping_for(member.name)
    stated = options.stated.over(mapping.conventions).over(options.configured)
    heading = read_heading(grid := find_table(member, mapping, stated), mapping)
    message = tell_message(heading, wanted_message(message, mapping))
    keys = message.roles.uti or "", message.roles.reporting_party, message.roles.other_party or ""
    words = mapping.by_key(message, mapping.values)
    columns = tuple(
        FieldColumn(index, key, Style(translations=tuple(words.get(key, {}).items())))
        for index, key in assign_columns(heading, message)[0]
        if key in keys
    )
    constants = tuple(one for one in constants_of(mapping, message, stated) if one[0] in keys)
    layout, (uti, party, other) = Layout(message, member.name, columns, constants), keys
    for number, cells in grid.rows():
        get = layout.report(number, cells)[0].values.get
        yield get(uti), get(party), get(other)
