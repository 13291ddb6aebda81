"""Failures that can pass are tried again, a bounded number of times. No wait is without end."""

import logging

import paramiko
import pytest

from submit.transport.connection import connect
from submit.transport.errors import LastingError, PassingError
from submit.transport.retry import retrying


def upload(destination, data=b"x" * 100_000, sleep=lambda seconds: None):
    for attempt in retrying(destination, sleep):
        with attempt, connect(destination) as connection:
            connection.upload("a.tmp", data)


def test_pauses_double_with_jitter_and_the_last_failure_is_raised_as_it_is(sshd, caplog):
    sshd.stop()
    pauses = []
    with caplog.at_level(logging.WARNING), pytest.raises(PassingError, match="connection refused"):
        upload(sshd.destination(attempts=4, backoff=2), sleep=pauses.append)
    assert [int(pause) for pause in pauses] == [2, 4, 8]
    assert pauses != [2, 4, 8]
    assert "Attempt 4 of 4" in caplog.messages[-1]


def test_a_server_that_comes_back_gets_the_file(sshd):
    sshd.stop()
    upload(sshd.destination(), b"data", sleep=lambda seconds: sshd.start())
    assert (sshd.uploads / "a.tmp").read_bytes() == b"data"


@pytest.mark.parametrize("count", [0, 100, 50_000], ids=["banner", "key exchange", "upload"])
def test_a_cut_link_is_tried_again(sshd, proxy_to, count, capfd):
    proxy = proxy_to(sshd.port)
    proxy.cut_after(count)
    upload(sshd.destination(port=proxy.port))
    assert (proxy.connections, (sshd.uploads / "a.tmp").stat().st_size) == (2, 100_000)
    assert "Traceback" not in capfd.readouterr().err


@pytest.mark.parametrize("fault", ["cut", "stall"])
@pytest.mark.parametrize(
    ("owner", "step", "doing"),
    [
        (paramiko.Transport, "start_client", "greeting"),
        (paramiko.Transport, "auth_publickey", "logging in"),  # paramiko raises AuthenticationException
        (paramiko.Channel, "invoke_subsystem", "starting SFTP"),  # paramiko has no time limit
    ],
)
def test_a_link_that_fails_while_connecting_is_a_passing_failure(
    sshd, proxy_to, monkeypatch, fault, owner, step, doing
):
    proxy, real = proxy_to(sshd.port), getattr(owner, step)
    if step == "start_client":
        getattr(proxy, f"{fault}_after")(0)

    def failing(*arguments, **keywords):
        getattr(proxy, fault)()
        return real(*arguments, **keywords)

    monkeypatch.setattr(owner, step, failing)
    # On a busy machine the time may run out a step earlier, which is the same kind of failure.
    with pytest.raises(PassingError, match=f"dropped.*{doing}" if fault == "cut" else "no answer for 0.5 s"):
        upload(sshd.destination(port=proxy.port, attempts=1, timeout=30 if fault == "cut" else 0.5))


def test_a_server_that_stops_answering_requests_is_given_up(sshd):
    sshd.at("close", "stall")
    with pytest.raises(PassingError, match=r"no answer for 0.5 s"):
        upload(sshd.destination(attempts=1, timeout=0.5))


def test_a_server_that_stops_reading_is_given_up(sshd, proxy_to):
    proxy = proxy_to(sshd.port)
    proxy.stall_after(50_000)
    with pytest.raises(PassingError, match=r"no answer for 0.5 s"):
        upload(sshd.destination(port=proxy.port, attempts=1, timeout=0.5), bytes(20_000_000))


def test_a_lasting_failure_is_not_tried_again(sshd):
    with pytest.raises(LastingError):
        upload(sshd.destination(upload_dir="nowhere"))
    assert sshd.connections == 1


def test_the_callers_own_errors_are_neither_retried_nor_disguised(sshd):
    with pytest.raises(OSError, match="the ledger's disk"):
        for attempt in retrying(sshd.destination()):
            with attempt, connect(sshd.destination()):
                raise OSError("the ledger's disk")
    assert sshd.connections == 1
