"""A derivative whose codes describe different products."""

import functools
import re
from collections.abc import Iterator

from submit.rules.doubts.declaring import Setting, Values, Why, derivative, doubt
from submit.support.wording import listing, quote

# ISO 10962. A dot is any letter. Each line says what a field may hold beside such a CFI.
_CFI_MEANS = [
    (re.compile(cfi), key, codes.split())
    for cfi, key, codes in (
        ("S", "2.10", "SWAP CFDS SPDB OTHR"),
        ("[HO]", "2.10", "OPTN SWPT OTHR"),
        ("F", "2.10", "FUTR FORW OTHR"),
        ("J", "2.10", "FORW FRAS CFDS SPDB OTHR"),
        ("[SHJ]R(?!..C)|FF[DN]|O..[DN]", "2.11", "INTR"),
        ("[SHJ]R..C", "2.11", "INTR CURR"),
        ("[SHJ]T|FC|O..T", "2.11", "COMM"),
        ("[SHJ]E|FFS|O..S", "2.11", "EQUI"),
        ("[SHJ]C", "2.11", "CRDT"),
        ("[SHJ]F|FFC|O..C", "2.11", "CURR"),
        # The call of one currency is the put of the other, and a swaption's depends on the leg.
        ("OC|H[ET].[ABC]", "2.132", "CALL"),
        ("OP|H[ET].[DEF]", "2.132", "PUTO"),
        ("O[CP]E|H..[ADG]", "2.133", "EURO"),
        ("O[CP]A|H..[BEH]", "2.133", "AMER"),
        ("O[CP]B|H..[CFI]", "2.133", "BERM"),
        ("[SHJ][FET]...P|F..P|O[CP]..P", "2.47", "PHYS OPTL"),
        ("[SHJ][FET]...[CN]|F..[CN]|O[CP]..[CN]", "2.47", "CASH OPTL"),
    )
]
_FIELD_WORDS = {"2.10": "contract type", "2.11": "asset class", "2.47": "delivery type"}
_FIELD_WORDS |= {"2.132": "option type", "2.133": "option style"}
_NO_DERIVATIVES = {"E": "a share", "D": "a debt instrument", "C": "a fund", "L": "a loan or repo", "I": "a spot deal"}
_FIXED_LEGS = {"A": (0, "a basis swap"), "C": (1, "a fixed-float swap"), "D": (2, "a fixed-fixed swap")}


@functools.lru_cache(1024)
def _meaning(cfi: str) -> list[tuple[str, list[str]]]:
    return [(key, codes) for pattern, key, codes in _CFI_MEANS if pattern.match(cfi)]


@doubt("CFI", derivative, "2.9", reads="2.10 2.11 2.47 2.132 2.133 2.56 2.65 2.80 2.96 2.85 2.101")
def cfi(values: Values, _: Setting) -> Iterator[Why]:
    """The CFI describes another product than the contract type, asset class, delivery, option terms or legs do."""
    code = values["2.9"]
    clashes = [
        f"{_FIELD_WORDS[key]} {listing(one for one in codes if one not in ('OTHR', 'OPTL'))}, but {key} is {given}"
        for key, codes in _meaning(code)
        if (given := values.get(key)) and given not in codes
    ]
    if code[0] in _NO_DERIVATIVES:
        clashes.append(f"{_NO_DERIVATIVES[code[0]]}, which is no derivative")
    if code.startswith("SR"):
        clashes += _against_the_legs(code, values)
    if clashes:
        text = f"The CFI {code} stands for {'; and for '.join(clashes)}. Check which product this is."
        yield Why("2.9", text, " ".join(_FIELD_WORDS))


def _against_the_legs(code: str, values: Values) -> Iterator[str]:
    fixed, floating = ("2.80" in values) + ("2.96" in values), ("2.85" in values) + ("2.101" in values)
    expected, name = _FIXED_LEGS.get(code[2], (fixed, ""))
    if fixed + floating == 2 and fixed != expected:
        yield f"{name}, but {fixed} of the two legs {'is' if fixed == 1 else 'are'} fixed"
    first, second = values.get("2.56"), values.get("2.65")
    if first and second and code[4] == ("C" if first == second else "S"):
        yield f"{'two currencies' if first == second else 'one currency'}, but the legs are in {first} and {second}"


