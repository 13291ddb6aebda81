"""What the engine promises, whatever the rule."""

import random
from dataclasses import replace
from datetime import date, timedelta

import pytest

from submit.catalogue import MESSAGE_NAMES, load_message
from submit.model.reference import LeiRecord
from submit.model.report import Report
from submit.rules.engine import Context, check_known, check_report, check_stamp, skipped_rules
from submit.rules.formats import format_faults
from submit.rules.plans import Planner
from submit.rules.repeats import repeats
from submit.rules.rulebook import clauses_by_field
from submit.sandbox.samples import sample_reports
from tests.rules.emir.examples import CONTEXT, LEIS, NAMES, NOW, STORED, Lists, codes, example, findings

NO_LISTS = Context(NOW)
SCOPES = ("report", "known")


def test_a_finding_names_the_row_the_trade_the_field_the_value_and_the_fix():
    [finding] = findings(replace(example("swap", "2.44=2026-03-04"), file="day.csv", row=7))
    assert (finding.file, finding.row, finding.uti) == ("day.csv", 7, NAMES["FIRM"] + "T1")
    assert (finding.field, finding.field_name, finding.value) == ("2.44", "Expiration date", "2026-03-04")
    assert finding.message == (
        "2.44 Expiration date is 2026-03-04, but must not be before 2.43 Effective date. "
        "Here 2.43 is 2026-03-05. Correct whichever is wrong."
    )


def test_a_rule_gives_a_finding_for_each_of_its_demands():
    assert codes(example("cleared", "2.44=2026-03-01")).count("2044-02") == 2


@pytest.mark.parametrize(
    ("name", "changes", "code"),
    [
        ("option", "2.10=OPTION", "2010-01"),
        ("option", "2.10=", "2010-01"),
        ("option", "2.13=", "2013-01"),
        ("swap", "2.151=NEW", "2151-01"),
        ("swap", "2.151=", "2151-01"),
        ("swap", "2.154=", "2154-01"),
        ("swap", "1.11=", "1011-01"),
        ("paid", "1.4=9845000EXAMPLEFIRM64", "1004-01"),
        ("paid", "1.2={UNLISTED}", "1002-01"),
        ("swap", "2.41=BILT", "2041-02"),
        ("metal", "2.116=", "2116-01"),
        ("valuation", "2.21=", "2021-01"),
        ("valuation", "2.9=junk", "2009-01"),
        ("margin-posted", "3.15=", "3015-02"),
    ],
)
def test_one_slip_gives_one_finding(name, changes, code):
    assert codes(example(name, changes)) == [code]


@pytest.mark.parametrize("name", ["swap", "gas", "paid", "scheduled", "listed", "termination", "margin"])
def test_a_cell_that_could_not_be_read_gets_no_second_finding(name):
    report = example(name)
    for key in report.values:
        unread = replace(report.changed({key: None}), unread={key: "#N/A"})
        assert findings(unread) == [], key


def test_a_demand_that_esma_states_under_several_codes_has_the_same_words_under_each():
    found = findings(example("forward", "1.17="))
    assert [one.code for one in found] == ["EMIR-VR-1017-01", "EMIR-VR-1018-01", "EMIR-VR-1019-01"]
    assert len({one.message for one in found}) == 1


def test_the_same_faulty_lei_on_both_sides_is_still_the_same_firm():
    assert "1009-05" in codes(example("swap", "1.4=9845000EXAMPLEFIRM64 1.9=9845000EXAMPLEFIRM64"))


def test_each_repeat_is_judged_by_itself():
    second = "2.73=UFRO|UWIN 2.74=5|6 2.75=EUR|XAU 2.76=|2026-03-05 2.77={FIRM}|{BANK} 2.78={BANK}|{FIRM}"
    assert [one.message.partition(", but")[0] for one in findings(example("swap", second))] == [
        "2.76 Other payment date (repeat 1) is blank",
        '2.75 Other payment currency (repeat 2) is "XAU"',
    ]


def test_without_the_lists_their_rules_do_not_run_and_that_is_said():
    report = example("listed", "1.2={RETIRED} 1.3={FIRM} 2.2=")
    assert codes(report) == ["1002-02", "1003-01", "2002-01"]
    assert codes(report, NO_LISTS) == []
    gleif, mic = skipped_rules(report.message, NO_LISTS)
    assert "GLEIF" in gleif and "1.2" in gleif
    assert "MIC list" in mic and "2.37" in mic
    assert skipped_rules(report.message, CONTEXT) == []


def test_a_trade_off_venue_is_judged_without_the_mic_list():
    assert codes(example("swap", "2.37="), NO_LISTS) == ["2037-01"]


def test_a_market_of_no_stated_category_is_not_guessed_at():
    assert codes(example("listed", "2.41=EUNS")) == codes(example("swap", "2.41=EUNS")) == []


