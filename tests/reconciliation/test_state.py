"""State reports against the ledger. The sandbox only takes the reports here: the states are written apart from it."""

import json
from datetime import UTC, date, datetime

import pytest

from submit.book.differences import unlike, unlike_as_sent
from submit.catalogue import load_message
from submit.ledger.lei_changes import follow
from submit.ledger.store import open_ledger
from submit.model.lei_change import LeiChange
from submit.model.report import Report
from submit.tables.writing import write_reports
from tests.reconciliation.conftest import brief
from tests.reconciliation.documents import (
    BANK,
    CLIENT,
    FIRM,
    auth079,
    auth083,
    auth085,
    auth107,
    auth109,
    derivative,
    emir_margin,
    repo,
    sftr_margin,
    uti,
)
from tests.support.documents import by_number
from tests.support.replies import DESTINATION, enveloped

MONDAY, TUESDAY, WEDNESDAY, THURSDAY = (f"2026-03-0{number}" for number in range(2, 6))
EVENT = f"1.2={FIRM} 1.4={FIRM} 1.8=true 1.9={BANK} 2.154=TCTN"
SWAP = f"""{EVENT} 1.5=F 1.6=CDTI 1.7=true 1.14=true 1.17=BYER 2.26=true 2.27=P1 2.31=N 2.34=ISDA
    2.42={MONDAY}T09:30:00Z 2.43=2026-03-04 2.44=2027-03-04 2.47=CASH 2.55=1000000 2.56=EUR
    2.151=NEWT 2.152=TRAD 2.153={MONDAY}"""
REPO = f"""1.2={FIRM} 1.3={FIRM} 1.4=F 1.5=CDTI 1.9=TAKE 1.10={FIRM} 1.11={BANK} 1.12=DE 2.3={MONDAY} 2.4=REPO 2.5=false
    2.8=XXXX 2.9=GMRA 2.12={MONDAY}T09:30:00Z 2.13={MONDAY} 2.18=SPEC 2.19=false 2.20=TTCA 2.21=true 2.22=NOAP 2.23=2.5
    2.24=A004 2.73=false 2.75=CASH|CASH 2.76=200|100 2.77=USD|EUR 2.89=0|0 2.98=NEWT 2.99=TCTN"""
EMIR_MARGIN = f"3.4={FIRM} 3.5=true 3.6={BANK} 3.8=true 3.11=PRCL 3.15=500 3.17=EUR 3.28=MARU 3.29={MONDAY}"
SFTR_MARGIN = f"3.2={MONDAY} 3.4={FIRM} 3.6={BANK} 3.8=500 3.9=EUR 3.20=NEWT"


def report(message, text):
    return Report.from_cells(load_message(message), by_number(text))


def swap(number, changes=""):
    return report("emir-trade", f"{SWAP} 2.1={uti(number)} {changes}")


def modified(number, day, amount):
    return swap(number, f"2.151=MODI 2.153={day} 2.55={amount}")


def terminated(number, day):
    return report("emir-trade", f"{EVENT} 2.1={uti(number)} 2.151=TERM 2.152=ETRM 2.45={day} 2.153={day}")


@pytest.fixture
def sending(sandbox, submit, tmp_path):
    def start(**keys):
        box = sandbox(rules=False, **keys)

        def send(day, *reports, answered=True):
            box.now = datetime.fromisoformat(f"{day}T18:00").replace(tzinfo=UTC)
            write_reports(tmp_path / "day.csv", reports[0].message, reports)
            sent = submit("--file", "day.csv", "--no-rules", "--as-of", box.now)
            assert sent.status == 0, sent
            if answered:
                submit("feedback", "--as-of", box.now)

        return send

    return start


def test_emir_trades_are_missing_there_unknown_here_or_different(sending, reconcile, submit, ledger_url):
    send = sending(ledger=ledger_url)
    submit("sandbox", "reject", uti(4))
    send(MONDAY, *map(swap, range(1, 5)), swap(6), swap(7), swap(8, f"2.44={MONDAY}"))
    there = [
        derivative(1),
        derivative(2, 999),
        derivative(4),
        derivative(5),
        derivative(6, action="EROR"),
        derivative(7),
    ]
    found = reconcile(auth107(MONDAY, *there, derivative(9, action="TERM")))
    assert brief(found.differences) == [
        ("T2", "2.55", "1000000", "999"),
        ("T3", "missing_there", "open", None),
        ("T4", "unknown_here", f"not open; last event NEWT of {MONDAY}, rejected", "open"),
        ("T5", "unknown_here", None, "open"),
        ("T6", "missing_there", "open", "closed by EROR"),
    ]
    assert (found.status, found.reports[0]["listed"], found.reports[0]["agreed"]) == (1, 7, 3)
    next_day = reconcile(auth107(TUESDAY, derivative(1, 5), derivative(2, 999), *map(derivative, (3, 6, 7))))
    assert brief(next_day.differences, "since") == [
        ("T2", "2.55", "1000000", "999", MONDAY),
        ("T1", "2.55", "1000000", "5", TUESDAY),
    ]
    assert len(reconcile(auth107(MONDAY)).differences) == 5  # an older report is shown, and does not take its place
    assert reconcile().differences == next_day.differences


