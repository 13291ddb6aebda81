"""`submit accounts`."""

import json

import pytest

from submit import Client
from submit.client.accounts import Accounts
from tests.console.weeks import Firm
from tests.intake.desk import BANK

PASSWORD = "blåbär och grädde"


@pytest.fixture
def firm(tmp_path):
    (tmp_path / "password").write_text(f"{PASSWORD}\r\n", encoding="utf-8-sig")
    (tmp_path / "short").write_text("hunter2")
    return Firm(tmp_path)


@pytest.mark.full_price
def test_an_account_is_added_changed_and_removed_on_record(firm, submit):
    def lines(*words):
        return [json.loads(line) for line in submit("accounts", *words, "--json").out.splitlines()]

    assert submit("accounts", "add", "Anna", "--party", BANK, "--password-file", "password").status == 0
    assert submit("accounts", "change", "anna", "--role", "operator").status == 0
    assert lines("list") == [{"name": "anna", "role": "operator", "parties": [BANK], "sign_in": "password"}]
    assert BANK in submit("accounts", "list").out
    with Client(firm.settings) as client:
        account = Accounts(client).with_password("anna", PASSWORD.replace("å", "a\u030a"))
    assert account.password_hash.startswith("$argon2id$")
    submit("accounts", "change", "anna", "--all-parties")
    submit("accounts", "remove", "anna")
    assert lines("list") == []
    assert [one["what"] for one in lines("history")] == [
        f"Added as reader for {BANK}",
        f"Changed to operator for {BANK}",
        "Changed to operator for all parties",
        "Removed",
    ]
    assert "Removed" in submit("accounts", "history").out


@pytest.mark.parametrize(
    ("words", "said"),
    [
        ("add anna --password-file password", "has an account already"),
        ("add bo --password-file short", "15 or more"),
        ("add Token --password-file password", "cannot be an account's name"),
        (f"add bo --password-file password --party {BANK[:-1]}5", "--party"),
        ("add bo --oidc", "names no provider"),
        ("change anna", "Give --role"),
        ("remove bo", "There is no account"),
    ],
)
def test_a_mistake_is_told_and_changes_nothing(firm, submit, words, said):
    submit("accounts", "add", "anna", "--password-file", "password")
    done = submit("accounts", *words.split())
    assert (done.status, said in done.err) == (2, True)
    assert submit("accounts", "history", "--json").out.count("\n") == 1
