"""Rule codes as repositories and people spell them."""

import re

_EMIR = re.compile(r"EMIR[-_ ]?VR[-_ ]?([0-9]{4})[-_ ]([0-9]{1,2})")
_SFTR = re.compile(r"SFTR[-_ ]([1-4]\.[0-9]{1,2})[-_ ]([0-9]{1,2})")
_ESMA_SFTR = re.compile(r"SFT[-_ ]?([0-9]{1,3})")


def canonical(code: str) -> str:
    """`EMIR-VR-2001-6` as `EMIR-VR-2001-06`. A repository's own code is left as it is."""
    code = code.strip()
    upper = code.upper()
    if found := _EMIR.fullmatch(upper):
        return f"EMIR-VR-{found[1]}-{found[2]:0>2}"
    if found := _SFTR.fullmatch(upper):
        return f"SFTR-{found[1]}-{found[2]:0>2}"
    if found := _ESMA_SFTR.fullmatch(upper):
        return f"SFT-{found[1]:0>3}"
    return upper if upper == "SCHEMA" or upper.startswith("SUBMIT-") else code