def test_a_state_that_lacks_or_alters_what_was_accepted_is_an_alarm_until_one_agrees(sending, reconcile, submit):
    def alarms_after(state):
        reconcile(state)
        status = json.loads(submit("status", "--json", "--as-of", "2026-03-13T08:00Z").out)
        return [(one["count"], one["command"]) for one in status["alarms"] if one["kind"] == "difference"]

    sending()(MONDAY, swap(1), swap(2))
    assert alarms_after(auth107(MONDAY, derivative(1, 999))) == [(2, "submit reconcile")]
    assert alarms_after(auth107(TUESDAY, derivative(1))) == [(1, "submit reconcile")]
    assert alarms_after(auth107(WEDNESDAY, *map(derivative, (1, 2, 3)))) == []


def test_the_other_three_states_are_compared_by_their_own_fields(sending, reconcile):
    send = sending()
    send(MONDAY, *(report("emir-margin", f"{EMIR_MARGIN} 3.9=P{number}") for number in (1, 2, 3)))
    send(MONDAY, *(report("sftr-trade", f"{REPO} 2.1={uti(number)}") for number in (1, 2, 3)))
    send(MONDAY, *(report("sftr-margin", f"{SFTR_MARGIN} 3.7=S{number}") for number in (1, 2, 3)))
    found = reconcile(
        auth109(MONDAY, emir_margin("P1", "500.0"), emir_margin("P2", 501), emir_margin("P4", 1)),
        auth079(repo(1), repo(2, "2.75", cash=[(101, "EUR"), (200, "USD")]), repo(4)),
        auth085(sftr_margin("S1", 500), sftr_margin("S2", 0), sftr_margin("S4", 1)),
    )
    assert brief(found.differences) == [
        ("P2", "3.15", "500", "501"),
        ("P3", "missing_there", "open", None),
        ("P4", "unknown_here", None, "open"),
        ("S2", "3.8", "500", "0"),
        ("S3", "missing_there", "open", None),
        ("S4", "unknown_here", None, "open"),
        ("T2", "2.23", "2.5", "2.75"),
        ("T2", "2.76", "200|100", "200|101"),
        ("T3", "missing_there", "open", None),
        ("T4", "unknown_here", None, "open"),
    ]


def test_the_ledger_is_taken_as_of_the_reports_own_day(sending, reconcile):
    send = sending()
    send(MONDAY, swap(1), swap(2))
    send(
        TUESDAY, modified(1, TUESDAY, 7), terminated(2, TUESDAY), swap(3)
    )  # the new one is reported a day after its event
    monday = derivative(1), derivative(2)
    assert reconcile(auth107(MONDAY, *monday)).status == 0
    assert [one[:2] for one in brief(reconcile(auth107(TUESDAY, *monday)).differences)] == [
        ("T1", "2.55"),
        ("T2", "unknown_here"),
        ("T3", "missing_there"),
    ]


def test_a_report_cannot_know_what_was_delivered_after_it_was_made(sending, reconcile):
    sending()(MONDAY, swap(1))
    made = enveloped(auth107(MONDAY))
    assert reconcile(made.replace(b"T18:20", b"T17:59")).status == 0
    assert brief(reconcile(made).differences) == [("T1", "missing_there", "open", None)]


def test_a_lagging_state_may_be_that_of_any_day_within_its_lag(sending, reconcile):
    send = sending(style="dtcc")
    send(MONDAY, swap(1))
    for amount, day in enumerate((TUESDAY, WEDNESDAY, THURSDAY), 2):
        send(day, modified(1, day, amount), swap(amount, f"2.153={day}"))
    for amount in (2, 3, 4):
        assert reconcile(auth107(THURSDAY, derivative(1, amount), derivative(2))).differences == []
    too_old = reconcile(auth107(THURSDAY, derivative(1)))
    assert [one[:2] for one in brief(too_old.differences)] == [("T1", "2.55"), ("T2", "missing_there")]
    assert f"reports after {TUESDAY} need not be in it" in too_old.reports[0]["notes"][0]


