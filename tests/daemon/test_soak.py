from tests.soak import Soak


def test_daemons_killed_at_random_lose_nothing_and_send_nothing_twice(site, nursery):
    result = Soak(site, nursery, seed=7).run(kills=8, daemons=1 if site.url.startswith("sqlite") else 3)
    assert result.reports > 16
    assert result.faults == dict.fromkeys(result.faults, 0)
