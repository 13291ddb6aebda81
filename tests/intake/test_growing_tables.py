"""A table that is sent as it grows stays in step with the ledger, and an old version of it undoes nothing."""

import pytest

from submit.intake.requeue import stop_what_must_not_go
from submit.ledger import files, schema
from submit.ledger.states import State
from tests.intake.desk import event, summary, table, valuation

FAULTY = {"2.22": "XXY"}


def give(desk, *reports, name="day.csv", **options):
    """The valuations that then leave."""
    desk.take(path=table(desk.folder / name, reports), **options)
    return [report.get("2.21") for report in desk.send() if report.action == "VALU"]


@pytest.mark.parametrize("other", [valuation(7, 2), event("NEWT", 2)], ids=["another valuation", "another trade"])
def test_an_old_version_does_not_change_a_value_back_whichever_version_brought_the_value(desk, other):
    give(desk, event("NEWT"), name="new.csv")
    assert give(desk, valuation(5), name="0900.csv") == [5]
    give(desk, valuation(5), other, name="1000.csv")
    assert give(desk, valuation(5), other, valuation(6), name="1100.csv") == [6]
    assert give(desk, valuation(5), other, name="copy.csv") == []
    assert [finding.code for finding in desk.findings] == ["SUBMIT-OLD-OR-NEW"]


@pytest.mark.parametrize("rest", [[event("NEWT", 2)], []], ids=["a row is added", "it is sorted"])
def test_a_table_that_is_edited_back_is_held_although_its_rows_have_moved(desk, rest):
    give(desk, event("NEWT"), valuation(5))
    assert give(desk, *([event("NEWT"), *rest, valuation(6)] if rest else [valuation(6), event("NEWT")])) == [6]
    assert give(desk, event("NEWT"), *rest, valuation(5)) == []
    assert [finding.code for finding in desk.findings] == ["SUBMIT-OLD-OR-NEW"]


def test_a_table_that_grows_on_is_quiet_about_a_row_that_another_file_has_overruled(desk):
    give(desk, event("NEWT"), valuation(5))
    give(desk, valuation(6), name="other.csv")
    assert (give(desk, event("NEWT"), valuation(5), event("NEWT", 2)), desk.findings) == ([], [])


def test_a_change_back_that_was_needless_does_not_go_once_the_table_has_grown(desk):
    day = [event("NEWT"), valuation(5), valuation(6, changes=FAULTY), valuation(5), valuation(7), valuation(5)]
    assert [give(desk, *day[:length]) for length in (4, 5, 5, 6, 6)] == [[5], [7], [], [5], []]


def mend(desk, *, through):
    """Put right the mistyped 6, and nothing else."""
    if through == "the whole table":
        return desk.take(path=table(desk.folder / "day.csv", [event("NEWT"), *map(valuation, (5, 6, 5))]))
    held = max(id_ for id_, *how in desk.rows("reports", "id", "state", "waiting") if how == ["held", False])
    return repair(desk, held)


def repair(desk, report_id):
    return desk.take(path=table(desk.folder / "fix.csv", [valuation(6)], notes={"# Report": lambda _: str(report_id)}))


MISTYPED = [event("NEWT"), valuation(5), valuation(6, changes=FAULTY), valuation(5)]


@pytest.mark.parametrize("through", ["a repair table", "the whole table"])
@pytest.mark.parametrize("lengths", [(4,), (2, 4), (3, 4), (4, 4)], ids=str)
def test_a_change_back_follows_the_mistyped_value_once_that_is_mended(desk, lengths, through):
    assert [value for length in lengths for value in give(desk, *MISTYPED[:length])] == [5]
    desk.recheck()
    assert desk.send() == []
    mend(desk, through=through)
    assert [report.get("2.21") for report in desk.send()] == [6, 5]
    assert "held" not in desk.states()
    desk.audit()


@pytest.mark.usefixtures("any_batches")
def test_a_change_back_waits_in_a_table_of_any_length(desk):
    assert give(desk, *MISTYPED) == [5]
    mend(desk, through="a repair table")
    assert [report.get("2.21") for report in desk.send()] == [6, 5]


