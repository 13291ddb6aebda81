"""The register of parties at work: filling reports, mandates, changes of LEI and clients' copies."""
