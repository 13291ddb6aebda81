"""Evidence of what was reported: a trade's life, a month's figures, an incident's reports."""
