"""A party that reports in the EU and in the UK."""

import json
from datetime import UTC, datetime, timedelta

from tests.feeds.night import write_table
from tests.regimes.test_apart import LONDON, REGISTER, UK, new_trade, register


def test_a_row_of_fields_is_an_alarm_until_each_regime_has_it(submit, sandbox, tmp_path):
    register(tmp_path, "GB,EU UK")
    sandbox(more=REGISTER, beside={"london": UK})
    trade, tomorrow = new_trade(LONDON), datetime.now(UTC) + timedelta(days=1)
    modified = trade | {"2.151": "MODI", "2.55": "77", "2.153": str(tomorrow.date())}

    def lacking(rows, *options):
        now = "--as-of", tomorrow.isoformat(timespec="seconds")
        outcome = submit("--file", write_table(tmp_path / "day.csv", rows), *options, *now)
        assert outcome.status == 0, outcome.out + outcome.err
        alarms = json.loads(submit("status", "--json", *now).out)["alarms"]
        return [(one["id"], one["count"]) for one in alarms if one["kind"] == "one_regime"]

    in_the_uk = "--message", "uk-emir-trade"
    assert lacking([trade, new_trade()]) == [("one_regime:uk-emir-trade", 1)]
    assert lacking([trade], *in_the_uk) == []
    assert lacking([modified], *in_the_uk) == [("one_regime:emir-trade", 1)]
    assert lacking([modified]) == []
