from __future__ import annotations

from dataclasses import dataclass, field
from decimal import Decimal

from xsdata.models.datatype import XmlDate, XmlDateTime

__NAMESPACE__ = "urn:iso:std:iso:20022:tech:xsd:auth.070.001.02"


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
class RptgCtrPtyType:
    lei: str = field(
        metadata={
            "name": "LEI",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.070.001.02",
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class OthrCtrPtyType:
    lgl: RptgCtrPtyType = field(
        metadata={
            "name": "Lgl",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.070.001.02",
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class PstdMrgnOrCollType:
    initl_mrgn_pstd: None | Money = field(
        default=None,
        metadata={
            "name": "InitlMrgnPstd",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.070.001.02",
        },
    )
    vartn_mrgn_pstd: None | Money = field(
        default=None,
        metadata={
            "name": "VartnMrgnPstd",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.070.001.02",
        },
    )
    xcss_coll_pstd: None | Money = field(
        default=None,
        metadata={
            "name": "XcssCollPstd",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.070.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class RcvdMrgnOrCollType:
    initl_mrgn_rcvd: None | Money = field(
        default=None,
        metadata={
            "name": "InitlMrgnRcvd",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.070.001.02",
        },
    )
    vartn_mrgn_rcvd: None | Money = field(
        default=None,
        metadata={
            "name": "VartnMrgnRcvd",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.070.001.02",
        },
    )
    xcss_coll_rcvd: None | Money = field(
        default=None,
        metadata={
            "name": "XcssCollRcvd",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.070.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class CtrPtyType:
    rptg_ctr_pty: RptgCtrPtyType = field(
        metadata={
            "name": "RptgCtrPty",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.070.001.02",
        }
    )
    othr_ctr_pty: OthrCtrPtyType = field(
        metadata={
            "name": "OthrCtrPty",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.070.001.02",
        }
    )
    ntty_rspnsbl_for_rpt: None | RptgCtrPtyType = field(
        default=None,
        metadata={
            "name": "NttyRspnsblForRpt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.070.001.02",
        },
    )
    rpt_submitg_ntty: None | RptgCtrPtyType = field(
        default=None,
        metadata={
            "name": "RptSubmitgNtty",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.070.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class ErrType:
    tech_rcrd_id: None | str = field(
        default=None,
        metadata={
            "name": "TechRcrdId",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.070.001.02",
            "min_length": 1,
            "max_length": 140,
        },
    )
    rptg_dt_tm: XmlDateTime = field(
        metadata={
            "name": "RptgDtTm",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.070.001.02",
        }
    )
    ctr_pty: CtrPtyType = field(
        metadata={
            "name": "CtrPty",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.070.001.02",
        }
    )
    coll_prtfl_id: str = field(
        metadata={
            "name": "CollPrtflId",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.070.001.02",
            "min_length": 1,
            "max_length": 52,
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class NewType:
    tech_rcrd_id: None | str = field(
        default=None,
        metadata={
            "name": "TechRcrdId",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.070.001.02",
            "min_length": 1,
            "max_length": 140,
        },
    )
    rptg_dt_tm: XmlDateTime = field(
        metadata={
            "name": "RptgDtTm",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.070.001.02",
        }
    )
    evt_dt: XmlDate = field(
        metadata={
            "name": "EvtDt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.070.001.02",
        }
    )
    ctr_pty: CtrPtyType = field(
        metadata={
            "name": "CtrPty",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.070.001.02",
        }
    )
    coll_prtfl_id: str = field(
        metadata={
            "name": "CollPrtflId",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.070.001.02",
            "min_length": 1,
            "max_length": 52,
        }
    )
    pstd_mrgn_or_coll: None | PstdMrgnOrCollType = field(
        default=None,
        metadata={
            "name": "PstdMrgnOrColl",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.070.001.02",
        },
    )
    rcvd_mrgn_or_coll: None | RcvdMrgnOrCollType = field(
        default=None,
        metadata={
            "name": "RcvdMrgnOrColl",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.070.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class TradUpdType:
    tech_rcrd_id: None | str = field(
        default=None,
        metadata={
            "name": "TechRcrdId",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.070.001.02",
            "min_length": 1,
            "max_length": 140,
        },
    )
    rptg_dt_tm: XmlDateTime = field(
        metadata={
            "name": "RptgDtTm",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.070.001.02",
        }
    )
    evt_dt: XmlDate = field(
        metadata={
            "name": "EvtDt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.070.001.02",
        }
    )
    ctr_pty: None | CtrPtyType = field(
        default=None,
        metadata={
            "name": "CtrPty",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.070.001.02",
        },
    )
    coll_prtfl_id: str = field(
        metadata={
            "name": "CollPrtflId",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.070.001.02",
            "min_length": 1,
            "max_length": 52,
        }
    )
    pstd_mrgn_or_coll: None | PstdMrgnOrCollType = field(
        default=None,
        metadata={
            "name": "PstdMrgnOrColl",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.070.001.02",
        },
    )
    rcvd_mrgn_or_coll: None | RcvdMrgnOrCollType = field(
        default=None,
        metadata={
            "name": "RcvdMrgnOrColl",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.070.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class RptType:
    new: None | NewType = field(
        default=None,
        metadata={
            "name": "New",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.070.001.02",
        },
    )
    err: None | ErrType = field(
        default=None,
        metadata={
            "name": "Err",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.070.001.02",
        },
    )
    crrctn: None | NewType = field(
        default=None,
        metadata={
            "name": "Crrctn",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.070.001.02",
        },
    )
    trad_upd: None | TradUpdType = field(
        default=None,
        metadata={
            "name": "TradUpd",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.070.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class TradDataType:
    rpt: list[RptType] = field(
        default_factory=list,
        metadata={
            "name": "Rpt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.070.001.02",
            "min_occurs": 1,
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class SctiesFincgRptgTxMrgnDataRptType:
    trad_data: TradDataType = field(
        metadata={
            "name": "TradData",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.070.001.02",
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class Document:
    class Meta:
        namespace = "urn:iso:std:iso:20022:tech:xsd:auth.070.001.02"

    scties_fincg_rptg_tx_mrgn_data_rpt: SctiesFincgRptgTxMrgnDataRptType = field(
        metadata={
            "name": "SctiesFincgRptgTxMrgnDataRpt",
            "type": "Element",
        }
    )
