"""SFTR table 1: the counterparties and the firms around them."""

import unicodedata
from collections.abc import Iterator

from submit.model.report import Report
from submit.rules.conditions import is_, is_lei
from submit.rules.context import Context
from submit.rules.demands import BLANK, NOT_IN_THE_FUTURE, NOT_STALE, REQUIRED, matches, one_of
from submit.rules.lookups import IN_GLEIF
from submit.rules.registry import custom, rule
from submit.rules.sftr.terms import CLEARED, CURRENT_LEI, CURRENT_OR_FORMER_LEI, CURRENT_OR_LAPSED_LEI

_NOT_ENDING = "NEWT MODI VALU COLU CORR POSC"
_FUND = is_("1.5", "UCIT AIFD K L")

rule("SFTR-1.1-02", NOT_IN_THE_FUTURE)
rule("SFTR-1.1-03", NOT_STALE)
rule("SFTR-1.2-02", *CURRENT_LEI, actions=f"{_NOT_ENDING} ETRM")
rule("SFTR-1.2-03", IN_GLEIF, actions="EROR")
rule("SFTR-1.3-02", *CURRENT_LEI, actions=_NOT_ENDING)
rule("SFTR-1.3-03", *CURRENT_OR_FORMER_LEI, actions="ETRM")
rule("SFTR-1.3-04", IN_GLEIF, actions="EROR")
rule("SFTR-1.5-02", one_of("CDTI INVF INUN AIFD ORPI CCPS REIN CSDS UCIT"), when=is_("1.4", "F"))
rule("SFTR-1.5-03", matches("[A-U]", "be a NACE section (A to U)", "Give that letter."), when=is_("1.4", "N"))
rule("SFTR-1.6-02", REQUIRED, when=_FUND, otherwise=BLANK, actions="NEWT MODI CORR POSC")
rule(
    "SFTR-1.6-02",
    REQUIRED,
    when=_FUND,
    otherwise=BLANK,
    actions="VALU COLU EROR ETRM",
    doubt="For VALU, COLU, EROR and ETRM, ESMA's table marks the field both conditional and blank.",
)
rule("SFTR-1.10-02", *CURRENT_LEI, actions=_NOT_ENDING)
rule("SFTR-1.10-03", *CURRENT_OR_FORMER_LEI, actions="ETRM EROR")
rule("SFTR-1.11-02", *CURRENT_OR_LAPSED_LEI, when=is_lei("1.11"), actions=_NOT_ENDING)
rule("SFTR-1.11-03", *CURRENT_OR_FORMER_LEI, when=is_lei("1.11"), actions="ETRM")
rule("SFTR-1.11-04", IN_GLEIF, when=is_lei("1.11"), actions="EROR")
rule("SFTR-1.13-02", *CURRENT_OR_LAPSED_LEI, when=is_lei("1.13"))
rule("SFTR-1.14-02", *CURRENT_OR_LAPSED_LEI)
rule("SFTR-1.15-02", *CURRENT_OR_LAPSED_LEI)
rule("SFTR-1.16-02", REQUIRED, when=CLEARED, otherwise=BLANK)
rule("SFTR-1.16-03", *CURRENT_OR_LAPSED_LEI)
rule("SFTR-1.17-02", *CURRENT_OR_LAPSED_LEI)
rule("SFTR-1.18-02", *CURRENT_OR_LAPSED_LEI)


def _letters(name: str) -> str:
    """A name without its case, accents, spaces and punctuation."""
    return "".join(filter(str.isalpha, unicodedata.normalize("NFKD", name.casefold())))


_CENTRAL_BANKS = frozenset(
    _letters(name)
    for name in """European Central Bank, Europäische Zentralbank, Oesterreichische Nationalbank, Banque Nationale de
    Belgique, Nationale Bank van België, Българска народна банка, Hrvatska narodna banka, Central Bank of Cyprus,
    Κεντρική Τράπεζα της Κύπρου, Česká národní banka, Danmarks Nationalbank, Eesti Pank, Suomen Pankki, Banque de
    France, Deutsche Bundesbank, Bank of Greece, Τράπεζα της Ελλάδος, Magyar Nemzeti Bank, Central Bank of Ireland,
    Banca d'Italia, Latvijas Banka, Lietuvos bankas, Banque centrale du Luxembourg, Central Bank of Malta, De
    Nederlandsche Bank N.V., Narodowy Bank Polski, Banco de Portugal, Banca Națională a României, Národná banka
    Slovenska, Banka Slovenije, Banco de España, Sveriges riksbank""".split(",")  # noqa: SIM905
)


@custom(
    "SFTR-1.11-05",
    when=is_lei("1.11"),
    actions=f"{_NOT_ENDING} ETRM",
    needs="gleif",
    doubt="Central banks are told by their names in GLEIF's register, since ESMA gives no list of their LEIs.",
)
def other_party_is_no_central_bank(report: Report, context: Context) -> Iterator[str]:
    """It must not be a member of the European System of Central Banks."""
    record = context.reference.lei(report.get("1.11") or "")
    if record and _letters(record.name) in _CENTRAL_BANKS:
        yield f"[1.11] is {record.name}. SFTR exempts trades with the EU's central banks. Drop this report."


@custom("SFTR-1.12-02", reads="1.11", when=is_lei("1.11"), needs="gleif")
def country_is_the_registered_one(report: Report, context: Context) -> Iterator[str]:
    """When [1.11] is an LEI, it must be the country of that entity's legal address in GLEIF's register."""
    record, country = context.reference.lei(report.get("1.11") or ""), report.get("1.12")
    if record and record.country and country and country != record.country:
        yield (
            f"[1.12] is {country}, but GLEIF has the other counterparty registered in {record.country}. "
            f"Write {record.country}; the country of a branch goes in [1.8]."
        )
