"""Where reporting stands, and what needs a person. Everything here only reads the ledger."""
