"""Rules that judge a report against the reports before it: in a ledger, or earlier in the same input."""

from submit.rules.history.checker import History

__all__ = ["History"]
