"""EMIR trade reports against the derivative's earlier reports.

Rules that compare with a field which the action cannot carry are declared with the other EMIR rules,
and run against the stored values.
"""

from submit.rules.history.case import OTHER_SYSTEM, Case, Doubt, history, never_opened, opened_twice, unchanged
from submit.rules.registry import describe

_LATER = "MODI VALU CORR TERM EROR REVI"
_NEW_PARTY = "Check the UTI. A wrong counterparty is put right with an EROR, and a NEWT under a new UTI."
_PART_OF_THE_KEY = "The field says which derivative is meant, so a change looks like another one: see EMIR-VR-2151-02."

describe("EMIR-VR-1004-05", "It stays as it was first reported.", actions=_LATER, unchecked=_PART_OF_THE_KEY)
describe(
    "EMIR-VR-1009-09",
    "It stays as it was first reported.",
    actions=_LATER,
    doubt="ESMA lists the code with no text of its own.",
    unchecked="It is the former number of EMIR-VR-1009-08, which is raised instead.",
)
describe("EMIR-VR-2001-03", "It stays as it was first reported.", actions=_LATER, unchecked=_PART_OF_THE_KEY)


def _never_ended(case: Case, text: str) -> str:
    """A late MODI, CORR or VALU is accepted after a TERM, so only a life seen from its start shows that none came."""
    if case.complete or (case.trade and case.trade.opened):
        return text
    return Doubt(f"{text} If another system terminated it, all is well.")


@history("EMIR-VR-1008-02", _LATER, "It stays as it was first reported.")
def identifier_type_stays(case: Case) -> str | None:
    return unchanged(case, "1.8", _NEW_PARTY)


@history("EMIR-VR-1009-08", _LATER, "It stays as it was first reported.")
def counterparty_2_stays(case: Case) -> str | None:
    return unchanged(case, "1.9", _NEW_PARTY)


@history("EMIR-VR-2042-03", "MODI", "It stays as it was last reported.")
def execution_timestamp_stays(case: Case) -> str | None:
    return unchanged(case, "2.42", "Repeat that value, or if it was wrong, change it first with `submit correct`.")


@history("EMIR-VR-2044-04", "REVI", "Unless it follows an EROR, it is not before the date of [1.1].")
def revived_derivative_has_not_expired(case: Case) -> str | None:
    expiry = case.report.get("2.44")
    if case.state == "errored" or expiry is None or expiry >= case.day:
        return None
    text = (
        f"Expiration date {expiry} has passed, and only a derivative that was cancelled by an EROR can be revived "
        "after it. Give the true expiration date, or leave the derivative closed."
    )
    return text if case.reported else Doubt(text)


@history("EMIR-VR-2045-06", "CORR REVI", "It is given only if it has been reported before.")
def only_term_introduces_a_termination_date(case: Case) -> str | None:
    if case.report.get("2.45") and case.stored("2.42") and not case.stored("2.45"):
        return _never_ended(
            case, "No early termination has been reported, and only a TERM can report one. Leave this field blank."
        )
    return None


@history("EMIR-VR-2045-07", "CORR", "It is required if the derivative is terminated.")
def correction_keeps_the_termination_date(case: Case) -> str | None:
    if case.state == "terminated" and not case.report.get("2.45") and "2.45" not in case.report.unread:
        return (
            f"The derivative was terminated on {case.stored('2.45')}, so a CORR must give its early termination "
            "date. `submit correct` writes one that does, and with --revive it undoes the termination."
        )
    return None


@history("EMIR-VR-2045-08", "REVI", "Unless it follows an EROR, it is blank.")
def revival_drops_the_termination_date(case: Case) -> str | None:
    if case.state == "errored" or not case.report.get("2.45"):
        return None
    text = "A REVI reopens the derivative, so leave the early termination date blank. To change that date, send a CORR."
    return text if case.reported else Doubt(text)


@history(
    "EMIR-VR-2151-02",
    _LATER,
    "A derivative's first report is a NEWT or a POSC.",
    doubt=OTHER_SYSTEM,
)
def first_report_opens_the_derivative(case: Case) -> str | None:
    return never_opened(case)


@history("EMIR-VR-2151-03", "NEWT POSC", "Counterparty 1 has not reported this UTI before.")
def derivative_is_opened_once(case: Case) -> str | None:
    return opened_twice(case) if case.reported else None


@history("EMIR-VR-2151-04", "NEWT MODI VALU CORR TERM EROR POSC", "Only a REVI may follow an EROR.")
def only_revival_follows_an_error(case: Case) -> str | None:
    if case.state == "errored":
        return (
            "This derivative was cancelled by an EROR, and only a REVI may follow that. "
            "Revive it first with `submit correct --revive`, or drop this report."
        )
    return None


@history(
    "EMIR-VR-2151-05",
    "MODI VALU CORR TERM",
    "No TERM follows termination, expiry or a POSC, and no MODI or CORR reopens an expired derivative. "
    "Warns of a MODI or VALU after a POSC, and of a MODI or CORR dated after the expiry that was reported.",
)
def closed_derivative_stays_closed(case: Case) -> str | None:
    action, state, day = case.report.action, case.state, case.report.event_date
    if state == "terminated" and action == "TERM":
        return (
            f"This derivative was already terminated on {case.stored('2.45')}. "
            "Drop this report, or change that date with `submit correct`."
        )
    if state == "position_component" and action != "CORR":
        text = f"This trade was reported as part of a position (POSC). Report the {action} under the position's UTI."
        return text if action == "TERM" else Doubt(text)
    if state != "matured" or action == "VALU" or day is None:
        return None
    expiry = case.stored("2.44")
    if action == "TERM":
        text = f"This derivative expired on {expiry}, and no TERM is needed for that."
        return (
            text if day >= expiry else Doubt(f"{text} A repository may reject one that comes later, whatever its date.")
        )
    if case.trade and case.trade.would_be_reopened_by(case.report, case.day):
        return (
            f"This derivative expired on {expiry}, and a {action} does not reopen it. If it runs on, first revive it: "
            "`submit correct` with --set 2.44=DATE writes the REVI."
        )
    if day > expiry:
        return Doubt(
            f"This derivative expired on {expiry}, and a {action} does not reopen it. If it runs on, send a REVI."
        )
    return None


@history("EMIR-VR-2151-06", "REVI", "The derivative is not outstanding.")
def only_a_closed_derivative_is_revived(case: Case) -> str | None:
    # Without its terms it may have expired unseen, and a CORR with a termination date tells of an unseen TERM.
    if case.state == "outstanding" and case.stored("2.42") and not case.stored("2.45"):
        return _never_ended(
            case, "This derivative is still outstanding, so there is nothing to revive. Send a MODI or a CORR instead."
        )
    return None


@history("EMIR-VR-2154-03", "MODI VALU TERM EROR REVI", "It stays as it was last reported.")
def level_stays(case: Case) -> str | None:
    return unchanged(case, "2.154", "Repeat that level, or if it was wrong, change it first with `submit correct`.")
