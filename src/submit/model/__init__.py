"""What every other package speaks in: the catalogue, reports, findings, identifiers and settings."""