def test_a_change_back_waits_though_the_first_value_came_in_another_table(desk):
    give(desk, *MISTYPED[:2], name="morning.csv")
    assert give(desk, *MISTYPED[2:]) == []
    mend(desk, through="a repair table")
    assert [report.get("2.21") for report in desk.send()] == [6, 5]


@pytest.mark.parametrize("origin", ["file", "inbox"])
def test_a_change_back_follows_a_rejected_value_that_is_sent_again(desk, origin):
    day = [event("NEWT"), *map(valuation, (5, 6, 5))]
    give(desk, *day[:3])
    desk.answer(State.REJECTED, 3)
    sent = give(desk, *day, origin=origin)
    if origin == "inbox":
        repair(desk, 3)
        sent += [report.get("2.21") for report in desk.send()]
    assert sent == [6, 5]


def test_a_change_back_is_closed_when_the_mistyped_value_is_withdrawn(desk):
    give(desk, *MISTYPED)
    desk.answer(State.WITHDRAWN, 3)
    assert (desk.send(), desk.states()) == ([], ["sent", "sent", "withdrawn", "replaced"])
    assert give(desk, *MISTYPED, valuation(7)) == [7]


def test_a_table_sends_nothing_again_after_a_repair_that_went_ahead_of_its_queued_rows(desk):
    give(desk, *MISTYPED)
    desk.take(path=table(desk.folder / "day.csv", [*MISTYPED, valuation(7)]))
    mend(desk, through="a repair table")
    assert [report.get("2.21") for report in desk.send()] == [6, 5, 7]
    assert give(desk, event("NEWT"), *map(valuation, (5, 6, 5, 7))) == []
    assert give(desk, *MISTYPED, valuation(7)) == []


def test_reports_that_were_closed_for_their_copies_still_answer_for_their_rows(desk):
    day = [event("NEWT"), *map(valuation, (5, 6, 5, 6, 7))]
    give(desk, *day)
    assert give(desk, *day, again=True) == [5, 6, 5, 6, 7]
    assert stop(desk, *range(1, 7)).closed == [1, 2, 3, 4, 5, 6]
    assert give(desk, *day, valuation(5)) == [5]


def test_a_change_back_is_not_closed_as_a_copy_while_the_value_before_it_may_still_go(desk):
    give(desk, event("NEWT"), *map(valuation, (5, 6, 5)))
    desk.answer(State.REJECTED, 3)
    assert stop(desk, 4).closed == []


def test_an_old_row_is_not_taken_for_the_repair_of_a_later_one(desk):
    day = [event("NEWT"), valuation(5), valuation(6)]
    give(desk, *day)
    desk.answer(State.REJECTED, 2)
    assert give(desk, valuation(7), name="noon.csv") == [7]
    give(desk, valuation(8, changes=FAULTY), name="evening.csv")
    assert give(desk, *day, event("NEWT", 2)) == []


def test_a_row_keeps_its_turn_when_its_mistyped_version_comes_again(desk):
    day = [event("NEWT"), valuation(5, changes=FAULTY)]
    give(desk, *day, valuation(6))
    give(desk, event("NEWT"), valuation(5), valuation(6))
    give(desk, *day, event("NEWT", 2))
    assert desk.rows("reports", "state", "turn")[1:5] == [("replaced", 2), ("sent", 3), ("replaced", 2), ("held", 2)]


@pytest.mark.parametrize(
    ("first", "later"),
    [([], [event("NEWT", 2)]), ([valuation(9, 2, changes=FAULTY)], [])],
    ids=["it has grown", "its faulty row is deleted"],
)
def test_a_table_of_one_good_row_does_not_undo_a_newer_file_under_a_new_name(desk, first, later):
    give(desk, event("NEWT"), name="new.csv")
    assert give(desk, valuation(5), *first, name="0900.csv") == [5]
    assert give(desk, valuation(6), name="other.csv") == [6]
    assert give(desk, valuation(5), *later, name="1000.csv") == []
    assert [finding.code for finding in desk.findings] == ["SUBMIT-OLD-OR-NEW"]


def test_a_value_changes_back_in_a_table_that_has_nothing_else_of_the_first(desk):
    give(desk, event("NEWT"), event("NEWT", 2), name="new.csv")
    give(desk, valuation(5), valuation(50, 2), name="0900.csv")
    give(desk, valuation(6), name="1000.csv")
    assert give(desk, valuation(5), valuation(70, 2), name="1100.csv") == [5, 70]


