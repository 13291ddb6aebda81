"""Fields 1.1 to 1.20: the reporting timestamp and the parties."""

from submit.rules.conditions import blank, equal, is_, present
from submit.rules.demands import (
    BLANK,
    FORMAT,
    NOT_IN_THE_FUTURE,
    NOT_STALE,
    REQUIRED,
    differs_from,
    holds_that,
    matches,
    not_before,
    one_of,
    starts_with,
)
from submit.rules.emir.terms import ON_TIME, REFIT_START
from submit.rules.lookups import IN_GLEIF, NOT_A_BRANCH, RENEWED, RENEWED_OR_LAPSED, regulated_market
from submit.rules.registry import describe, rule

ENDING = "TERM EROR REVI"
OTHERS = "NEWT MODI VALU CORR POSC"
BY_LEI, BY_CLIENT_CODE = is_("1.8", True), is_("1.8", False)
FINANCIAL_SECTOR = one_of("AIFD CDTI CSDS INUN INVF ORPI UCIT")
NACE_SECTION = matches("[A-U]", "be a NACE section, one letter from A to U", "Write the letter of the main activity.")

rule("EMIR-VR-1001-01", FORMAT)
rule("EMIR-VR-1001-02", NOT_IN_THE_FUTURE)
rule("EMIR-VR-1001-03", NOT_STALE)
rule("EMIR-VR-1001-04", not_before("2.42"))
rule("EMIR-VR-1001-05", not_before(REFIT_START))

rule("EMIR-VR-1002-01", FORMAT, IN_GLEIF, actions=f"{OTHERS} REVI")
rule("EMIR-VR-1002-02", RENEWED_OR_LAPSED, actions=f"{OTHERS} REVI")
rule("EMIR-VR-1002-03", FORMAT, IN_GLEIF, actions="TERM EROR")
rule("EMIR-VR-1002-04", NOT_A_BRANCH)

rule("EMIR-VR-1003-01", BLANK, when=regulated_market("2.41"), otherwise=REQUIRED)
rule("EMIR-VR-1003-02", FORMAT, IN_GLEIF, actions=OTHERS)
rule("EMIR-VR-1003-03", RENEWED, when=ON_TIME, actions=OTHERS)
rule("EMIR-VR-1003-04", FORMAT, IN_GLEIF, actions=ENDING)
rule("EMIR-VR-1003-05", NOT_A_BRANCH)

rule("EMIR-VR-1004-01", FORMAT, IN_GLEIF, actions=OTHERS)
rule("EMIR-VR-1004-02", RENEWED, when=ON_TIME, actions=OTHERS)
rule("EMIR-VR-1004-03", FORMAT, IN_GLEIF, actions=ENDING)
rule("EMIR-VR-1004-04", NOT_A_BRANCH)

rule("EMIR-VR-1005-01", FORMAT)
rule("EMIR-VR-1006-01", REQUIRED, FORMAT, FINANCIAL_SECTOR, when=is_("1.5", "F"))
rule("EMIR-VR-1006-02", REQUIRED, FORMAT, NACE_SECTION, when=is_("1.5", "N"))
rule("EMIR-VR-1006-03", BLANK, when=is_("1.5", "C O"))
rule("EMIR-VR-1007-01", REQUIRED, FORMAT, when=is_("1.5", "F N"))
rule("EMIR-VR-1007-02", BLANK, when=is_("1.5", "C O"))

rule("EMIR-VR-1008-01", FORMAT)
rule("EMIR-VR-1009-01", FORMAT, IN_GLEIF, when=BY_LEI, actions=OTHERS)
rule("EMIR-VR-1009-02", RENEWED_OR_LAPSED, when=BY_LEI & ON_TIME, actions=OTHERS)
rule("EMIR-VR-1009-03", FORMAT, IN_GLEIF, when=BY_LEI, actions=ENDING)
rule("EMIR-VR-1009-04", NOT_A_BRANCH, when=BY_LEI)
rule(
    "EMIR-VR-1009-05",
    holds_that(
        equal("1.9", "2.33"),
        "[2.33] must be that same firm",
        "Only a CCP can be its own counterparty: correct 1.4 or 1.9.",
    ),
    when=equal("1.9", "1.4"),
)
rule("EMIR-VR-1009-06", FORMAT, when=BY_CLIENT_CODE)
rule("EMIR-VR-1009-07", starts_with("1.4"), when=BY_CLIENT_CODE, actions="NEWT POSC")

