"""SFTR trade, margin and reuse reports against the earlier reports under the same key."""

from submit.model.lifecycle import ROUTINE
from submit.model.trade_state import is_back_dated
from submit.rules.history.case import OTHER_SYSTEM, Case, history, never_opened, opened_twice, unchanged, unknown

_STORED = "ESMA does not say whether repositories compare with the dates that they hold."
_ALL = "NEWT MODI VALU COLU EROR CORR ETRM POSC"
_ANOTHER_SFT = "If this is another SFT, give it a UTI of its own. If the type was wrong, use `submit correct`."


@history("SFTR-2.1-03", "NEWT POSC", "An SFT of another type ([2.4]) does not take a UTI that is in use.")
def uti_is_not_taken_by_another_sft(case: Case) -> str | None:
    return unchanged(case, "2.4", _ANOTHER_SFT)


@history(
    "SFTR-2.1-03",
    "MODI COLU",
    "A UTI stays with one SFT, so [2.4] stays as it was last reported.",
    doubt="In a MODI or a COLU, a change of type is only our sign that two SFTs share a UTI.",
)
def one_sft_for_each_uti(case: Case) -> str | None:
    return unchanged(case, "2.4", _ANOTHER_SFT) if case.report.uti else None


def _outside_its_life(case: Case, key: str, ends: dict[str, str]) -> str | None:
    day, executed = case.report.get(key), case.stored("2.12")
    if day is None:
        return None
    name = case.report.message.fields[key].name
    if executed and "2.12" not in case.report.values and day < executed.date():
        return f"{name} {day} is before the SFT was executed, on {executed.date()} (2.12). Check the date and the UTI."
    for end_key, verb in ends.items():
        end = case.stored(end_key)
        if end and end_key not in case.report.values and day > end:
            return f"{name} {day} is after the SFT {verb}, on {end} ({end_key}). Check the date, or drop this report."
    return None


@history(
    "SFTR-2.3-05",
    "MODI CORR ETRM COLU VALU",
    "It is not before the reported [2.12], nor after the reported [2.14] or [2.15], where the report lacks these.",
    doubt=_STORED,
)
def event_falls_within_the_life(case: Case) -> str | None:
    ends = {"2.15": "was terminated"}
    if case.report.action not in ("MODI", "CORR"):  # these restate the maturity, and an open SFT has none
        ends["2.14"] = "matured"
    return _outside_its_life(case, "2.3", ends)


@history(
    "SFTR-2.14-05",
    "MODI CORR",
    "If [2.3] is more than one working day before the date of [1.1], it stays as it was last reported.",
    doubt="ESMA names no calendar, so we count Monday to Friday.",
)
def late_report_keeps_the_maturity(case: Case) -> str | None:
    if not is_back_dated(case.report.event_date, case.day):
        return None
    return unchanged(case, "2.14", "A back-dated report cannot move it. Report the new date in a MODI dated today.")


@history("SFTR-2.15-05", "ETRM", "It is not before the reported [2.12], nor after the reported [2.14].", doubt=_STORED)
def termination_falls_within_the_life(case: Case) -> str | None:
    return _outside_its_life(case, "2.15", {"2.14": "matured"})


@history(
    "SFTR-2.98-02",
    "MODI VALU COLU EROR CORR ETRM",
    "An SFT's first report is a NEWT or a POSC.",
    doubt=OTHER_SYSTEM,
)
def first_report_opens_the_sft(case: Case) -> str | None:
    return never_opened(case) if case.report.uti else None


@history("SFTR-2.98-03", "NEWT", "It is the first NEWT for these counterparties and this UTI.")
def one_newt(case: Case) -> str | None:
    return opened_twice(case) if case.reported and case.state != "position_component" else None


@history("SFTR-2.98-04", "ETRM", "It is the SFT's first ETRM.")
def one_termination(case: Case) -> str | None:
    if case.state == "terminated":
        return (
            f"This SFT was already terminated on {case.stored('2.15')}. "
            "Drop this report, or change that date with `submit correct`."
        )
    return None


@history("SFTR-2.98-05", "POSC", "No POSC has been reported for the SFT.")
def one_position_component(case: Case) -> str | None:
    return opened_twice(case) if case.state == "position_component" else None


@history("SFTR-2.98-06", _ALL, "Nothing follows an EROR.")
def nothing_follows_an_error(case: Case) -> str | None:
    if case.state == "errored":
        return "This UTI was cancelled for good by an EROR. If the SFT exists, report it as a NEWT under a new UTI."
    return None


@history("SFTR-2.98-07", _ALL.replace(" EROR", ""), "Only an EROR follows the other counterparty's EROR.")
def other_side_has_not_cancelled(case: Case) -> str | None:
    if case.other_side and case.other_side.status == "errored":
        return "The other counterparty's report of this UTI was cancelled by an EROR. Only an EROR may follow that."
    return None


@history(
    "SFTR-2.98-08",
    "NEWT POSC",
    "No NEWT follows a POSC, and no POSC follows a NEWT.",
    doubt="ESMA's rules bar only the same action twice.",
)
def opened_one_way(case: Case) -> str | None:
    was_component, is_component = case.state == "position_component", case.report.action == "POSC"
    return opened_twice(case) if case.reported and was_component != is_component else None


@history(
    "SFTR-2.98-10",
    "VALU",
    "The SFT was reported as a securities loan ([2.4] is SLEB).",
    doubt="Inferred from ESMA's presence table, which has VALU for securities lending only.",
)
def only_loans_are_valued(case: Case) -> str | None:
    kind = case.stored("2.4")
    if kind and kind != "SLEB":
        return f"This SFT is a {kind}, and VALU is for securities lending only. Report collateral values in a COLU."
    return None


@history(
    "SFTR-2.98-90",
    "MODI VALU COLU ETRM",
    "Only a CORR or an EROR follows a POSC.",
    doubt="The code is our own: this follows from ESMA's guidelines, not from a validation rule.",
)
def position_takes_over(case: Case) -> str | None:
    if case.state == "position_component":
        action = case.report.action
        return f"This trade was reported as part of a position (POSC). Report the {action} under the position's UTI."
    return None


def _follows_a_newt(case: Case, what: str) -> str | None:
    if case.state == "errored" and case.report.action in ROUTINE:
        return f"An EROR has cancelled {what}. If it is to be reported anew, a NEWT must come first."
    if case.reported:
        return None
    return unknown(case, f"No valid NEWT is known for {what}, and one must come first.")


_ASSUMED = "The regulation puts NEWT first; which fields make up the key is assumed."


@history("SFTR-3.20-02", "MARU CORR EROR", "A NEWT has been reported for [3.4], [3.6] and [3.7].", doubt=_ASSUMED)
def margin_starts_with_a_newt(case: Case) -> str | None:
    return _follows_a_newt(case, "this portfolio")


@history("SFTR-4.18-02", "REUU CORR EROR", "A NEWT has been reported for [4.4].", doubt=_ASSUMED)
def reuse_starts_with_a_newt(case: Case) -> str | None:
    return _follows_a_newt(case, "this counterparty's reuse")
