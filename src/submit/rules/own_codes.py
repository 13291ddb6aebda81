"""Codes of our own, for findings that no regulator's rule names."""

from submit.model.deal_findings import DEAL_FINDINGS
from submit.model.finding import SCHEMA, Severity
from submit.model.table_findings import TABLE_FINDINGS
from submit.rules.doubts import STATEMENTS

DUPLICATE = "SUBMIT-DUPLICATE"

OWN_CODES: dict[str, tuple[Severity, str]] = {
    SCHEMA: (
        "error",
        "The values do not make a schema-valid report, so a repository would refuse the whole file. "
        "It cannot be waived.",
    ),
    **DEAL_FINDINGS,
    "SUBMIT-CLEARING-EXPORT": ("error", "A row of a clearing export cannot be read or used, so no report rests on it."),
    "SUBMIT-CLEARING-MANDATE": (
        "error",
        "An account's reports are left out, since no mandate to report covers them.",
    ),
    "SUBMIT-CLEARING-MISSING": ("error", "A clearing export lacks something that a report needs, such as a price."),
    "SUBMIT-CLEARING-POSITION": ("error", "A position in a clearing export does not agree with what was reported."),
    "SUBMIT-CLEARING-REPORTED": ("error", "A clearing day gives another report than the ledger has for that day."),
    "SUBMIT-CLEARING-UTI": ("error", "A clearing export lacks a UTI, or gives one that a new trade may not have."),
    "SUBMIT-CORRECTION": ("error", "No correction can be worked out for a row of an edited book, so it is left out."),
    **{code: ("warning", statement) for code, statement in sorted(STATEMENTS.items())},
    DUPLICATE: (
        "warning",
        "A report repeats the input's latest one with the same trade, action type and event date. "
        "Sending counts it and leaves it out, but `submit build` writes every row.",
    ),
    "SUBMIT-FORMER-LEI": (
        "error",
        "A counterparty is named by an LEI that the register of parties says has been succeeded. "
        "It only warns if the event is older than the change.",
    ),
    "SUBMIT-INSTRUMENT": ("warning", "A product field contradicts the RTS 23 data that is loaded for its ISIN."),
    "SUBMIT-JURISDICTION": (
        "error",
        "The register of parties or GLEIF places the reporting counterparty outside the report's jurisdiction, or "
        "the register says that it reports elsewhere. It goes by itself once `reports_in` names that jurisdiction.",
    ),
    "SUBMIT-LINES": (
        "error",
        "Several rows of one file give one report in different ways, such as a row for each line of collateral. "
        "Make them one row.",
    ),
    "SUBMIT-MANDATE": (
        "error",
        "The register of parties has no mandate from the reporting counterparty for this date, regime and leg. "
        "The report goes by itself once it has.",
    ),
    "SUBMIT-APPROVAL": (
        "error",
        "A report waits for a second person, or behind an event of its trade that does. `submit approvals` lists them.",
    ),
    "SUBMIT-MARGIN-WAITING": (
        "error",
        "A first margin report waits until the repository has accepted a trade that it covers. It then goes by itself.",
    ),
    "SUBMIT-NO-ZONE": ("error", "A time in an XML file has no zone, and no `timezone` is stated for that file."),
    "SUBMIT-MAYBE-SENT": (
        "error",
        "The report may have gone in a file that a restored ledger lacks. Import that file, or send the report again.",
    ),
    "SUBMIT-NEWT-RENAMED": (
        "error",
        "The trade's NEWT was repaired with another UTI or counterparty. Make the same change here, or withdraw it.",
    ),
    "SUBMIT-UTI-IN-USE": (
        "error",
        "A new SFT has a UTI that its reporting counterparty has reported with another counterparty. "
        "Cancel that one, or give this one its own UTI.",
    ),
    "SUBMIT-OLD-OR-NEW": (
        "error",
        "A row may be an old one that comes again, or a value that has changed back. "
        "Withdraw it, or send it alone with `--again`.",
    ),
    "SUBMIT-OUTDATED": (
        "error",
        "The row was written before a newer report of its trade, and would undo it. Withdraw it, or waive this code.",
    ),
    "SUBMIT-OVERTAKEN": (
        "error",
        "A newer report of the trade has gone first, and this one would undo it. Withdraw it, or waive this code.",
    ),
    "SUBMIT-PARTY": (
        "warning",
        "A party field contradicts the register of parties, or its row there is faulty.",
    ),
    "SUBMIT-PERSON": (
        "error",
        "A party is named by something other than an LEI, and neither the row nor the register of parties says that "
        "it is a natural person.",
    ),
    "SUBMIT-PRICE-KIND": ("error", "A price could be money or per cent, and the report's figures do not settle which."),
    "SUBMIT-RECORD-COUNT": (
        "error",
        "An XML file holds fewer reports than its NbRcrds says, so some may be lost. It only warns of more.",
    ),
    "SUBMIT-REFILLED": (
        "warning",
        "A row has been reported, and the register of parties or the reference data would now fill it otherwise. "
        "It counts as a duplicate.",
    ),
    "SUBMIT-REGISTER": (
        "error",
        "A row of the register of parties is faulty, so its party counts as not listed, or lacks a fund's manager.",
    ),
    "SUBMIT-ROUNDED": ("warning", "Rounding to the decimals that its field holds moves a value by 1% or more."),
    "SUBMIT-ROUNDED-TO-ZERO": ("error", "A value is so small that its field could only hold it as zero."),
    "SUBMIT-ROUTE": ("error", "The report has no single destination, or names a sample's made-up firm for production."),
    "SUBMIT-TOO-LARGE": ("error", "One report alone is larger than its destination's `max_bytes`."),
    "SUBMIT-WAITING": (
        "error",
        "An event waits behind its trade's NEWT or REVI, which is held, rejected, in doubt or not yet taken in. "
        "So does a value that changes back, behind the failed one before it. It goes by itself once that is settled.",
    ),
    **dict(sorted(TABLE_FINDINGS.items())),
}
"""The severity of each at its worst, and what it means."""
