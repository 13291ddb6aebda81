"""Mistakes, rejections, missed nights and late answers must leave a repository with what a smooth week leaves it.

A deal is excused only if a person has been told that something about it is still to be put right.
Set MISHAP_SEEDS to a number for a longer run.
"""

import os
import random
from collections import defaultdict

import pytest

from submit import SubmitError
from submit.corrections.planning import Timeline
from submit.ledger.entries import load_reports
from submit.ledger.store import open_ledger
from submit.model.lifecycle import DATES
from submit.model.payments import payment_keys
from submit.model.trade_parts import sending_keys
from submit.model.trade_state import open_record
from tests.feeds.night import Mill, forward, row_of, valued
from tests.feeds.stories import DAYS, REGISTER, Story, tell_story

SEEDS = range(int(os.environ["MISHAP_SEEDS"])) if "MISHAP_SEEDS" in os.environ else [52, 73, 99]
SHOWN = ("2.46", "2.49", "2.55", "2.56", "2.57")
"""In the diary of a week that fails."""
LEFT_TO_A_PERSON = ("SNAPSHOT-EARLIER", "SNAPSHOT-LATE", "SNAPSHOT-COLLATERAL", "SNAPSHOT-UNDONE")


class Week(Mill):
    def __init__(self, folder, ledger, url, stories):
        super().__init__(folder, ledger, url)
        (folder / "parties.csv").write_text(REGISTER)
        self.stories, self.lives, self.told = stories, defaultdict(list), set()
        self.rejections = {(name, *one) for name, story in stories.items() for one in story.rejections}

    def sent(self):
        """The repository rejects what its stories say, and whatever has no NEWT."""
        self.told |= {one.uti for one in self.result.findings if one.code in LEFT_TO_A_PERSON}
        while self.send():
            names = dict(self.rows("trades", "uti", "deal_id"))
            turns = {id_: turn for id_, turn, state in self.rows("reports", "id", "turn", "state") if state == "sent"}
            with self.ledger.reading() as db:
                reports = load_reports(db, turns)
            for id_ in sorted(turns, key=turns.get):
                report, roles = reports[id_], reports[id_].message.roles
                name, party = names[report.uti], report.get(roles.reporting_party)
                life = self.lives[name, party, report.uti]
                print(f"  deal {name} {party} {report.action} {report.event_date}", *map(report.get, SHOWN))
                if (name, report.action, party) in self.rejections or not (life or report.action == "NEWT"):
                    self.rejections.discard((name, report.action, party))
                    self.answer("rejected", id_)
                    print(f"  deal {name} {party} rejected")
                else:
                    life.append(report.changed({roles.timestamp: self.now}))
                    self.answer("accepted", id_)

    def export(self, day, *, is_mended=False):
        rows = [one.as_exported(day, is_mended=is_mended) for one in self.stories.values() if day in one.rows]
        print("Export of", day)
        self.night(day, *map(row_of, rows), value=False, confirm=True)

    def answer_questions(self):
        for _ in range(30):
            for question in self.client.questions()[:1]:
                is_amended = question.day in self.stories[question.name].amended_on and "amended" in question.choices
                choice = {"old": "new", "gone": "terminated"}.get(
                    question.kind, "amended" if is_amended else "corrected"
                )
                print(f"deal {question.name}, {question.day}: {question.detail} Answer: {choice}")
                try:
                    self.say(choice, question.name)
                except SubmitError:  # it needs a day
                    self.say(choice, question.name, on=question.day)
        assert self.questions == []

    def repair(self):
        for message in ("emir-trade", "sftr-trade") if "rejected" in self.states() else ():
            (path := self.folder / "fix.csv").unlink(missing_ok=True)
            self.client.rejected(out=path, message=message)
            if path.exists():
                self.result = self.client.submit(path)
                self.sent()

    def excused(self):
        names, alarms = dict(self.rows("trades", "id", "deal_id")), str(self.alarms("ignored"))
        failed = {
            names[id_] for id_, state in self.rows("reports", "trade_id", "state") if state in ("held", "rejected")
        }
        return failed | {name for name, _, uti in self.lives if uti in self.told or uti in alarms}

    def at_the_repository(self):
        """By deal, side and day. No back-dated report may move an SFT's maturity, so only its last one counts."""
        found = {}
        for (name, party, _), life in self.lives.items():
            if life and all(one.action != "EROR" for one in life):
                timeline, message = Timeline(life), life[0].message
                states = {day: timeline.on(day) for day in self.stories[name].rows}
                if message.is_sft:
                    states = {day: one.changed({DATES[message.name].expiry: None}) for day, one in states.items()}
                    states["now"] = open_record(life, self.now.date())
                found |= {(name, party, day): one and said_in(one) for day, one in states.items()}
                found[name, party, "status"], found[name, party, "paid"] = timeline.trade.status, timeline.payments
        return found


def said_in(state):
    message = state.message
    apart = {*sending_keys(message), *payment_keys(message), message.roles.uti, message.roles.event_date}
    return {key: value for key, value in state.values.items() if key not in apart}


def play(folder, stories, chance=None):
    """With no `chance`, every export comes on time, and is answered at once."""
    folder.mkdir()
    with open_ledger(url := f"sqlite:///{folder / 'ledger.db'}") as ledger:
        week, late = Week(folder, ledger, url, stories), []
        for day in DAYS:
            is_missed = chance and DAYS[0] < day < DAYS[-1] and chance.random() < 0.1
            if is_missed and not any(story.needs(day) for story in stories.values()):
                late.append(day)
                continue
            week.export(day)
            while late:
                week.export(late.pop(), is_mended=True)
            if any(story.unreadable_on == day for story in stories.values()):
                late.append(day) if chance.random() < 0.5 else week.export(day, is_mended=True)
            if not chance or chance.random() < 0.7:
                week.answer_questions()
            if chance and chance.random() < 0.5:
                week.repair()
        for _ in range(3):
            week.answer_questions()
            week.repair()
        return week.at_the_repository(), week.excused()


@pytest.mark.parametrize("seed", SEEDS)
def test_a_week_of_mishaps_ends_like_a_smooth_one(tmp_path, seed):
    chance = random.Random(seed)
    stories = {str(number): tell_story(chance, number) for number in (1, 2, 3)}
    stories["4"] = Story({day: valued([forward(4)], day)[0] for day in DAYS})  # so that no export is empty
    smooth, in_trouble = play(
        tmp_path / "smooth", {name: Story(one.rows, one.amended_on) for name, one in stories.items()}
    )
    bumpy, excused = play(tmp_path / "bumpy", stories, chance)
    assert not in_trouble
    for key in smooth | bumpy:
        assert key[0] in excused or bumpy.get(key) == smooth.get(key), key
