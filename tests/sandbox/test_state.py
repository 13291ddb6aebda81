"""State reports follow each regime's own rules for what a later report changes."""

from datetime import timedelta
from decimal import Decimal

import pytest

from tests.sandbox.conftest import NOW, TODAY, day, samples, texts

KINDS = {"emir-trade": "auth.107", "emir-margin": "auth.109", "sftr-trade": "auth.079", "sftr-margin": "auth.085"}
VALUATION = ["2.21", "2.22", "2.23", "2.24", "2.25"]


def only(report, keys, changes):
    return report.changed({key: None for key in report.values if key not in keys.split()} | changes)


@pytest.mark.parametrize("message", KINDS)
def test_state_reports_are_valid_both_empty_and_after_every_kind_of_event(repository, assert_valid, message):
    here = repository()
    assert assert_valid(empty := here.state(message)) == KINDS[message]
    assert texts(empty, "DataSetActn") == ["NOTX"]
    here.send(*samples(message, 150))
    assert assert_valid(full := here.state(message)) == KINDS[message]
    assert texts(full, "Stat/*")


class TestEmir:
    """The rules are off, so that dates can be chosen freely."""

    @pytest.fixture(autouse=True)
    def opened(self, repository):
        self.here = repository()
        self.new = samples("emir-trade", 1)[0].changed({"2.153": day(-9), "2.55": Decimal(100)})
        self.new = self.new.changed(dict.fromkeys(VALUATION))
        self.send(self.new)

    def send(self, *reports):
        self.here.send(*reports, rules=False)

    def amend(self, action, offset, notional):
        self.send(self.new.changed({"2.151": action, "2.152": None, "2.153": day(offset), "2.55": Decimal(notional)}))

    def brief(self, action, offset, changes):
        self.send(only(self.new, "1.2 1.3 1.4 1.8 1.9 2.1 2.154", {"2.151": action, "2.153": day(offset)} | changes))

    def value(self, offset, amount):
        valuation = [Decimal(amount), "EUR", NOW + timedelta(days=offset), "MTMA"]
        self.brief("VALU", offset, dict(zip(VALUATION, valuation, strict=False)))

    def notional(self, on=TODAY):
        return texts(self.here.state("emir-trade", on), "NtnlAmt/FrstLeg/Amt/Amt")

    def test_a_back_dated_correction_holds_only_until_the_next_event(self):
        self.amend("MODI", -3, 200)
        self.amend("CORR", -6, 150)
        assert [self.notional(day(offset)) for offset in (-10, -7, -5, 0)] == [[], ["100"], ["150"], ["200"]]
        self.amend("CORR", -3, 210)
        assert self.notional() == ["210"]

    def test_the_latest_valuation_stays_through_a_change_of_terms_and_a_late_one(self):
        self.value(-1, 7)
        self.value(-2, 5)
        self.amend("MODI", 0, 200)
        assert (texts(self.here.state("emir-trade"), "CtrctVal/Amt"), self.notional()) == (["7"], ["200"])

    @pytest.mark.parametrize(("action", "changes"), [("TERM", {"2.45": day(-1), "2.152": "ETRM"}), ("EROR", {})])
    def test_a_closed_trade_has_no_state_until_it_is_revived(self, action, changes):
        self.brief(action, -1, changes)
        assert self.notional() == []
        self.amend("REVI", 0, 300)
        assert self.notional() == ["300"]

    def test_a_trade_leaves_the_state_the_day_after_it_expires(self):
        expiry = self.new.get("2.44")
        assert (self.notional(expiry), self.notional(expiry + timedelta(days=1))) == (["100"], [])


class TestSftr:
    @pytest.fixture(autouse=True)
    def opened(self, repository):
        self.here = repository()
        self.sample = samples("sftr-trade", 150)

    def send(self, report, changes):
        self.here.send(report.changed(changes), rules=False)

    def first(self, action, kind=None):
        """An event of the sample, once the NEWT of its trade has been sent."""
        opening = {one.uti: one for one in self.sample if one.action == "NEWT" and kind in (None, one.get("2.4"))}
        event = next(one for one in self.sample if one.action == action and one.uti in opening)
        self.send(opening[event.uti], {})
        return opening[event.uti], event

    def state(self, path):
        return texts(self.here.state("sftr-trade"), path)

    def test_a_back_dated_correction_changes_nothing_until_a_modification_dated_today(self):
        new, change = self.first("MODI", "REPO")
        before, collateral = self.state("ValDtAmt"), self.state("CollData/*/AsstTp/*/Id")
        self.send(new, {"2.98": "CORR", "2.3": day(-2), "2.37": Decimal(123)})
        assert self.state("ValDtAmt") == before != ["123"]
        self.send(change, {"2.3": TODAY, "2.37": Decimal(123)})
        assert self.state("ValDtAmt") == ["123"]
        assert self.state("CollData/*/AsstTp/*/Id") == collateral

    def test_a_correction_dated_yesterday_counts_at_once(self):
        new, _ = self.first("MODI", "REPO")
        self.send(new, {"2.98": "CORR", "2.3": day(-1), "2.37": Decimal(123)})
        assert self.state("ValDtAmt") == ["123"]

    def test_a_valuation_replaces_the_market_value_of_what_is_lent(self):
        _, valuation = self.first("VALU")
        self.send(valuation, {"2.57": Decimal(77)})
        assert self.state("LnData/SctiesLndg/AsstTp/*/MktVal/Amt") == ["77"]

    @pytest.mark.parametrize("action", ["ETRM", "EROR"])
    def test_a_closed_trade_has_no_state(self, action):
        new, closing = self.first(action)
        assert self.state("UnqTradIdr") == [new.uti]
        self.send(closing, {})
        assert self.state("UnqTradIdr") == []


def test_emir_margin_is_that_of_the_latest_event_date(repository):
    here, [margin] = repository(), samples("emir-margin", 1)
    for offset, amount in [(-1, 10), (-3, 30)]:
        here.send(margin.changed({"3.29": day(offset), "3.12": Decimal(amount), "3.14": "EUR"}), rules=False)
    assert texts(here.state("emir-margin"), "InitlMrgnPstdPreHrcut") == ["10"]