@pytest.mark.parametrize("opening", [[event("NEWT")], []], ids=["with its NEWT", "without"])
def test_a_mended_row_that_is_held_does_not_make_the_row_below_it_a_change_back(desk, opening):
    give(desk, event("NEWT"), name="new.csv")
    assert give(desk, *opening, valuation(4, changes=FAULTY), valuation(5)) == [5]
    assert give(desk, valuation(6), name="other.csv") == [6]
    mended = [*opening, valuation(4), valuation(5)]
    assert give(desk, *mended) == []
    assert give(desk, *mended, event("NEWT", 2)) == []
    held = [id_ for id_, state in desk.rows("reports", "id", "state") if state == "held"]
    desk.answer(State.WITHDRAWN, held[0])
    assert give(desk, *mended, event("NEWT", 2), event("NEWT", 3)) == []
    assert give(desk, *mended, valuation(7)) == [7]


def test_a_change_back_to_a_rejected_value_is_not_taken_for_that_row_mended(desk):
    day = [event("NEWT"), valuation(5), valuation(6)]
    give(desk, *day)
    desk.answer(State.REJECTED, 2)
    assert give(desk, valuation(7), name="noon.csv") == [7]
    assert give(desk, *day, valuation(5)) == [5]


def test_a_new_value_that_stands_in_for_one_mistyped_row_is_not_undone_by_the_repair_of_the_next(desk):
    give(desk, event("NEWT"), valuation(4, changes=FAULTY), valuation(6, changes=FAULTY))
    assert give(desk, valuation(7), name="other.csv") == [7]
    repair(desk, 3)
    assert desk.send() == []


def test_two_mistyped_rows_that_are_mended_together_keep_their_order(desk):
    give(desk, event("NEWT"), valuation(4, changes=FAULTY), valuation(6, changes=FAULTY))
    assert give(desk, event("NEWT"), valuation(4), valuation(6)) == [4, 6]
    assert "held" not in desk.states()


def test_a_mended_row_is_known_as_old_although_another_mistyped_row_is_still_held(desk):
    give(desk, event("NEWT"), valuation(3, changes=FAULTY), valuation(4, changes=FAULTY), valuation(5))
    assert give(desk, valuation(7), name="other.csv") == [7]
    assert give(desk, event("NEWT"), *map(valuation, (3, 4, 5))) == []


def test_a_mended_row_does_not_send_the_rows_below_it_again_after_another_file_took_its_place(desk):
    give(desk, event("NEWT"), valuation(4, changes=FAULTY), name="0900.csv")
    assert give(desk, valuation(7), name="other.csv") == [7]
    assert give(desk, valuation(4, changes=FAULTY), valuation(5), valuation(6), name="1000.csv") == [5, 6]
    assert give(desk, *map(valuation, (4, 5, 6)), name="1100.csv") == []
    assert [finding.code for finding in desk.findings] == ["SUBMIT-OUTDATED"]
    assert give(desk, *map(valuation, (4, 5, 6, 8)), name="1200.csv") == [8]


def test_a_faulty_row_does_not_take_the_place_of_another_event(desk):
    give(desk, event("NEWT"), valuation(4, changes=FAULTY))
    give(desk, valuation(6, changes=FAULTY), name="other.csv")
    desk.answer(State.WITHDRAWN, 3)
    assert desk.states() == ["sent", "held", "withdrawn"]


@pytest.mark.parametrize(("name", "amount"), [("other.csv", 4), ("day.csv", 6)], ids=["same values", "same place"])
def test_a_row_that_is_mended_in_vain_takes_the_place_of_its_first_try(desk, name, amount):
    give(desk, event("NEWT"), valuation(4, changes=FAULTY))
    give(desk, event("NEWT"), valuation(amount, changes={"2.22": "XXZ"}), name=name)
    assert desk.states() == ["sent", "replaced", "held"]


def test_a_mended_row_takes_the_place_of_its_own_first_try_among_several(desk):
    give(desk, event("NEWT"), valuation(4, changes=FAULTY), valuation(6, changes=FAULTY))
    assert give(desk, valuation(6), name="other.csv") == [6]
    assert desk.states() == ["sent", "held", "replaced", "sent"]