def test_a_stale_list_only_warns_where_the_verdict_rests_on_it():
    stale = Context(NOW, Lists(published=date(2025, 1, 1)))
    report = example("swap", "1.2={RETIRED} 2.37=")
    severities = {one.code: one.severity for one in findings(report, stale)}
    assert severities == {"EMIR-VR-1002-02": "warning", "EMIR-VR-2037-01": "error"}
    assert all("2025-01-01" in sentence for sentence in skipped_rules(report.message, stale))


def test_a_retired_lei_is_answered_with_its_successor():
    [finding] = findings(example("swap", "1.2={RETIRED}"))
    assert f"GLEIF has it as RETIRED, succeeded by {NAMES['BANK']}" in finding.message


def test_a_verdict_is_not_remembered_past_new_reference_data_or_a_later_clock():
    report = example("swap")
    assert codes(report) == []
    lapsed = Lists(leis=LEIS | {NAMES["FIRM"]: LeiRecord(NAMES["FIRM"], "LAPSED", "SE")})
    assert codes(report, Context(NOW, lapsed)) == ["1003-03", "1004-02"]
    assert codes(report) == []
    assert codes(report, Context(NOW + timedelta(days=2), CONTEXT.reference)) == ["1001-03"]


def test_a_new_stamp_runs_only_the_rules_that_read_it():
    report = example("error", "1.1=2026-03-05T07:00:00Z 1.2={UNLISTED} 2.9=SRCCSP")
    assert [one.code for one in check_stamp(report, CONTEXT)] == ["EMIR-VR-1001-02", "EMIR-VR-2153-05"]


def test_a_rule_on_a_field_that_the_action_cannot_carry_waits_for_the_trades_record():
    report = example("valuation", "1.3= 2.24=CCPV")
    assert check_report(report, CONTEXT) == check_known(report, {}, CONTEXT) == []
    assert [one.code for one in check_known(report, STORED, CONTEXT)] == ["EMIR-VR-1003-01", "EMIR-VR-2024-02"]


def disturbed(name, count):
    """Sample reports with a few cells blanked, filled from other reports, or filled with junk."""
    chance, message = random.Random(5), load_message(name)
    samples = [report.changed({message.roles.timestamp: NOW}) for report in sample_reports(message, 80, 1, NOW.date())]
    junk = ["?", "0", "-1", "9" * 40, "true", "0001-01-01", "9999-12-31T23:59:59Z", "a|b", "||1", "[2.1]", "{0}", "É"]
    for _ in range(count):
        cells, other = chance.choice(samples).cells(), chance.choice(samples).cells()
        for key in chance.sample(list(cells), 2):
            del cells[key]
        cells |= {key: other[key] for key in chance.sample(list(other), 3)}
        yield Report.from_cells(message, cells)
        yield Report.from_cells(
            message, cells | {key: chance.choice(junk) for key in chance.sample([*message.fields], 3)}
        )


@pytest.mark.parametrize("name", MESSAGE_NAMES)
def test_junk_gives_findings_in_whole_sentences_and_never_an_exception(name):
    found = [one for report in disturbed(name, 150) for one in findings(report) + check_stamp(report, CONTEXT)]
    assert len(found) > 100
    assert [one.message for one in found if not one.message.endswith((".", "?")) or "Unknown(" in one.message] == []


@pytest.mark.parametrize("name", MESSAGE_NAMES)
def test_a_plan_leaves_out_no_clause_that_the_report_breaks(name):
    message = load_message(name)
    planner = Planner(message, CONTEXT)
    clauses = [clause for clauses in clauses_by_field(message).values() for clause in clauses]
    for report in disturbed(name, 25):
        cells = planner.plan(report.values, "report").cells
        for group in {clause.group for clause in clauses}:
            for position, view in repeats(report, group):
                plans = [planner.plan(view.values, scope, None if position is None else group) for scope in SCOPES]
                planned = {check.subject for plan in plans for check in plan.clauses.checks}
                for clause in clauses:
                    runs = clause.field in cells and not cells[clause.field].forbidden and view.action in clause.actions
                    if runs and clause.group == group and clause not in planned:
                        assert not clause.broken(view, CONTEXT), clause.code


@pytest.mark.parametrize("name", ["emir-trade", "sftr-trade"])
def test_what_earlier_reports_have_passed_hides_no_fault(name):
    planner = Planner(load_message(name), CONTEXT)
    reports, faults = list(disturbed(name, 60)), 0
    for report in reports * 2:
        plan = planner.plan(report.values, "report")
        malformed = [check.subject for check in plan.formats.checks if format_faults(report, check.subject)]
        assert plan.formats.failing(report, CONTEXT) == malformed
        if not malformed:
            broken = [check.subject for check in plan.clauses.checks if check.subject.broken(report, CONTEXT)]
            assert plan.clauses.failing(report, CONTEXT) == broken
            faults += len(broken)
    assert faults > 20
