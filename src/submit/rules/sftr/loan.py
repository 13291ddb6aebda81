"""SFTR table 2: the terms, dates and rates of the loan (2.1 to 2.39), and its action and level (2.97 to 2.99)."""

from submit.rules.conditions import blank, equal, is_, is_not, present
from submit.rules.demands import (
    BLANK,
    REQUIRED,
    at_least_one,
    at_most_one,
    holds_that,
    not_after,
    not_before,
    one_of,
)
from submit.rules.registry import rule
from submit.rules.sftr.terms import (
    CLEARED,
    CURRENT_OR_LAPSED_LEI,
    NET_EXPOSURE,
    NOT_A_MARGIN_LOAN,
    SCHEMA_ONLY,
    SECURITIES_LOAN,
    TRADE_BY_TRADE,
)

_OPEN, _FIXED_TERM = is_("2.21", True), is_("2.21", False)
_FLOATING = present("2.25")
_AGAINST_SECURITIES = (NET_EXPOSURE | (is_("2.72", False) & is_("2.75", "SECU"))).worded(
    "the loan is collateralised on a net exposure (2.73) or with securities (2.72, 2.75)",
    "the loan is collateralised neither on a net exposure (2.73) nor with securities (2.72, 2.75)",
)

rule("SFTR-2.1-02", REQUIRED, when=NOT_A_MARGIN_LOAN & TRADE_BY_TRADE, actions="COLU")
rule("SFTR-2.2-02", REQUIRED, when=CLEARED & present("2.7") & ~equal("1.3", "2.7"))
rule("SFTR-2.2-03", BLANK, when=is_("2.5", False))
rule("SFTR-2.3-02", not_after("1.1"))
rule("SFTR-2.3-03", not_before("2.12"))
rule("SFTR-2.3-04", not_after("2.15"), when=present("2.15"), otherwise=not_after("2.14"))
rule("SFTR-2.6-02", REQUIRED, when=CLEARED, otherwise=BLANK)
rule("SFTR-2.6-03", not_before("2.12"))
rule("SFTR-2.7-02", REQUIRED, when=CLEARED, otherwise=BLANK)
rule("SFTR-2.7-03", *CURRENT_OR_LAPSED_LEI)
rule("SFTR-2.10-02", REQUIRED, when=is_("2.9", "OTHR"), otherwise=BLANK)
rule("SFTR-2.11-02", REQUIRED, when=is_not("2.9", "BIAG CSDA OTHR"), otherwise=BLANK)
rule("SFTR-2.13-02", not_before("2.12"))
rule("SFTR-2.14-02", REQUIRED, when=is_("2.4", "REPO SLEB") & _FIXED_TERM)
rule("SFTR-2.14-03", BLANK, when=is_("2.4", "REPO") & _OPEN)
rule("SFTR-2.14-04", not_before("2.13"))
rule("SFTR-2.15-02", not_before("2.12"))
rule("SFTR-2.15-03", not_after("1.1"))
rule("SFTR-2.15-04", not_after("2.14"))
rule("SFTR-2.16-02", REQUIRED, when=_OPEN | is_("2.22", "EGRN ETSB"))
rule("SFTR-2.18-02", REQUIRED, when=SECURITIES_LOAN & _AGAINST_SECURITIES)
rule(
    "SFTR-2.18-03",
    BLANK,
    when=SECURITIES_LOAN & ~_AGAINST_SECURITIES,
    actions="NEWT CORR",
    doubt="ESMA names no actions; MODI and POSC lack the fields that decide it.",
)
rule("SFTR-2.20-02", REQUIRED, when=SECURITIES_LOAN & _AGAINST_SECURITIES)
rule("SFTR-2.21-02", one_of(False), when=is_("2.22", "ETSB"))

rule("SFTR-2.23-02", at_least_one("2.23", "2.25"))
rule("SFTR-2.23-03", at_most_one("2.23", "2.25"), doubt=SCHEMA_ONLY)
rule("SFTR-2.24-02", REQUIRED, when=present("2.23") | _FLOATING)
rule("SFTR-2.25-02", at_least_one("2.23", "2.25"))
rule("SFTR-2.26-02", REQUIRED, when=_FLOATING, otherwise=BLANK)
rule("SFTR-2.27-02", REQUIRED, when=_FLOATING, otherwise=BLANK)
rule("SFTR-2.28-02", REQUIRED, when=_FLOATING, otherwise=BLANK)
rule("SFTR-2.29-02", REQUIRED, when=_FLOATING, otherwise=BLANK)
rule("SFTR-2.30-02", REQUIRED, when=_FLOATING, otherwise=BLANK)
rule("SFTR-2.31-02", REQUIRED, when=_FLOATING, otherwise=BLANK)
rule("SFTR-2.32-02", REQUIRED, when=_FLOATING, otherwise=BLANK)
rule(
    "SFTR-2.34-02",
    holds_that(present("2.33") & present("2.34"), "Each rate needs both [2.33] and [2.34]", "Fill in the blank one."),
    doubt=SCHEMA_ONLY,
)
rule("SFTR-2.35-02", BLANK, when=blank("2.25"), each=False, doubt=SCHEMA_ONLY)
rule("SFTR-2.36-02", REQUIRED, when=present("2.35"), otherwise=BLANK)
rule("SFTR-2.38-02", REQUIRED, when=_FIXED_TERM & present("2.23"))

rule("SFTR-2.97-02", REQUIRED, when=CLEARED, otherwise=BLANK)
rule(
    "SFTR-2.98-09",
    holds_that(is_not("2.4", "MGLD"), "A margin loan cannot be a position component", "Report it as a NEWT."),
    actions="POSC",
    doubt="Inferred: neither ESMA's presence table nor the schema has this combination.",
)
rule("SFTR-2.99-02", one_of("TCTN"), when=is_("2.4", "MGLD"))
rule("SFTR-2.99-03", one_of("TCTN"), when=is_("2.98", "POSC"), actions="POSC")