rule("EMIR-VR-1010-01", REQUIRED, FORMAT, when=BY_CLIENT_CODE)
rule("EMIR-VR-1010-02", BLANK, when=BY_LEI)
rule("EMIR-VR-1011-01", REQUIRED, FORMAT, when=BY_LEI)
rule("EMIR-VR-1011-02", BLANK, when=BY_CLIENT_CODE)
rule("EMIR-VR-1012-01", REQUIRED, FORMAT, FINANCIAL_SECTOR, when=is_("1.11", "F"))
rule("EMIR-VR-1012-02", REQUIRED, FORMAT, NACE_SECTION, when=is_("1.11", "N"))
rule("EMIR-VR-1012-03", BLANK, when=is_("1.11", "C O") | blank("1.11"))
rule("EMIR-VR-1013-01", REQUIRED, FORMAT, when=is_("1.11", "F N"))
rule("EMIR-VR-1013-02", BLANK, when=is_("1.11", "C O") | blank("1.11"))
rule("EMIR-VR-1014-01", FORMAT)
rule("EMIR-VR-1014-02", one_of(False), when=BY_CLIENT_CODE)

rule("EMIR-VR-1015-01", FORMAT, IN_GLEIF)
rule("EMIR-VR-1015-01", RENEWED_OR_LAPSED, when=ON_TIME)
rule("EMIR-VR-1015-02", NOT_A_BRANCH)

rule("EMIR-VR-1016-01", REQUIRED, when=is_("2.31", "Y"))
rule("EMIR-VR-1016-02", FORMAT, IN_GLEIF)
rule("EMIR-VR-1016-03", RENEWED_OR_LAPSED, when=ON_TIME)
rule("EMIR-VR-1016-04", NOT_A_BRANCH)
rule("EMIR-VR-1016-05", BLANK, when=is_("2.31", "N"))
rule("EMIR-VR-1016-06", differs_from("2.33"))
describe(
    "EMIR-VR-1016-07",
    "It must not be a CCP.",
    needs="",
    unchecked="It needs ESMA's lists of CCPs, which cannot be loaded.",
)

ONE_WAY = holds_that(
    (present("1.17") & blank("1.18") & blank("1.19")) | (blank("1.17") & present("1.18") & present("1.19")),
    "Either [1.17] alone must be given, or both [1.18] and [1.19]",
    "Use 1.17 for a contract with a buyer and a seller, and the other two for one whose legs are paid and received.",
)
OPPOSITE_LEGS = holds_that(
    ~equal("1.18", "1.19"),
    "[1.18] and [1.19] must differ",
    "Write MAKE for the leg that counterparty 1 pays, and TAKE for the one that it receives.",
)
rule("EMIR-VR-1017-01", ONE_WAY)
rule("EMIR-VR-1017-02", FORMAT)
rule("EMIR-VR-1018-01", ONE_WAY)
rule("EMIR-VR-1018-02", FORMAT)
rule("EMIR-VR-1018-03", OPPOSITE_LEGS)
rule("EMIR-VR-1019-01", ONE_WAY)
rule("EMIR-VR-1019-02", FORMAT)
rule("EMIR-VR-1019-03", OPPOSITE_LEGS)

rule("EMIR-VR-1020-01", REQUIRED, FORMAT, when=is_("1.5", "N") & is_("2.154", "TCTN"))
rule("EMIR-VR-1020-02", BLANK, when=is_("1.5", "F C O") | is_("2.154", "PSTN"))
