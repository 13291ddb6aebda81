"""Work out the reports that put accepted ones right. The ledger is only read, and nothing is sent."""
