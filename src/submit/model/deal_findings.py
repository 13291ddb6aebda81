"""The codes of findings about a deal. An error among them means that its reports cannot be made."""

from submit.model.finding import Severity

MISSING, UNUSABLE, NO_UTI, LEFT_OUT = "DEAL-MISSING", "DEAL-VALUE", "DEAL-UTI", "DEAL-LEFT-OUT"
UNREPORTED = "DEAL-TERMS"

MEND_THE_DEAL = "Correct the deal's own row or the register, and give that table to `submit --file` again."

DEAL_FINDINGS: dict[str, tuple[Severity, str]] = {
    LEFT_OUT: ("warning", "Rows of a deal table are not reported, by a mapping's rule or because of whose they are."),
    MISSING: ("error", "A deal lacks a term, or standing data, that its recipe cannot derive."),
    NO_UTI: ("error", "A deal has no UTI, and the register of parties does not say that we generate it."),
    UNREPORTED: ("error", "The row of an update or an end shows a main term that was never reported."),
    UNUSABLE: ("error", "A deal's value means nothing to its recipe, or contradicts another."),
}