_ASSET_CLASSES = {"Rates": "INTR", "Credit": "CRDT", "Equity": "EQUI", "Foreign_Exchange": "CURR"}
_ASSET_CLASSES |= {"Commodities": "COMM"}
_CONTRACTS = {"Swap": "SWAP CFDS", "Forward": "FORW FRAS CFDS SPDB", "Option": "OPTN SWPT"}
_ATTRIBUTES = {
    "DeliveryType": ("2.47", "CASH|PHYS"),
    "SettlementCurrency": ("2.19", "[A-Z]{3}"),
    "OptionType": ("2.132", "CALL|PUTO"),
    "OptionExerciseStyle": ("2.133", "AMER|BERM|EURO"),
    "UnderlyingInstrumentISIN": ("2.14", "[A-Z0-9]{12}"),
    "InstrumentISIN": ("2.14", "[A-Z0-9]{12}"),
    "UnderlyingInstrumentLEI": ("2.144", "[A-Z0-9]{20}"),
    "InstrumentLEI": ("2.144", "[A-Z0-9]{20}"),
    "DebtSeniority": ("2.143", "SNDB|SBOD"),
    "UnderlyingCreditIndexSeries": ("2.145", "[1-9][0-9]*"),
    "UnderlyingCreditIndexVersion": ("2.146", "[1-9][0-9]*"),
    "BaseProduct": ("2.116", "[A-Z]{4}"),
    "SubProduct": ("2.117", "[A-Z]{4}"),
}
"""The field that each is stated in, and the values that the two spell alike."""


@doubt("UPI", derivative, "2.8", reads="2.9 2.10 2.11 2.56 2.65 " + " ".join(key for key, _ in _ATTRIBUTES.values()))
def upi(values: Values, setting: Setting) -> Iterator[Why]:
    """The loaded record of the UPI is withdrawn, or describes another product than the report does."""
    if setting.upis is None or (record := setting.upis.upi(values["2.8"])) is None:
        return
    asset_class, instrument, *_ = record.product.split()
    terms, is_fx, code = record.attributes, asset_class == "Foreign_Exchange", values.get("2.9", "")
    allowed = {"2.10": f"{_CONTRACTS[instrument]} OTHR".split()} if instrument in _CONTRACTS else {}
    if asset_class in _ASSET_CLASSES and "Cross_Currency" not in record.product:
        allowed["2.11"] = [_ASSET_CLASSES[asset_class]]
    for name, (key, form) in _ATTRIBUTES.items():
        if re.fullmatch(form, terms.get(name, "")) and re.fullmatch(form, str(values.get(key))):
            allowed[key] = [terms[name]]
    if is_fx:  # the Bureau puts a pair in its own order, which turns a call into a put
        allowed.pop("2.132", None)
    clashes = [
        f"{codes[0]} where {key} is {values[key]}"
        for key, codes in allowed.items()
        if key in values and str(values[key]) not in codes
    ]
    letters = 2 if is_fx else 6
    if code and not any(_same_letters(code[:letters], one) for one in record.classifications):
        clashes.append(f"the CFI {record.classifications[0]} where 2.9 is {code}")
    theirs = {terms[name] for name in ("NotionalCurrency", "OtherNotionalCurrency") if name in terms}
    ours = {values[key] for key in ("2.56", "2.65") if key in values}
    if theirs and not ours <= theirs:
        clashes.append(f"{'/'.join(sorted(theirs))} where the notionals are in {'/'.join(sorted(ours))}")
    if record.status == "Deleted":
        clashes.append("the status Deleted")
    if clashes:
        text = f"The record of {record.upi} ({record.product}) has {listing(clashes, 'and')}. Check the UPI."
        yield Why("2.8", text, "2.9 2.56 2.65")


def _same_letters(ours: str, theirs: str) -> bool:
    return all(one == other or "X" in (one, other) for one, other in zip(ours, theirs, strict=False))


_INDICES = {
    code: (re.compile(name, re.IGNORECASE), currency)
    for code, name, currency in (
        ("EURI", "EURIBOR", "EUR"),
        ("ESTR", r"(\bE|€|EURO ?)STE?R|EURO SHORT", "EUR"),
        ("EONA", "EONIA", "EUR"),
        ("SOFR", "SOFR|SECURED OVERNIGHT FIN", "USD"),
        ("EFFR", "EFFR|FED(ERAL)?.?FUNDS", "USD"),
        ("SONA", "SONIA", "GBP"),
        ("LIBO", r"\bLIBOR", ""),
        ("STBO", "STIBOR", "SEK"),
        ("NIBO", "NIBOR", "NOK"),
        ("CIBO", "CIBOR", "DKK"),
        ("WIBO", "WIBOR", "PLN"),
        ("PRBO", "PRIBOR", "CZK"),
        ("BUBO", "BUBOR", "HUF"),
        ("TIBO", r"\bTIBOR", "JPY"),
        ("BBSW", "BBSW", "AUD"),
        ("CDOR", "CDOR", "CAD"),
        ("JIBA", "JIBAR", "ZAR"),
    )
}
_INDEX_FIELDS = (("2.84", "2.85", "2.56", "2.89", "2.90"), ("2.100", "2.101", "2.65", "2.105", "2.106"))
_TENOR = re.compile(r"(?<![0-9])([0-9]{1,2}) ?M(?:ONTHS?)?\b", re.IGNORECASE)


