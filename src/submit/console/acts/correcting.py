"""Correct, cancel or revive a trade that has been reported."""

import secrets
from pathlib import Path
from typing import Any, Literal

from submit.catalogue import load_message
from submit.client.checks import OnFindings
from submit.client.facade import Client
from submit.client.sending import Submitted
from submit.console.acts.act import Outcome, Progress, find
from submit.console.acts.sending import SendingAct
from submit.console.visit import Visit
from submit.corrections.planning import Correction, shown
from submit.model.trade_parts import sending_keys
from submit.support.errors import SubmitError
from submit.support.wording import quote

_KINDS: dict[str, Literal["correct", "error", "revive"]] = {"correct": "correct", "error": "error", "revive": "revive"}
_PLACES = range(1, 5)


class Correct(SendingAct):
    name = "correct"

    @staticmethod
    def form(visit: Visit) -> dict[str, Any]:
        trade = find(visit, "trade", visit.ledger.get_trade)
        message = load_message(trade.message)
        fields = [field for key, field in message.fields.items() if key not in sending_keys(message)]
        return {"trade": trade, "fields": fields, "places": _PLACES, "actions": message.actions}

    def __init__(self, visit: Visit, folder: Path) -> None:
        super().__init__(visit, folder)
        self.trade = find(visit, "trade", visit.ledger.get_trade)
        if (kind := _KINDS.get(self.entered.get("kind", ""))) is None:
            raise SubmitError("Choose what is to be done.")
        pairs = [(self.entered.get(f"field{n}"), self.entered.get(f"value{n}", "").strip()) for n in _PLACES]
        if stray := [value for key, value in pairs if value and not key]:
            raise SubmitError(f"Choose the field that is to have the value {quote(stray[0])}.")
        self.kind, self.assignments = kind, [f"{key}={value}" for key, value in pairs if key]
        self.start, self.until = self.day("from"), self.day("until")
        self.subject = self.trade.uti or self.trade.portfolio or self.trade.party or ""
        self.title = f"{'Cancel' if kind == 'error' else kind.capitalize()} {self.subject}"
        self.path = folder / f"correction-{self.trade.id}-{secrets.token_hex(3)}.xlsx"

    def preview(self, client: Client, progress: Progress) -> Outcome:
        planned, remarks, trade = list[Correction](), list[str](), self.trade
        client.correct(
            [self.subject],
            kind=self.kind,
            assignments=self.assignments,
            start=self.start,
            until=self.until,
            parties=list(filter(None, [trade.party, trade.other_party])),
            message=trade.message,
            out=self.path,
            on_findings=lambda findings: None,  # the dry run finds them again
            on_report=planned.append,
            on_remark=remarks.append,
        )
        if not planned:
            return Outcome([], can_go=False, troubles=["The trade was reported so already. There is nothing to send."])
        outcome, fields = super().preview(client, progress), planned[0].message.fields
        changes = (
            f"{fields[key].label}: {shown(old)} becomes {shown(new)}."
            for one in planned
            for key, old, new in one.changes
        )
        outcome.sentences += [*dict.fromkeys(changes), *remarks]
        return outcome

    def send(self, client: Client, dry_run: bool, reason: str, tell: OnFindings, progress: Progress) -> Submitted:
        return client.submit(self.path, dry_run=dry_run, reason=reason, on_findings=tell, on_rows=progress)
