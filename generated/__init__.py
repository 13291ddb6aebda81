"""The dataclasses that `make generate` writes from xsd/."""
