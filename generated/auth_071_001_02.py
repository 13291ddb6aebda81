from __future__ import annotations

from dataclasses import dataclass, field
from decimal import Decimal
from enum import StrEnum

from xsdata.models.datatype import XmlDate, XmlDateTime

__NAMESPACE__ = "urn:iso:std:iso:20022:tech:xsd:auth.071.001.02"


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class Money:
    value: Decimal = field(
        metadata={
            "min_inclusive": Decimal("0"),
            "total_digits": 18,
            "fraction_digits": 5,
        }
    )
    ccy: str = field(
        metadata={
            "name": "Ccy",
            "type": "Attribute",
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class RptSubmitgNttyType:
    lei: str = field(
        metadata={
            "name": "LEI",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.071.001.02",
        }
    )


class TpCode(StrEnum):
    MMFT = "MMFT"
    OCMP = "OCMP"
    OTHR = "OTHR"
    REPM = "REPM"
    SDPU = "SDPU"


class TpCode2(StrEnum):
    BSHS = "BSHS"
    CSHS = "CSHS"
    FREE = "FREE"
    OTHR = "OTHR"
    REPO = "REPO"
    SECL = "SECL"
    UBOR = "UBOR"


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class CtrPtyType:
    rpt_submitg_ntty: RptSubmitgNttyType = field(
        metadata={
            "name": "RptSubmitgNtty",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.071.001.02",
        }
    )
    rptg_ctr_pty: RptSubmitgNttyType = field(
        metadata={
            "name": "RptgCtrPty",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.071.001.02",
        }
    )
    ntty_rspnsbl_for_rpt: None | RptSubmitgNttyType = field(
        default=None,
        metadata={
            "name": "NttyRspnsblForRpt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.071.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class MktValType:
    amt: Money = field(
        metadata={
            "name": "Amt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.071.001.02",
        }
    )
    sgn: None | bool = field(
        default=None,
        metadata={
            "name": "Sgn",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.071.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class ReuseValType:
    actl: None | Money = field(
        default=None,
        metadata={
            "name": "Actl",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.071.001.02",
        },
    )
    estmtd: None | Money = field(
        default=None,
        metadata={
            "name": "Estmtd",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.071.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class RinvstdCshType:
    tp: TpCode = field(
        metadata={
            "name": "Tp",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.071.001.02",
        }
    )
    rinvstd_csh_amt: Money = field(
        metadata={
            "name": "RinvstdCshAmt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.071.001.02",
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class CshType:
    rinvstd_csh: list[RinvstdCshType] = field(
        default_factory=list,
        metadata={
            "name": "RinvstdCsh",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.071.001.02",
            "min_occurs": 1,
        },
    )
    csh_rinvstmt_rate: Decimal = field(
        metadata={
            "name": "CshRinvstmtRate",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.071.001.02",
            "total_digits": 11,
            "fraction_digits": 10,
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class ErrType:
    tech_rcrd_id: None | str = field(
        default=None,
        metadata={
            "name": "TechRcrdId",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.071.001.02",
            "min_length": 1,
            "max_length": 140,
        },
    )
    rptg_dt_tm: XmlDateTime = field(
        metadata={
            "name": "RptgDtTm",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.071.001.02",
        }
    )
    ctr_pty: CtrPtyType = field(
        metadata={
            "name": "CtrPty",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.071.001.02",
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class FndgSrcType:
    tp: TpCode2 = field(
        metadata={
            "name": "Tp",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.071.001.02",
        }
    )
    mkt_val: MktValType = field(
        metadata={
            "name": "MktVal",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.071.001.02",
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class SctyType:
    isin: str = field(
        metadata={
            "name": "ISIN",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.071.001.02",
        }
    )
    reuse_val: ReuseValType = field(
        metadata={
            "name": "ReuseVal",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.071.001.02",
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class CollCmpntType:
    scty: list[SctyType] = field(
        default_factory=list,
        metadata={
            "name": "Scty",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.071.001.02",
        },
    )
    csh: list[CshType] = field(
        default_factory=list,
        metadata={
            "name": "Csh",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.071.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class NewType:
    tech_rcrd_id: None | str = field(
        default=None,
        metadata={
            "name": "TechRcrdId",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.071.001.02",
            "min_length": 1,
            "max_length": 140,
        },
    )
    rptg_dt_tm: XmlDateTime = field(
        metadata={
            "name": "RptgDtTm",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.071.001.02",
        }
    )
    ctr_pty: CtrPtyType = field(
        metadata={
            "name": "CtrPty",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.071.001.02",
        }
    )
    coll_cmpnt: list[CollCmpntType] = field(
        default_factory=list,
        metadata={
            "name": "CollCmpnt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.071.001.02",
        },
    )
    evt_day: XmlDate = field(
        metadata={
            "name": "EvtDay",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.071.001.02",
        }
    )
    fndg_src: list[FndgSrcType] = field(
        default_factory=list,
        metadata={
            "name": "FndgSrc",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.071.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class RptType:
    new: None | NewType = field(
        default=None,
        metadata={
            "name": "New",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.071.001.02",
        },
    )
    err: None | ErrType = field(
        default=None,
        metadata={
            "name": "Err",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.071.001.02",
        },
    )
    crrctn: None | NewType = field(
        default=None,
        metadata={
            "name": "Crrctn",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.071.001.02",
        },
    )
    coll_reuse_upd: None | NewType = field(
        default=None,
        metadata={
            "name": "CollReuseUpd",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.071.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class TradDataType:
    rpt: list[RptType] = field(
        default_factory=list,
        metadata={
            "name": "Rpt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.071.001.02",
            "min_occurs": 1,
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class SctiesFincgRptgTxReusdCollDataRptType:
    trad_data: TradDataType = field(
        metadata={
            "name": "TradData",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.071.001.02",
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class Document:
    class Meta:
        namespace = "urn:iso:std:iso:20022:tech:xsd:auth.071.001.02"

    scties_fincg_rptg_tx_reusd_coll_data_rpt: SctiesFincgRptgTxReusdCollDataRptType = field(
        metadata={
            "name": "SctiesFincgRptgTxReusdCollDataRpt",
            "type": "Element",
        }
    )
