"""Small copies of the public lists, laid out as their publishers lay them out."""

import csv
import io

GLEIF_HEADERS = [
    "LEI",
    "Entity.LegalName",
    "Entity.LegalAddress.Country",
    "Entity.HeadquartersAddress.Country",
    "Entity.EntityCategory",
    "Entity.EntityStatus",
    "Entity.SuccessorEntity.1.SuccessorLEI",
    "Registration.LastUpdateDate",
    "Registration.RegistrationStatus",
    "Registration.NextRenewalDate",
    "ConformityFlag",
]
MIC_LIST = """\
"MIC","OPERATING MIC","OPRT/SGMT","MARKET NAME-INSTITUTION DESCRIPTION","LEGAL ENTITY NAME","LEI",\
"MARKET CATEGORY CODE","ACRONYM","ISO COUNTRY CODE (ISO 3166)","CITY","WEBSITE","STATUS","CREATION DATE",\
"LAST UPDATE DATE","LAST VALIDATION DATE","EXPIRY DATE","COMMENTS"
"XAAA","XAAA","OPRT","ALDER EXCHANGE","ALDER, AB",,"RMKT",,"SE","STOCKHOLM",,"ACTIVE","20050627","20260223",,,
"AAAM","XAAA","SGMT","ALDER MTF",,,"MLTF",,"SE","STOCKHOLM",,"EXPIRED","20100125","20240226",,"20240122",
"XBBB","XBBB","OPRT","BIRCH EXCHANGE",,,"NSPD",,"NA","WINDHOEK",,"UPDATED","20050627","20250127","20250127",,
"""


def golden_copy(*entries, updated="2026-03-01T21:14:03.512+01:00"):
    """Each entry is an LEI and its registration status, perhaps with a category and a successor."""
    text = io.StringIO()
    writer = csv.writer(text, quoting=csv.QUOTE_ALL)
    writer.writerow(GLEIF_HEADERS)
    for lei, status, category, successor in (entry + ("GENERAL", "")[len(entry) - 2 :] for entry in entries):
        name, renewal = 'Åkerö "Två",\nAB', "2027-01-15T00:00:00Z"
        writer.writerow([lei, name, "SE", "NO", category, "ACTIVE", successor, updated, status, renewal, "CONFORMING"])
    return text.getvalue().encode()
