"""Fields 2.79 to 2.115: interest rates, spreads and exchange rates."""

from submit.rules.conditions import blank, is_, kind_is, present
from submit.rules.demands import BLANK, FORMAT, REQUIRED, at_least_one, at_most_one, exactly_one
from submit.rules.emir.terms import NOT_BARRED
from submit.rules.registry import rule

RATES, CURRENCIES = is_("2.11", "INTR"), is_("2.11", "CURR")
FIXED_1, FLOATING_1 = present("2.79"), present("2.85")
FIXED_2, FLOATING_2 = present("2.95"), present("2.101")
TWO_LEGS = RATES & is_("2.10", "FRAS SWAP SWPT")
COUNTED = "YEAR MNTH WEEK DAIL EXPI"
STRUCK_OUT = "ESMA may have struck out the demand to leave it blank."

rule("EMIR-VR-2079-01", at_least_one("2.13", "2.79", "2.85"), when=RATES)
rule("EMIR-VR-2079-02", at_most_one("2.79", "2.85"))
rule("EMIR-VR-2079-03", FORMAT)
rule("EMIR-VR-2080-01", REQUIRED, FORMAT, when=FIXED_1, otherwise=BLANK)
rule("EMIR-VR-2081-01", REQUIRED, FORMAT, when=FIXED_1, otherwise=BLANK)
rule("EMIR-VR-2082-01", REQUIRED, FORMAT, when=is_("2.81", COUNTED), otherwise=BLANK)

rule("EMIR-VR-2083-01", FORMAT)
rule("EMIR-VR-2083-02", BLANK, when=RATES & present("2.14"))
rule("EMIR-VR-2084-01", FORMAT)
rule("EMIR-VR-2084-02", BLANK, when=RATES & present("2.15"))
rule("EMIR-VR-2085-01", at_least_one("2.13", "2.79", "2.85"), when=RATES)
rule("EMIR-VR-2085-02", FORMAT)
rule("EMIR-VR-2086-01", REQUIRED, FORMAT, when=FLOATING_1, otherwise=BLANK)
rule("EMIR-VR-2087-01", REQUIRED, FORMAT, when=FLOATING_1, otherwise=BLANK)
rule("EMIR-VR-2088-01", REQUIRED, FORMAT, when=is_("2.87", COUNTED), otherwise=BLANK)
rule("EMIR-VR-2089-01", REQUIRED, FORMAT, when=FLOATING_1, otherwise=BLANK)
rule("EMIR-VR-2090-01", REQUIRED, FORMAT, when=is_("2.89", COUNTED), otherwise=BLANK)
rule("EMIR-VR-2091-01", REQUIRED, FORMAT, when=FLOATING_1, otherwise=BLANK)
rule("EMIR-VR-2092-01", REQUIRED, FORMAT, when=is_("2.91", COUNTED), otherwise=BLANK)

rule("EMIR-VR-2093-01", REQUIRED, when=present("2.15") | FLOATING_1, otherwise=BLANK, doubt=STRUCK_OUT)
rule("EMIR-VR-2093-01", FORMAT, when=kind_is("2.93", "money"), doubt=STRUCK_OUT)
rule("EMIR-VR-2093-02", FORMAT, when=kind_is("2.93", "percent"))
rule("EMIR-VR-2093-03", FORMAT, when=kind_is("2.93", "basis-points"))
rule("EMIR-VR-2094-01", REQUIRED, FORMAT, when=kind_is("2.93", "money"))
rule("EMIR-VR-2094-02", NOT_BARRED)
rule("EMIR-VR-2094-02", BLANK, when=~kind_is("2.93", "money"))

rule("EMIR-VR-2095-01", exactly_one("2.95", "2.101"), when=TWO_LEGS, otherwise=BLANK)
rule("EMIR-VR-2095-02", FORMAT)
rule("EMIR-VR-2096-01", REQUIRED, FORMAT, when=FIXED_2, otherwise=BLANK)
rule("EMIR-VR-2097-01", REQUIRED, FORMAT, when=FIXED_2, otherwise=BLANK)
rule("EMIR-VR-2098-01", REQUIRED, FORMAT, when=is_("2.97", COUNTED), otherwise=BLANK)

rule("EMIR-VR-2099-01", FORMAT)
rule("EMIR-VR-2099-02", BLANK, when=RATES & present("2.14"))
rule("EMIR-VR-2100-01", FORMAT)
rule("EMIR-VR-2100-02", BLANK, when=RATES & present("2.15"))
rule("EMIR-VR-2101-01", exactly_one("2.95", "2.101"), when=TWO_LEGS, otherwise=BLANK, doubt=STRUCK_OUT)
rule("EMIR-VR-2101-02", FORMAT)
rule("EMIR-VR-2102-01", REQUIRED, FORMAT, when=FLOATING_2, otherwise=BLANK)
rule("EMIR-VR-2103-01", REQUIRED, FORMAT, when=FLOATING_2, otherwise=BLANK)
rule("EMIR-VR-2104-01", REQUIRED, FORMAT, when=is_("2.103", COUNTED), otherwise=BLANK)
rule("EMIR-VR-2105-01", REQUIRED, FORMAT, when=FLOATING_2, otherwise=BLANK)
rule("EMIR-VR-2106-01", REQUIRED, FORMAT, when=is_("2.105", COUNTED), otherwise=BLANK)
rule("EMIR-VR-2107-01", REQUIRED, FORMAT, when=FLOATING_2, otherwise=BLANK)
rule("EMIR-VR-2108-01", REQUIRED, FORMAT, when=is_("2.107", COUNTED), otherwise=BLANK)

rule("EMIR-VR-2109-01", REQUIRED, when=FLOATING_2, otherwise=BLANK, doubt=STRUCK_OUT)
rule("EMIR-VR-2109-01", FORMAT, when=kind_is("2.109", "money"), doubt=STRUCK_OUT)
rule("EMIR-VR-2109-02", FORMAT, when=kind_is("2.109", "percent"))
rule("EMIR-VR-2109-03", FORMAT, when=kind_is("2.109", "basis-points"))
rule("EMIR-VR-2110-01", REQUIRED, FORMAT, NOT_BARRED, when=kind_is("2.109", "money"), otherwise=BLANK)

rule("EMIR-VR-2111-01", FORMAT, when=kind_is("2.111", "money"))
rule("EMIR-VR-2111-02", FORMAT, when=kind_is("2.111", "percent"))
rule("EMIR-VR-2111-03", FORMAT, when=kind_is("2.111", "basis-points"))
rule("EMIR-VR-2111-04", BLANK, when=blank("2.6") | present("2.53"))
rule("EMIR-VR-2112-01", REQUIRED, FORMAT, when=kind_is("2.111", "money"))
rule("EMIR-VR-2112-02", NOT_BARRED)
rule("EMIR-VR-2112-02", BLANK, when=~kind_is("2.111", "money"))

rule("EMIR-VR-2113-01", at_least_one("2.113", "2.114"), when=CURRENCIES)
rule("EMIR-VR-2113-02", exactly_one("2.113", "2.114"), when=CURRENCIES & is_("2.10", "FORW"))
rule("EMIR-VR-2113-03", FORMAT)
rule("EMIR-VR-2114-01", at_least_one("2.113", "2.114"), when=CURRENCIES)
rule("EMIR-VR-2114-02", exactly_one("2.113", "2.114"), when=CURRENCIES & is_("2.10", "FORW"))
rule("EMIR-VR-2114-03", FORMAT)
rule("EMIR-VR-2115-01", REQUIRED, when=CURRENCIES)
rule("EMIR-VR-2115-02", FORMAT)