def test_a_new_row_below_the_latest_value_is_no_repair_of_an_earlier_event(desk):
    give(desk, event("NEWT"), valuation(4), name="0900.csv")
    give(desk, valuation(5))
    assert stop(desk, *lose(desk, 0)[1:]).held.keys() == {2}
    assert give(desk, *map(valuation, (5, 6, 5))) == [6, 5]


def test_a_lost_report_is_closed_once_a_later_copy_is_accepted(desk):
    give(desk, event("NEWT"), name="new.csv")
    give(desk, valuation(5))
    give(desk, *map(valuation, (5, 6, 5)))
    desk.answer(State.REJECTED, 3)
    desk.answer(State.ACCEPTED, 4)
    assert (stop(desk, *lose(desk, 1)).closed, desk.send()) == ([2], [])


def test_a_lost_report_does_not_count_on_a_change_back_that_may_never_go(desk):
    give(desk, event("NEWT"), name="new.csv")
    day = [valuation(4), valuation(5), valuation(6, changes=FAULTY), valuation(5)]
    assert [give(desk, *day[:length]) for length in (1, 4)] == [[4], [5]]
    assert (stop(desk, *lose(desk, 1)).held.keys(), desk.send()) == ({2}, [])


def test_a_lost_resend_does_not_count_on_one_that_is_closed_as_a_copy(desk):
    give(desk, event("NEWT"), valuation(5), valuation(6))
    assert give(desk, valuation(5), valuation(6), again=True) == [5, 6]
    assert give(desk, valuation(6), again=True) == [6]
    stopped = stop(desk, *lose(desk, 1))
    assert (stopped.closed, stopped.held.keys(), desk.send()) == ([5], {4}, [])


@pytest.mark.parametrize("has_left", [True, False], ids=["sent", "queued"])
def test_a_repair_is_closed_if_a_later_row_has_said_the_same(desk, has_left):
    day = [event("NEWT"), valuation(6, changes=FAULTY), valuation(6), valuation(7)]
    sent = give(desk, *day[: 3 if has_left else 2])
    desk.take(path=table(desk.folder / "day.csv", day))
    repair(desk, desk.states().index("held") + 1)
    assert sent + [report.get("2.21") for report in desk.send()] == [6, 7]
    assert "held" not in desk.states()


def test_a_change_back_that_answers_a_held_row_leaves_after_the_row_above_it(desk):
    give(desk, event("NEWT"), event("NEWT", 2), name="new.csv")
    give(desk, valuation(50, 2), valuation(5), name="0900.csv")
    give(desk, valuation(6), name="other.csv")
    assert give(desk, valuation(50, 2), valuation(5), event("NEWT", 3), name="1000.csv") == []
    day = [valuation(50, 2), valuation(5), event("NEWT", 3), valuation(7), valuation(5)]
    assert [give(desk, *day, name=name) for name in ("1100.csv", "1200.csv")] == [[7, 5], []]


def lose(desk, number):
    """The reports of that file, which are queued again."""
    with desk.ledger.writing() as db:
        [file] = files.find_files(db, schema.files.c.id == desk.files[number].id)
        files.abandon(db, file, desk.now, "Lost.")
        return sorted(files.reports_in(db, file.id))


@pytest.mark.usefixtures("any_batches")
def test_a_rejected_row_that_is_tried_again_below_a_new_one_leaves_after_it(desk):
    give(desk, event("NEWT"), valuation(5))
    desk.answer(State.REJECTED, 2)
    assert give(desk, valuation(7), valuation(5), name="other.csv") == [7, 5]


def test_a_grown_table_does_not_end_a_trade_that_was_revived_since(desk):
    give(desk, event("NEWT"), event("NEWT", 2), name="new.csv")
    give(desk, event("TERM"), name="0900.csv")
    give(desk, event("REVI"), name="revival.csv")
    desk.take(path=table(desk.folder / "1000.csv", [event("TERM"), event("TERM", 2)]))
    assert summary(desk.send()) == ["TERM 2"]
    assert [finding.code for finding in desk.findings] == ["SUBMIT-OLD-OR-NEW"]


def stop(desk, *ids):
    """The check on the reports of a lost file."""
    with desk.ledger.writing() as db:
        return stop_what_must_not_go(db, ids, desk.now)
