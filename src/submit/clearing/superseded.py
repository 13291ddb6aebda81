"""Entries that are known to give wrong reports. A profile has them if it was copied from an old built-in one."""

from collections.abc import Iterator

from submit.clearing.profile_file import ProfileFile

_OUTSIDE_THE_UNION = "X" * 16
_IN_TABLES = {
    ("eic", "UK Power", "10Y1001A1001A57G"): _OUTSIDE_THE_UNION,
    ("eic", "NBP Natural Gas", "21YGB-UKGASGRIDW"): _OUTSIDE_THE_UNION,
    ("period", "T", "DAIL"): "EXPI",
}
_RESPONSIBLE = 'a fund answers for itself; write "{reporting.responsible}"'
_IN_VALUES = {
    **{(key, "{reporting.responsible|reporting.lei}"): _RESPONSIBLE for key in ("1.3", "3.3", "1.10", "3.5")},
    ("2.100", "{2.100|'STBO'}"): "an FRA in any currency is on STIBOR; keep that for SEK, and 2.101 with it",
    ("2.88", "{2.83:abs * 2.87 * '0.01'}"): "its block gives per-cent prices a currency; drop :abs, 2.50 and 2.86",
}


def _faults(file: ProfileFile) -> Iterator[str]:
    for (table, word, wrong), right in _IN_TABLES.items():
        if file.tables.get(table, {}).get(word) == wrong:
            yield f'"{word}" in the table {table} must be "{right}"'
    for block in file.values:
        for (key, formula), why in _IN_VALUES.items():
            if block.get(key) == formula:
                yield f'With "{key}" = "{formula}", {why}'
        if block == {"when": {"report": "margin", "3.12|3.20": ""}, "3.11": "PRCL"}:
            yield 'The block with only "3.11" = "PRCL" guesses the category; delete it'


def refuse_superseded(file: ProfileFile) -> None:
    """Raises ValueError."""
    if faults := list(_faults(file)):
        raise ValueError(
            f"this would give wrong reports. {'. '.join(faults)}. Change that, or copy the built-in profile "
            "again with --show-profile. A profile that `extends` it follows each release by itself"
        )
