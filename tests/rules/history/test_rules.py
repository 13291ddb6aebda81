import csv

import pytest

from submit.rules.rulebook import all_rules
from tests.rules.history.cases import CASES, LEDGER_CASES
from tests.rules.history.events import Archive, emir, judged, margin, sftr, verdicts


def by_code(cases):
    return pytest.mark.parametrize(("code", "severity", "broken", "kept"), cases, ids=[case[0] for case in cases])


@by_code(CASES)
def test_a_rule_reads_earlier_rows(code, severity, broken, kept):
    assert verdicts(judged(broken)[-1]).get(code) == severity
    assert judged(kept)[-1] == []


@by_code(CASES + LEDGER_CASES)
def test_a_rule_reads_the_ledger(code, severity, broken, kept):
    assert verdicts(judged(broken[-1:], Archive(broken[:-1]))[0]).get(code) == severity
    assert judged(kept[-1:], Archive(kept[:-1])) == [[]]


def stories(regime):
    """For each state of the fact table, events that lead there. A trade that ends does so on 5 March."""
    event, end, expiry = (emir, "TERM", "2.44") if regime == "EMIR" else (sftr, "ETRM", "2.14")
    return {
        "not_reported": [],
        "outstanding": [event("NEWT")],
        "terminated": [event("NEWT"), event(end, "2026-03-05")],
        "matured": [event("NEWT", changes={expiry: "2026-03-05"})],
        "position_component": [event("POSC")],
        "errored": [event("NEWT"), event("EROR")],
    }


def next_event(regime, state, action, day):
    if action == "MARU":
        return margin(day)
    event, expiry = (emir, "2.44") if regime == "EMIR" else (sftr, "2.14")
    changes = {}
    if action == "CORR" and regime == "EMIR" and state == "terminated":
        changes["2.45"] = "2026-03-05"
    if action in ("MODI", "CORR") and state == "matured" and day < "2026-03-05":
        changes[expiry] = "2026-03-05"
    return event(action, None if action in ("NEWT", "POSC", "EROR", "REVI") else day, changes)


def test_every_step_of_the_lifecycle_gets_the_regulators_verdict(shared):
    with (shared / "facts/lifecycle.tsv").open(encoding="utf-8") as file:
        steps = [step for step in csv.DictReader(file, delimiter="\t") if step["verdict"] != "automatic"]
    wrong = []
    for step in steps:
        regime, state, action = step["regime"], step["state_before"], step["action"]
        past = Archive(stories(regime)[state])
        findings = judged([next_event(regime, state, action, "2026-03-04")], past, complete=True)[0]
        blocks = any(finding.blocks for finding in findings)
        if step["verdict"] != "reject":
            right = not blocks
        elif step["confidence"] == "complete":
            right = blocks
        else:
            right = findings and (not blocks or state == "errored")
        if not right:
            wrong.append((regime, state, action, verdicts(findings)))
    assert len(steps) > 100
    assert wrong == []


def test_every_emir_rule_that_reads_history_has_a_case_or_a_reason(shared):
    with (shared / "facts/emir-rules.tsv").open(encoding="utf-8") as file:
        facts = list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))
    codes = {fact["code"] for fact in facts if fact["needs"] == "history" or "known(" in fact["condition"]}
    untested = codes - {case[0] for case in CASES + LEDGER_CASES}
    assert untested == {code for code in codes if all_rules()[code].unchecked}
