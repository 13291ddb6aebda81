"""Hold the repositories' end-of-day reports against the ledger."""
