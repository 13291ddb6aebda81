"""The codes of findings about how a table is written. An error among them leaves a value unread."""

from submit.model.finding import Severity

MISALIGNED = "TABLE-ROW"

TABLE_FINDINGS: dict[str, tuple[Severity, str]] = {
    "TABLE-AMBIGUOUS": ("error", "A number, date, time or UTI reads two ways, and nothing settles which is meant."),
    "TABLE-CHARACTER": ("error", "A cell holds a control character, which XML cannot carry."),
    "TABLE-DAMAGED": ("error", "A spreadsheet has rounded the value, changed its type, or left an error in its place."),
    "TABLE-DATE": ("error", "A cell is not the date, timestamp or time that its field takes."),
    "TABLE-FLAG": ("error", "A cell is neither true nor false."),
    "TABLE-FORMULA": ("error", "A mapping cannot work out a value, as when a look-up does not have it."),
    "TABLE-MERGE": ("error", "Rows that make one deal or report disagree, or a joined row belongs to none."),
    "TABLE-NUMBER": ("error", "A cell is not a number."),
    "TABLE-PERCENT": ("error", "A percentage stands in a field, or beside a currency, that takes none."),
    "TABLE-PLACEHOLDER": ("error", "Text such as NULL or N/A may stand for no value."),
    MISALIGNED: ("error", "A row has too many or too few cells, so its values may be in the wrong columns."),
    "TABLE-TIMEZONE": ("error", "A time has no zone, and `timezone` names none."),
    "TABLE-EMPTY": ("warning", "A table has headers and no rows."),
    "TABLE-HEADER": ("warning", "A header is read by its number, and its words are like no field's name."),
    "TABLE-REPAIRED": ("warning", "A number was read without the dust of binary arithmetic in its 16th or 17th digit."),
    "TABLE-TOTAL": ("warning", "A row looks like a total, and no mapping says that it is one."),
    "TABLE-UNKNOWN-COLUMN": ("warning", "A column is not a field, so its values are not reported."),
    "TABLE-ZEROS": ("warning", "A workbook holds an identifier as a number, so any leading zeros are gone."),
}
