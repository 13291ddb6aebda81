"""Users' text, as a text column can hold it."""


def storable(text: str | None, limit: int = 2000) -> str | None:
    """PostgreSQL takes no NUL, and neither database a lone surrogate."""
    if text is None or (len(text) <= limit and text.isprintable()):
        return text
    return text[:limit].replace("\0", "\ufffd").encode(errors="replace").decode()
