"""A profile, ready to turn facts into the cells of a report."""

from datetime import UTC, date, datetime

from submit.catalogue import REGIMES, Message, message_of
from submit.catalogue.identifiers import LEI
from submit.clearing.profile_file import ProfileFile, UtiKind, locate, read_profile_file
from submit.clearing.superseded import refuse_superseded
from submit.model.values import render_value
from submit.parties.columns import COLUMNS as PARTY_COLUMNS
from submit.support.errors import ConfigError
from submit.support.wording import listing, quote
from submit.tables.language.formulas import Compiler, Facts, RowError
from submit.tables.language.steps import Steps

COLUMN_TYPES = ("text", "decimal", "positive", "whole", "date", "datetime", "bool", "lei")
_SHARED = ("parties", "accounts", "instruments", "trades", "prices", "margins")
_EXPORTS = {"derivatives": (*_SHARED, "positions", "corporate_actions"), "sfts": _SHARED}
_WINTER_AND_SUMMER = (date(2026, 1, 15), date(2026, 7, 15))
PARTY_ROLES = ("reporting", "other", "holder", "carrier")
WORKED_OUT = frozenset(
    """report action level day close leg role holds direction submitter house opened_at position_uti
    portfolio_code variation_paid variation_received otc""".split()  # noqa: SIM905
)
"""The facts that come from no column."""


class Profile:
    def __init__(self, file: ProfileFile) -> None:
        """Raises ValueError for a name that means nothing, since it would silently give a blank."""
        self.file = file
        self.trade_message = message_of(file.regime, "trade")
        self.margin_message = message_of(file.regime, "margin")
        self.fields = self.margin_message.fields | self.trade_message.fields
        self._check_sections()
        refuse_superseded(file)
        compiler = Compiler(file.tables)
        self._steps = Steps(file.values, compiler)
        self._uti_parts = {
            kind: {part.name: compiler.formula(part.value) for part in recipe.parts}
            for kind, recipe in file.uti.items()
        }
        self._check_names(compiler.reads)

    def _check_sections(self) -> None:
        file = self.file
        if problem := LEI.problem(file.house.lei):
            raise ValueError(f"house.lei: {problem.rstrip('.')}")
        if base := self.trade_message.extends:
            raise ValueError(f"regime: the profiles follow the rules of {base.regime}, and not those of {file.regime}")
        if self.trade_message.is_derivative and any(
            self.close(day)[:10] != day.isoformat() for day in _WINTER_AND_SUMMER
        ):
            raise ValueError("house.close must fall on the clearing day in UTC too, or valuations would be rejected")
        for export in sorted({*_EXPORTS[REGIMES[file.regime].covers]} - file.columns.keys()):
            raise ValueError(f'there are no columns for {export}; start with: extends = "{file.regime.lower()}"')
        for export in sorted({*file.files, *file.headers, *file.required, *file.defaults} - file.columns.keys()):
            raise ValueError(f"there is no export {quote(export)}; there are {listing(file.columns, 'and')}")
        for export, columns in file.columns.items():
            known = [*(PARTY_COLUMNS if export == "parties" else ()), *columns]
            named = {
                name for section in (file.headers, file.required, file.defaults) for name in section.get(export, ())
            }
            for name in sorted(named - set(known) - self.fields.keys()):
                raise ValueError(f"{export} has no column {quote(name)}; it has {listing(known, 'and')}")
            for name, kind in columns.items():
                if isinstance(kind, str) and kind not in COLUMN_TYPES:
                    raise ValueError(f"columns.{export}.{name} must be a list of words, {listing(COLUMN_TYPES)}")
        for name in sorted(set(file.fix.values()) - file.columns["trades"].keys()):
            raise ValueError(f"fix: trades has no column {quote(name)}")

    def _check_names(self, reads: set[str]) -> None:
        written = self._steps.written
        for name in sorted(written - self.fields.keys()):
            if name[:1].isdigit():
                raise ValueError(f"{self.file.regime} has no field {name}")
        columns = {name for columns in self.file.columns.values() for name in columns}
        parties = {f"{role}.{name}" for role in PARTY_ROLES for name in (*PARTY_COLUMNS, *self.file.columns["parties"])}
        for name in sorted(reads - WORKED_OUT - columns - parties - written - self.fields.keys()):
            raise ValueError(f"a formula reads {quote(name)}, which is neither a column, a fact nor a field")

    def cells(self, message: Message, facts: Facts, supplied: Facts) -> Facts:
        """Fields that an export supplies stand from the start, and steps that depend on them see them."""
        known = facts | supplied
        self._steps.apply(known, fixed=supplied)
        return {key: text for key, text in known.items() if text and key in message.fields}

    def uti(self, kind: UtiKind, facts: Facts, lei: str | None) -> str:
        """Blank if the profile has no recipe of that kind."""
        if kind not in self.file.uti:
            return ""
        values = {name: formula(facts) for name, formula in self._uti_parts[kind].items()}
        if blank := [name for name, value in values.items() if not value]:
            raise RowError(f"There is no UTI, and none can be built without the {listing(blank, 'and')}. Give either.")
        return self.file.uti[kind].build(values, lei)

    def table_names(self, day: date) -> tuple[str, str]:
        """Those of its trades and its margins."""
        return f"{day}-{self.file.name}-1-trades.csv", f"{day}-{self.file.name}-2-margins.csv"

    def close(self, day: date) -> str:
        house = self.file.house
        return render_value(datetime.combine(day, house.close, house.timezone).astimezone(UTC))


def load_profile(name: str) -> Profile:
    path = locate(name)
    try:
        return Profile(read_profile_file(path))
    except ValueError as error:
        raise ConfigError(f"{path}: {error}.") from None