def test_a_report_with_no_reply_yet_may_be_in_the_state_or_not(sending, reconcile, submit):
    send = sending()
    send(MONDAY, swap(1), swap(2))
    send(TUESDAY, modified(1, TUESDAY, 7), terminated(2, TUESDAY), swap(3), answered=False)
    before = auth107(TUESDAY, derivative(1), derivative(2))
    assert reconcile(before).status == reconcile(auth107(TUESDAY, derivative(1, 7), derivative(3))).status == 0
    assert brief(reconcile(auth107(TUESDAY, derivative(1, 8))).differences) == [("T1", "2.55", "7", "8")]
    submit("feedback")
    assert len(reconcile(before).differences) == 3


def test_a_mistyped_filter_does_not_pass_for_no_difference(sending, reconcile):
    sending()(MONDAY, swap(1), swap(2))
    state = auth107(MONDAY, derivative(1), derivative(2, 9))
    (wrong,) = reconcile(state, "--field", "2.55").differences
    assert reconcile(state, "--field", "2.44").status == 0
    assert reconcile(state, "--uti", wrong["uti"][:-1] + "1").status == 0
    for option, value in (("--field", "Notional"), ("--uti", wrong["uti"][:-1]), ("--uti", wrong["uti"].lower())):
        found = reconcile(state, option, value)
        assert (found.status, found.errors[0].partition(":")[0]) == (2, option)


def test_a_state_in_several_files_is_one_report(sending, reconcile, submit, save):
    sending()(MONDAY, *map(swap, range(1, 5)), swap(5, f"1.4={CLIENT}"))
    first, second, third = (auth107(MONDAY, derivative(page), page=(page, 3)) for page in (1, 2, 3))
    missing = [("T4", "missing_there", "open", None), ("T5", "missing_there", "open", None)]
    assert brief(reconcile(third, first, second, first).differences) == missing
    partial = reconcile(second)
    assert (partial.status, partial.differences, partial.reports[0]["complete"]) == (1, [], False)
    assert "lacks page 1 and its last page" in partial.reports[0]["notes"][0]
    assert reconcile(auth107(MONDAY, derivative(5, party=CLIENT)), "--party", CLIENT).status == 0

    parts = auth107(TUESDAY, derivative(1), derivative(2, 9)), auth107(TUESDAY, derivative(3))
    submit("feedback", *map(save, (*parts, first)))
    assert brief(reconcile().differences) == [*missing, ("T2", "2.55", "1000000", "9")]
    submit("feedback", save(auth107(TUESDAY, derivative(1), derivative(4))))  # a new edition of the first part
    assert [one[:2] for one in brief(reconcile().differences)] == [("T5", "missing_there"), ("T2", "missing_there")]


def test_a_lacking_page_does_not_end_the_differences_that_may_be_on_it(sending, reconcile, submit):
    sending()(MONDAY, *map(swap, range(1, 5)))
    assert len(reconcile(auth107(MONDAY, derivative(1, 7), derivative(2, 8), derivative(3, 9))).differences) == 4
    first = auth107(TUESDAY, derivative(1), derivative(2, 5), page=(1, 2))
    for _ in range(2):
        assert sorted(brief(reconcile(first).differences)) == [
            ("T2", "2.55", "1000000", "5"),
            ("T3", "2.55", "1000000", "9"),
            ("T4", "missing_there", "open", None),
        ]
    assert "3 differences between" in submit("status").out
    second = auth107(TUESDAY, derivative(3), derivative(4), page=(2, 2))
    assert brief(reconcile(first, second).differences) == [("T2", "2.55", "1000000", "5")]


def test_a_state_whose_last_page_never_comes_is_an_alarm(sending, reconcile, submit, save):
    def alarms(at):
        found = json.loads(submit("status", "--json", "--as-of", f"{TUESDAY}T{at}Z").out)["alarms"]
        return [one["cause"] for one in found if one["kind"] == "difference"]

    sending()(MONDAY, swap(1), swap(2))
    first, last = (save(auth107(MONDAY, derivative(page), page=(page, 2))) for page in (1, 2))
    submit("feedback", first, "--as-of", f"{TUESDAY}T06:00Z")
    reconcile(now=f"{TUESDAY}T06:00Z")
    assert alarms("06:30") == []
    reconcile(now=f"{TUESDAY}T07:30Z")  # looking again does not put it off
    [cause] = alarms("07:30")
    assert "is not whole" in cause
    submit("feedback", last, "--as-of", f"{TUESDAY}T08:00Z")
    reconcile(now=f"{TUESDAY}T08:00Z")
    assert alarms("12:00") == []
    reconcile(auth107(TUESDAY, derivative(2), page=(2, 2)), now=f"{TUESDAY}T23:00Z")
    assert len(alarms("23:00")) == 1


