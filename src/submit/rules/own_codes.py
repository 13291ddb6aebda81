"""Codes of our own, for findings that no regulator's rule names."""

DUPLICATE = "SUBMIT-DUPLICATE"