@functools.lru_cache(1024)
def _indices_in(name: str) -> list[str]:
    return [code for code, (pattern, _) in _INDICES.items() if pattern.search(name)]


@doubt("INDEX", derivative, "2.15|2.85|2.101", reads="2.11 2.16 " + " ".join(map(" ".join, _INDEX_FIELDS)))
def index(values: Values, _: Setting) -> Iterator[Why]:
    """An index's name is that of another index or term than its code and period, or of a currency that no leg has."""
    currencies = {values.get("2.56"), values.get("2.65")} - {None}
    for code_key, name_key, currency_key, unit_key, times_key in (*_INDEX_FIELDS, ("2.15", "2.16", "", "", "")):
        code, name = values.get(code_key), values.get(name_key, "")
        named = _indices_in(name)
        tenor = _TENOR.search(name) if values.get(unit_key) == "MNTH" else None
        home = _INDICES[named[0]][1] if len(named) == 1 else ""
        if code in _INDICES and named and code not in named:
            yield Why(name_key, f"{quote(name)} is the index {named[0]}, but {code_key} is {code}.", code_key)
        elif tenor and int(tenor[1]) != values.get(times_key, int(tenor[1])):
            yield Why(name_key, f"{quote(name)} is named, but {times_key} is {values[times_key]} months.", times_key)
        elif home and currency_key in values and values.get("2.11") == "INTR" and home not in currencies:
            text = f"{quote(name)} is a rate for {home}, but the leg is in {values[currency_key]}."
            yield Why(name_key, text, currency_key)


@doubt("DIRECTION", derivative, "2.10 1.17|1.18", reads="2.9 2.11")
def direction(values: Values, _: Setting) -> Iterator[Why]:
    """The direction is of the wrong kind. Options, futures and credit default swaps have a buyer and a seller.
    Interest rate swaps, FRAs, and FX forwards and swaps have a payer and a receiver of each leg."""
    contract, asset_class = values["2.10"], values.get("2.11")
    has_legs = contract == "FRAS" or (contract, asset_class) in (("SWAP", "INTR"), ("SWAP", "CURR"), ("FORW", "CURR"))
    is_cds = (contract, asset_class) == ("SWAP", "CRDT") and values.get("2.9", "")[3:4] != "T"
    product = f"a {contract} of class {asset_class}"
    if has_legs and "1.17" in values:
        yield Why("1.17", f"1.17 is {values['1.17']}, but {product} has a payer for each leg. Use 1.18 and 1.19.")
    elif "1.18" in values and (is_cds or contract in ("OPTN", "SWPT", "FUTR", "CFDS", "SPDB")):
        yield Why("1.18", f"1.18 is {values['1.18']}, but {product} has a buyer and a seller. Use 1.17.")


@doubt("CLEARING", derivative, "2.30", reads="1.5 1.7 1.11 1.13 2.11 2.31 2.37")
def clearing(values: Values, _: Setting) -> Iterator[Why]:
    """The clearing obligation is said to apply, but a counterparty is below the threshold, or the asset class has no
    such obligation."""
    if values["2.30"] != "TRUE":
        return
    below = [key for key in ("1.7", "1.13") if values.get(key) is False]
    if below:
        yield Why("2.30", f"2.30 is TRUE, but {below[0]} puts a counterparty below the clearing threshold.", below[0])
    elif values.get("2.11") in ("CURR", "EQUI", "COMM"):
        text = f"2.30 is TRUE, but the class is {values['2.11']}. Only rate and credit derivatives must be cleared."
        yield Why("2.30", text, "2.11")


@doubt("PARTY", derivative, "1.5", reads="1.6 1.11 1.12 1.20 2.31 2.37")
def party(values: Values, _: Setting) -> Iterator[Why]:
    """A party's nature does not fit the rest: a central counterparty's trade is not cleared, or is within a group."""
    for key in ("1.5", "1.11"):
        if values.get(key) == "C" and values.get("2.31") == "N":
            yield Why(key, f"{key} names a central counterparty, but 2.31 says that the trade is not cleared.", "2.31")
        elif values.get(key) == "C" and values.get("2.37"):
            yield Why(key, f"{key} names a central counterparty, but 2.37 says that the trade is intragroup.", "2.37")


@doubt("SECTOR", derivative, "1.6|1.12", reads="1.5 1.11")
def sector(values: Values, _: Setting) -> Iterator[Why]:
    """A sector is given twice, or a party is at once a fund and a bank or an insurer."""
    for key in ("1.6", "1.12"):
        sectors = [one for one in values.get(key, ()) if one]
        if len(set(sectors)) < len(sectors):
            yield Why(key, f"{key} gives a sector twice: {', '.join(sectors)}.")
        elif {"UCIT", "ORPI"} & {*sectors} and {"CDTI", "INUN"} & {*sectors}:
            yield Why(key, f"{key} is {', '.join(sectors)}, but a fund is not also a bank or an insurer.")