def test_margin_need_not_be_listed_once_its_trades_have_ended(sending, reconcile, ledger_url):
    send = sending(ledger=ledger_url)
    send(MONDAY, swap(1))
    send(MONDAY, report("emir-margin", f"{EMIR_MARGIN} 3.9=P1"))
    send(TUESDAY, terminated(1, TUESDAY))
    assert [reconcile(auth109(day)).status for day in (MONDAY, TUESDAY)] == [1, 0]


def test_a_request_for_collateral_is_answered_by_its_acceptance(sending, reconcile, ledger_url):
    send = sending(ledger=ledger_url)
    send(MONDAY, report("sftr-trade", f"{REPO} 2.1={uti(1)}"))
    assert len(reconcile(auth083(1, 2), "--on", TUESDAY).warnings) == 2
    update = f"1.2={FIRM} 1.3={FIRM} 1.11={BANK} 2.1={uti(1)} 2.3={MONDAY} 2.4=REPO 2.9=GMRA 2.73=false 2.98=COLU"
    send(TUESDAY, report("sftr-trade", update))
    assert brief(reconcile().warnings) == [("T2", "missing_collateral", None, None)]
    assert len(reconcile(auth083(1, 2), "--on", WEDNESDAY).warnings) == 2


def test_a_change_of_lei_is_followed_whether_or_not_the_repository_has_made_it(sending, reconcile):
    sending()(MONDAY, swap(1), swap(2))
    with open_ledger("sqlite:///ledger.db") as ledger, ledger.writing() as db:
        follow(db, [LeiChange(FIRM, CLIENT, date.fromisoformat(TUESDAY))])
    found = reconcile(auth107(TUESDAY, derivative(1), derivative(2, 5, party=CLIENT)), "--party", FIRM)
    assert brief(found.differences, "party") == [("T2", "2.55", "1000000", "5", CLIENT)]


def test_each_repository_answers_only_for_its_own_trades(sending, reconcile, tmp_path):
    sending()(MONDAY, swap(1))
    config = tmp_path / "submit.toml"
    config.write_text(config.read_text() + DESTINATION.format(name="other", style="plain"))
    assert [reconcile(auth107(MONDAY), "--from", name).status for name in ("other", "sandbox")] == [0, 1]


def test_the_sandboxs_states_of_the_samples_show_no_difference(sandbox, submit, reconcile):
    now = "2026-03-04T09:00:00Z"
    sandbox(now=datetime.fromisoformat(now))
    for message in ("emir-trade", "emir-margin", "sftr-trade", "sftr-margin"):
        submit("sample", "--message", message, "--rows", 120, "--out", "day.csv", "--as-of", now)
        submit("--file", "day.csv", "--as-of", now)
        assert submit("feedback", "--as-of", now).status == 0
    submit("sandbox", "state", "--as-of", now)
    submit("feedback", "--as-of", now)
    found = reconcile(now=now)
    assert (found.status, found.differences) == (0, [])
    assert sorted(one["kind"] for one in found.reports) == ["auth.079", "auth.085", "auth.107", "auth.109"]
    assert all(one["agreed"] == one["listed"] > 1 for one in found.reports)


@pytest.mark.parametrize(
    ("ours", "theirs", "expected"),
    [
        ("2.48=5 2.48.kind=percent", "2.48=5.00", []),
        ("2.93=5 2.93.kind=percent", "2.93=5 2.93.kind=basis-points", [("2.93", "5 percent", "5 basis-points")]),
        ("2.59=1|2 2.59.currency=EUR|EUR", "2.59=1|2", []),
        ("2.59=1|2", "2.59=1|2 2.59.currency=|USD", [("2.59.currency", None, "|USD")]),
        ("1.6=CDTI|INVF", "1.6=INVF|CDTI", []),
        ("2.73=UFRO|UWIN 2.74=1|2", "2.73=UWIN|UFRO 2.74=1|2", [("2.73", "UFRO|UWIN", "UWIN|UFRO")]),
        ("2.28=2026-03-02T10:00:00.5Z", "2.28=2026-03-02T10:00:00Z 2.153=2026-01-01", []),
        ("2.21=-0", "2.21=0", []),
        ("2.21=-1", "2.21=1", [("2.21", "-1", "1")]),
        ("2.46=2027-01-04", "2.46=soon", [("2.46", "2027-01-04", "soon")]),
    ],
)
def test_values_are_compared_by_what_they_mean(ours, theirs, expected):
    assert unlike(swap(1, ours), swap(1, theirs)) == expected


def test_what_the_xml_implies_is_no_difference():
    ours, theirs = swap(1).changed({"2.26": None}), swap(1, "2.47=PHYS")
    assert unlike_as_sent(ours, theirs) == [("2.47", "CASH", "PHYS")]
