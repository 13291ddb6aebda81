from __future__ import annotations

from dataclasses import dataclass, field
from decimal import Decimal
from enum import StrEnum

from xsdata.models.datatype import XmlDate, XmlDateTime, XmlPeriod

__NAMESPACE__ = "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02"


class AddtlSubPdctCode(StrEnum):
    CORN = "CORN"
    FWHT = "FWHT"
    OTHR = "OTHR"
    RICE = "RICE"
    RPSD = "RPSD"
    SOYB = "SOYB"


class AddtlSubPdctCode10(StrEnum):
    OTHR = "OTHR"
    TNKR = "TNKR"


class AddtlSubPdctCode11(StrEnum):
    ALUA = "ALUA"
    ALUM = "ALUM"
    CBLT = "CBLT"
    COPR = "COPR"
    IRON = "IRON"
    LEAD = "LEAD"
    MOLY = "MOLY"
    NASC = "NASC"
    NICK = "NICK"
    OTHR = "OTHR"
    STEL = "STEL"
    TINN = "TINN"
    ZINC = "ZINC"


class AddtlSubPdctCode12(StrEnum):
    GOLD = "GOLD"
    OTHR = "OTHR"
    PLDM = "PLDM"
    PTNM = "PTNM"
    SLVR = "SLVR"


class AddtlSubPdctCode2(StrEnum):
    BRWN = "BRWN"
    CCOA = "CCOA"
    OTHR = "OTHR"
    ROBU = "ROBU"
    WHSG = "WHSG"


class AddtlSubPdctCode3(StrEnum):
    LAMP = "LAMP"
    OTHR = "OTHR"


class AddtlSubPdctCode4(StrEnum):
    MWHT = "MWHT"
    OTHR = "OTHR"


class AddtlSubPdctCode5(StrEnum):
    BSLD = "BSLD"
    FITR = "FITR"
    OFFP = "OFFP"
    OTHR = "OTHR"
    PKLD = "PKLD"


class AddtlSubPdctCode6(StrEnum):
    GASP = "GASP"
    LNGG = "LNGG"
    NBPG = "NBPG"
    NCGG = "NCGG"
    OTHR = "OTHR"
    TTFG = "TTFG"


class AddtlSubPdctCode7(StrEnum):
    BAKK = "BAKK"
    BDSL = "BDSL"
    BRNT = "BRNT"
    BRNX = "BRNX"
    CNDA = "CNDA"
    COND = "COND"
    DSEL = "DSEL"
    DUBA = "DUBA"
    ESPO = "ESPO"
    ETHA = "ETHA"
    FOIL = "FOIL"
    FUEL = "FUEL"
    GOIL = "GOIL"
    GSLN = "GSLN"
    HEAT = "HEAT"
    JTFL = "JTFL"
    KERO = "KERO"
    LLSO = "LLSO"
    MARS = "MARS"
    NAPH = "NAPH"
    NGLO = "NGLO"
    OTHR = "OTHR"
    TAPI = "TAPI"
    URAL = "URAL"
    WTIO = "WTIO"


class AddtlSubPdctCode8(StrEnum):
    CERE = "CERE"
    ERUE = "ERUE"
    EUAA = "EUAA"
    EUAE = "EUAE"
    OTHR = "OTHR"


class AddtlSubPdctCode9(StrEnum):
    DBCR = "DBCR"
    OTHR = "OTHR"


class BasePdctCode(StrEnum):
    AGRI = "AGRI"


class BasePdctCode10(StrEnum):
    POLY = "POLY"


class BasePdctCode11(StrEnum):
    INFL = "INFL"


class BasePdctCode12(StrEnum):
    MCEX = "MCEX"


class BasePdctCode13(StrEnum):
    OEST = "OEST"


class BasePdctCode2(StrEnum):
    NRGY = "NRGY"


class BasePdctCode3(StrEnum):
    ENVR = "ENVR"


class BasePdctCode4(StrEnum):
    FRTL = "FRTL"


class BasePdctCode5(StrEnum):
    FRGT = "FRGT"


class BasePdctCode6(StrEnum):
    INDP = "INDP"


class BasePdctCode7(StrEnum):
    METL = "METL"


class BasePdctCode8(StrEnum):
    OTHC = "OTHC"


class BasePdctCode9(StrEnum):
    PAPR = "PAPR"


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class BrnchType:
    ctry: str = field(
        metadata={
            "name": "Ctry",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )


class CdCode(StrEnum):
    A001 = "A001"
    A002 = "A002"
    A003 = "A003"
    A004 = "A004"
    A005 = "A005"
    A006 = "A006"
    A007 = "A007"
    A008 = "A008"
    A009 = "A009"
    A010 = "A010"
    A011 = "A011"
    A012 = "A012"
    A013 = "A013"
    A014 = "A014"


class CdCode2(StrEnum):
    FIDE = "FIDE"
    GOVS = "GOVS"
    MEQU = "MEQU"
    NFID = "NFID"
    OEQU = "OEQU"
    OTHR = "OTHR"
    SEPR = "SEPR"
    SUNS = "SUNS"


class ClssfctnCode(StrEnum):
    AIFD = "AIFD"
    CCPS = "CCPS"
    CDTI = "CDTI"
    CSDS = "CSDS"
    INUN = "INUN"
    INVF = "INVF"
    ORPI = "ORPI"
    REIN = "REIN"
    UCIT = "UCIT"


class CollDlvryMtdCode(StrEnum):
    SICA = "SICA"
    SIUR = "SIUR"
    TTCA = "TTCA"


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class FxdType3:
    rate: Decimal = field(
        metadata={
            "name": "Rate",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
            "total_digits": 11,
            "fraction_digits": 10,
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class FxdType4:
    mtrty_dt: XmlDate = field(
        metadata={
            "name": "MtrtyDt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )


class GnlCollCode(StrEnum):
    GENE = "GENE"
    SPEC = "SPEC"


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class IdType:
    id: str = field(
        metadata={
            "name": "Id",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
            "min_length": 1,
            "max_length": 50,
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class IdType3:
    lei: None | str = field(
        default=None,
        metadata={
            "name": "LEI",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class IdType4:
    id: str = field(
        metadata={
            "name": "Id",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
            "min_length": 1,
            "max_length": 72,
        }
    )
    schme_nm: None | str = field(
        default=None,
        metadata={
            "name": "SchmeNm",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
            "min_length": 1,
            "max_length": 35,
        },
    )
    issr: None | str = field(
        default=None,
        metadata={
            "name": "Issr",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
            "min_length": 1,
            "max_length": 35,
        },
    )


class IndxCode(StrEnum):
    BBSW = "BBSW"
    BUBO = "BUBO"
    CDOR = "CDOR"
    CIBO = "CIBO"
    EONA = "EONA"
    EONS = "EONS"
    EUCH = "EUCH"
    EURI = "EURI"
    EUUS = "EUUS"
    FUSW = "FUSW"
    GCFR = "GCFR"
    ISDA = "ISDA"
    JIBA = "JIBA"
    LIBI = "LIBI"
    LIBO = "LIBO"
    MAAA = "MAAA"
    MOSP = "MOSP"
    NIBO = "NIBO"
    PFAN = "PFAN"
    PRBO = "PRBO"
    STBO = "STBO"
    SWAP = "SWAP"
    TIBO = "TIBO"
    TLBO = "TLBO"
    TREA = "TREA"
    WIBO = "WIBO"


class InvstmtFndClssfctnCode(StrEnum):
    ETFT = "ETFT"
    MMFT = "MMFT"
    OTHR = "OTHR"
    REIT = "REIT"


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class LnDataType3:
    unq_trad_idr: str = field(
        metadata={
            "name": "UnqTradIdr",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class LnDataType4:
    unq_trad_idr: str = field(
        metadata={
            "name": "UnqTradIdr",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    evt_dt: XmlDate = field(
        metadata={
            "name": "EvtDt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    termntn_dt: XmlDate = field(
        metadata={
            "name": "TermntnDt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )


class LvlTpCode(StrEnum):
    PSTN = "PSTN"
    TCTN = "TCTN"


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
class MrgnLndgType3:
    evt_dt: XmlDate = field(
        metadata={
            "name": "EvtDt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    unq_trad_idr: None | str = field(
        default=None,
        metadata={
            "name": "UnqTradIdr",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )


class NonClrdCode(StrEnum):
    NORE = "NORE"


class NotAvlblCode(StrEnum):
    NTAV = "NTAV"


class QltyCode(StrEnum):
    INVG = "INVG"
    NIVG = "NIVG"
    NOAP = "NOAP"
    NOTR = "NOTR"


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class RateAdjstmntType:
    rate: Decimal = field(
        metadata={
            "name": "Rate",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
            "total_digits": 11,
            "fraction_digits": 10,
        }
    )
    adjstmnt_dt: XmlDate = field(
        metadata={
            "name": "AdjstmntDt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class RpTradType4:
    net_xpsr_collstn_ind: bool = field(
        metadata={
            "name": "NetXpsrCollstnInd",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class RptSubmitgNttyType:
    lei: str = field(
        metadata={
            "name": "LEI",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )


class SdCode(StrEnum):
    GIVE = "GIVE"
    TAKE = "TAKE"


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class SprdType:
    bsis_pts: Decimal = field(
        metadata={
            "name": "BsisPts",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
            "total_digits": 5,
            "fraction_digits": 0,
        }
    )


class SubPdctCode(StrEnum):
    GROS = "GROS"


class SubPdctCode10(StrEnum):
    OTHR = "OTHR"


class SubPdctCode11(StrEnum):
    ELEC = "ELEC"


class SubPdctCode12(StrEnum):
    NGAS = "NGAS"


class SubPdctCode13(StrEnum):
    OILP = "OILP"


class SubPdctCode14(StrEnum):
    COAL = "COAL"


class SubPdctCode15(StrEnum):
    INRG = "INRG"


class SubPdctCode16(StrEnum):
    RNNG = "RNNG"


class SubPdctCode17(StrEnum):
    LGHT = "LGHT"


class SubPdctCode18(StrEnum):
    DIST = "DIST"


class SubPdctCode19(StrEnum):
    EMIS = "EMIS"


class SubPdctCode2(StrEnum):
    SOFT = "SOFT"


class SubPdctCode20(StrEnum):
    WTHR = "WTHR"


class SubPdctCode21(StrEnum):
    CRBR = "CRBR"


class SubPdctCode22(StrEnum):
    AMMO = "AMMO"


class SubPdctCode23(StrEnum):
    DAPH = "DAPH"


class SubPdctCode24(StrEnum):
    PTSH = "PTSH"


class SubPdctCode25(StrEnum):
    SLPH = "SLPH"


class SubPdctCode26(StrEnum):
    UREA = "UREA"


class SubPdctCode27(StrEnum):
    UAAN = "UAAN"


class SubPdctCode28(StrEnum):
    DRYF = "DRYF"


class SubPdctCode29(StrEnum):
    WETF = "WETF"


class SubPdctCode3(StrEnum):
    POTA = "POTA"


class SubPdctCode30(StrEnum):
    CSHP = "CSHP"


class SubPdctCode31(StrEnum):
    CSTR = "CSTR"


class SubPdctCode32(StrEnum):
    MFTG = "MFTG"


class SubPdctCode33(StrEnum):
    NPRM = "NPRM"


class SubPdctCode34(StrEnum):
    PRME = "PRME"


class SubPdctCode35(StrEnum):
    DLVR = "DLVR"


class SubPdctCode36(StrEnum):
    NDLV = "NDLV"


class SubPdctCode37(StrEnum):
    CBRD = "CBRD"


class SubPdctCode38(StrEnum):
    NSPT = "NSPT"


class SubPdctCode39(StrEnum):
    PULP = "PULP"


class SubPdctCode4(StrEnum):
    OOLI = "OOLI"


class SubPdctCode40(StrEnum):
    RCVP = "RCVP"


class SubPdctCode41(StrEnum):
    PLST = "PLST"


class SubPdctCode5(StrEnum):
    DIRY = "DIRY"


class SubPdctCode6(StrEnum):
    FRST = "FRST"


class SubPdctCode7(StrEnum):
    SEAF = "SEAF"


class SubPdctCode8(StrEnum):
    LSTK = "LSTK"


class SubPdctCode9(StrEnum):
    GRIN = "GRIN"


class TermntnOptnCode(StrEnum):
    EGRN = "EGRN"
    NOAP = "NOAP"


class TermntnOptnCode2(StrEnum):
    EGRN = "EGRN"
    ETSB = "ETSB"
    NOAP = "NOAP"


class TermntnOptnCode3(StrEnum):
    NOAP = "NOAP"


class TpCode(StrEnum):
    AUSL = "AUSL"
    BIAG = "BIAG"
    CARA = "CARA"
    CHRA = "CHRA"
    CNBR = "CNBR"
    CSDA = "CSDA"
    DEMA = "DEMA"
    DERD = "DERD"
    DERP = "DERP"
    ESRA = "ESRA"
    FRFB = "FRFB"
    GESL = "GESL"
    GMRA = "GMRA"
    GMSL = "GMSL"
    ISDA = "ISDA"
    JPBL = "JPBL"
    JPBR = "JPBR"
    JPSL = "JPSL"
    KRRA = "KRRA"
    KRSL = "KRSL"
    MEFI = "MEFI"
    MRAA = "MRAA"
    MSLA = "MSLA"
    OSLA = "OSLA"
    OTHR = "OTHR"


class UnitCode(StrEnum):
    DAYS = "DAYS"
    MNTH = "MNTH"
    WEEK = "WEEK"
    YEAR = "YEAR"


class UnitOfMeasrCode(StrEnum):
    ACCY = "ACCY"
    ACRE = "ACRE"
    ALOW = "ALOW"
    ARES = "ARES"
    BARL = "BARL"
    BCUF = "BCUF"
    BDFT = "BDFT"
    BUSL = "BUSL"
    CBME = "CBME"
    CEER = "CEER"
    CELI = "CELI"
    CLRT = "CLRT"
    CMET = "CMET"
    DAYS = "DAYS"
    DGEU = "DGEU"
    DMET = "DMET"
    ENVC = "ENVC"
    ENVO = "ENVO"
    FOOT = "FOOT"
    GBGA = "GBGA"
    GBOU = "GBOU"
    GBPI = "GBPI"
    GBQA = "GBQA"
    GGEU = "GGEU"
    GRAM = "GRAM"
    HECT = "HECT"
    HUWG = "HUWG"
    INCH = "INCH"
    IPNT = "IPNT"
    KILO = "KILO"
    KMET = "KMET"
    KMOC = "KMOC"
    KWDC = "KWDC"
    KWHC = "KWHC"
    KWHO = "KWHO"
    KWMC = "KWMC"
    KWYC = "KWYC"
    LITR = "LITR"
    MBTU = "MBTU"
    METR = "METR"
    MIBA = "MIBA"
    MILE = "MILE"
    MILI = "MILI"
    MMET = "MMET"
    MMOC = "MMOC"
    MWDC = "MWDC"
    MWHC = "MWHC"
    MWHO = "MWHO"
    MWMC = "MWMC"
    MWYC = "MWYC"
    OZTR = "OZTR"
    PIEC = "PIEC"
    PUND = "PUND"
    PWRD = "PWRD"
    SCMT = "SCMT"
    SMET = "SMET"
    SMIL = "SMIL"
    SQFO = "SQFO"
    SQIN = "SQIN"
    SQKI = "SQKI"
    SQMI = "SQMI"
    SQYA = "SQYA"
    TOCD = "TOCD"
    TONE = "TONE"
    TONS = "TONS"
    UCWT = "UCWT"
    USGA = "USGA"
    USOU = "USOU"
    USPI = "USPI"
    USQA = "USQA"
    YARD = "YARD"


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class AmmnType:
    base_pdct: BasePdctCode4 = field(
        metadata={
            "name": "BasePdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    sub_pdct: SubPdctCode22 = field(
        metadata={
            "name": "SubPdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class BsktIdrType:
    id: None | str = field(
        default=None,
        metadata={
            "name": "Id",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    not_avlbl: None | NotAvlblCode = field(
        default=None,
        metadata={
            "name": "NotAvlbl",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class ClrdType:
    ccp: RptSubmitgNttyType = field(
        metadata={
            "name": "CCP",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    clr_dt_tm: XmlDateTime = field(
        metadata={
            "name": "ClrDtTm",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    rpt_trckg_nb: None | str = field(
        default=None,
        metadata={
            "name": "RptTrckgNb",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    prtfl_cd: str = field(
        metadata={
            "name": "PrtflCd",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
            "min_length": 1,
            "max_length": 52,
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class ClrdType2:
    ccp: RptSubmitgNttyType = field(
        metadata={
            "name": "CCP",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    clr_dt_tm: XmlDateTime = field(
        metadata={
            "name": "ClrDtTm",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    rpt_trckg_nb: None | str = field(
        default=None,
        metadata={
            "name": "RptTrckgNb",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class ClrdType3:
    ccp: RptSubmitgNttyType = field(
        metadata={
            "name": "CCP",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    clr_dt_tm: XmlDateTime = field(
        metadata={
            "name": "ClrDtTm",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    prtfl_cd: str = field(
        metadata={
            "name": "PrtflCd",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
            "min_length": 1,
            "max_length": 52,
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class CnstrctnType:
    base_pdct: BasePdctCode6 = field(
        metadata={
            "name": "BasePdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    sub_pdct: None | SubPdctCode31 = field(
        default=None,
        metadata={
            "name": "SubPdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class CntnrBrdType:
    base_pdct: BasePdctCode9 = field(
        metadata={
            "name": "BasePdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    sub_pdct: None | SubPdctCode37 = field(
        default=None,
        metadata={
            "name": "SubPdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class CntnrShipType:
    base_pdct: BasePdctCode5 = field(
        metadata={
            "name": "BasePdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    sub_pdct: SubPdctCode30 = field(
        metadata={
            "name": "SubPdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class CoalType:
    base_pdct: BasePdctCode2 = field(
        metadata={
            "name": "BasePdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    sub_pdct: SubPdctCode14 = field(
        metadata={
            "name": "SubPdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class CrbnRltdType:
    base_pdct: BasePdctCode3 = field(
        metadata={
            "name": "BasePdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    sub_pdct: SubPdctCode21 = field(
        metadata={
            "name": "SubPdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class DairyType:
    base_pdct: BasePdctCode = field(
        metadata={
            "name": "BasePdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    sub_pdct: SubPdctCode5 = field(
        metadata={
            "name": "SubPdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class DayCntBsisType:
    cd: None | CdCode = field(
        default=None,
        metadata={
            "name": "Cd",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    prtry: None | str = field(
        default=None,
        metadata={
            "name": "Prtry",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
            "min_length": 1,
            "max_length": 35,
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class DlvrblType:
    base_pdct: BasePdctCode8 = field(
        metadata={
            "name": "BasePdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    sub_pdct: None | SubPdctCode35 = field(
        default=None,
        metadata={
            "name": "SubPdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class DmmnmPhsphtType:
    base_pdct: BasePdctCode4 = field(
        metadata={
            "name": "BasePdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    sub_pdct: SubPdctCode23 = field(
        metadata={
            "name": "SubPdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class DryType:
    base_pdct: BasePdctCode5 = field(
        metadata={
            "name": "BasePdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    sub_pdct: SubPdctCode28 = field(
        metadata={
            "name": "SubPdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    addtl_sub_pdct: AddtlSubPdctCode9 = field(
        metadata={
            "name": "AddtlSubPdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class DstlltsType:
    base_pdct: BasePdctCode2 = field(
        metadata={
            "name": "BasePdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    sub_pdct: SubPdctCode18 = field(
        metadata={
            "name": "SubPdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class ElctrctyType:
    base_pdct: BasePdctCode2 = field(
        metadata={
            "name": "BasePdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    sub_pdct: SubPdctCode11 = field(
        metadata={
            "name": "SubPdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    addtl_sub_pdct: AddtlSubPdctCode5 = field(
        metadata={
            "name": "AddtlSubPdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class EmssnsType:
    base_pdct: BasePdctCode3 = field(
        metadata={
            "name": "BasePdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    sub_pdct: SubPdctCode19 = field(
        metadata={
            "name": "SubPdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    addtl_sub_pdct: AddtlSubPdctCode8 = field(
        metadata={
            "name": "AddtlSubPdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class Fitype:
    class Meta:
        name = "FIType"

    clssfctn: list[ClssfctnCode] = field(
        default_factory=list,
        metadata={
            "name": "Clssfctn",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
            "min_occurs": 1,
            "max_occurs": 9,
        },
    )
    invstmt_fnd_clssfctn: None | InvstmtFndClssfctnCode = field(
        default=None,
        metadata={
            "name": "InvstmtFndClssfctn",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class FrstryType:
    base_pdct: BasePdctCode = field(
        metadata={
            "name": "BasePdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    sub_pdct: SubPdctCode6 = field(
        metadata={
            "name": "SubPdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class FxdType:
    mtrty_dt: XmlDate = field(
        metadata={
            "name": "MtrtyDt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    termntn_optn: TermntnOptnCode2 = field(
        metadata={
            "name": "TermntnOptn",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class FxdType5:
    mtrty_dt: None | XmlDate = field(
        default=None,
        metadata={
            "name": "MtrtyDt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    termntn_optn: TermntnOptnCode2 = field(
        metadata={
            "name": "TermntnOptn",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class GrnOilSeedType:
    base_pdct: BasePdctCode = field(
        metadata={
            "name": "BasePdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    sub_pdct: SubPdctCode = field(
        metadata={
            "name": "SubPdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    addtl_sub_pdct: AddtlSubPdctCode = field(
        metadata={
            "name": "AddtlSubPdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class GrnType:
    base_pdct: BasePdctCode = field(
        metadata={
            "name": "BasePdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    sub_pdct: SubPdctCode9 = field(
        metadata={
            "name": "SubPdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    addtl_sub_pdct: AddtlSubPdctCode4 = field(
        metadata={
            "name": "AddtlSubPdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class InfltnType:
    base_pdct: BasePdctCode11 = field(
        metadata={
            "name": "BasePdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class IntrNrgyType:
    base_pdct: BasePdctCode2 = field(
        metadata={
            "name": "BasePdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    sub_pdct: SubPdctCode15 = field(
        metadata={
            "name": "SubPdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class IssrType:
    id: None | RptSubmitgNttyType = field(
        default=None,
        metadata={
            "name": "Id",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    jursdctn_ctry: str = field(
        metadata={
            "name": "JursdctnCtry",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class IssrType2:
    id: None | IdType3 = field(
        default=None,
        metadata={
            "name": "Id",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    jursdctn_ctry: str = field(
        metadata={
            "name": "JursdctnCtry",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class LghtEndType:
    base_pdct: BasePdctCode2 = field(
        metadata={
            "name": "BasePdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    sub_pdct: SubPdctCode17 = field(
        metadata={
            "name": "SubPdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class LiveStockType:
    base_pdct: BasePdctCode = field(
        metadata={
            "name": "BasePdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    sub_pdct: SubPdctCode8 = field(
        metadata={
            "name": "SubPdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class ManfctgType:
    base_pdct: BasePdctCode6 = field(
        metadata={
            "name": "BasePdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    sub_pdct: None | SubPdctCode32 = field(
        default=None,
        metadata={
            "name": "SubPdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class MntryValType:
    amt: Money = field(
        metadata={
            "name": "Amt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    sgn: None | bool = field(
        default=None,
        metadata={
            "name": "Sgn",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class MultiCmmdtyExtcType:
    base_pdct: BasePdctCode12 = field(
        metadata={
            "name": "BasePdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class Nfitype:
    class Meta:
        name = "NFIType"

    clssfctn: list[str] = field(
        default_factory=list,
        metadata={
            "name": "Clssfctn",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
            "min_occurs": 1,
        },
    )
    invstmt_fnd_clssfctn: None | InvstmtFndClssfctnCode = field(
        default=None,
        metadata={
            "name": "InvstmtFndClssfctn",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class NonDlvrblType:
    base_pdct: BasePdctCode8 = field(
        metadata={
            "name": "BasePdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    sub_pdct: None | SubPdctCode36 = field(
        default=None,
        metadata={
            "name": "SubPdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class NonPrcsType:
    base_pdct: BasePdctCode7 = field(
        metadata={
            "name": "BasePdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    sub_pdct: SubPdctCode33 = field(
        metadata={
            "name": "SubPdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    addtl_sub_pdct: AddtlSubPdctCode11 = field(
        metadata={
            "name": "AddtlSubPdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class NtrlGasType:
    base_pdct: BasePdctCode2 = field(
        metadata={
            "name": "BasePdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    sub_pdct: SubPdctCode12 = field(
        metadata={
            "name": "SubPdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    addtl_sub_pdct: AddtlSubPdctCode6 = field(
        metadata={
            "name": "AddtlSubPdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class NtrlType:
    id: IdType = field(
        metadata={
            "name": "Id",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class NwsprntType:
    base_pdct: BasePdctCode9 = field(
        metadata={
            "name": "BasePdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    sub_pdct: None | SubPdctCode38 = field(
        default=None,
        metadata={
            "name": "SubPdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class OffclEcnmcSttstcsType:
    base_pdct: BasePdctCode13 = field(
        metadata={
            "name": "BasePdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class OilType:
    base_pdct: BasePdctCode2 = field(
        metadata={
            "name": "BasePdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    sub_pdct: SubPdctCode13 = field(
        metadata={
            "name": "SubPdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    addtl_sub_pdct: AddtlSubPdctCode7 = field(
        metadata={
            "name": "AddtlSubPdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class OlvOilType:
    base_pdct: BasePdctCode = field(
        metadata={
            "name": "BasePdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    sub_pdct: SubPdctCode4 = field(
        metadata={
            "name": "SubPdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    addtl_sub_pdct: AddtlSubPdctCode3 = field(
        metadata={
            "name": "AddtlSubPdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class OpnType:
    termntn_optn: TermntnOptnCode = field(
        metadata={
            "name": "TermntnOptn",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class OpnType2:
    mtrty_dt: None | XmlDate = field(
        default=None,
        metadata={
            "name": "MtrtyDt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    termntn_optn: None | TermntnOptnCode = field(
        default=None,
        metadata={
            "name": "TermntnOptn",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class OpnType3:
    termntn_optn: None | TermntnOptnCode = field(
        default=None,
        metadata={
            "name": "TermntnOptn",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class OpnType4:
    termntn_optn: TermntnOptnCode3 = field(
        metadata={
            "name": "TermntnOptn",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class OpnType5:
    mtrty_dt: None | XmlDate = field(
        default=None,
        metadata={
            "name": "MtrtyDt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    termntn_optn: None | TermntnOptnCode3 = field(
        default=None,
        metadata={
            "name": "TermntnOptn",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class OthrPtyDataType2:
    trpty_agt: None | RptSubmitgNttyType = field(
        default=None,
        metadata={
            "name": "TrptyAgt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    agt_lndr: None | RptSubmitgNttyType = field(
        default=None,
        metadata={
            "name": "AgtLndr",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class OthrType:
    base_pdct: BasePdctCode = field(
        metadata={
            "name": "BasePdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    sub_pdct: SubPdctCode10 = field(
        metadata={
            "name": "SubPdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class OthrType2:
    base_pdct: BasePdctCode2 = field(
        metadata={
            "name": "BasePdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    sub_pdct: SubPdctCode10 = field(
        metadata={
            "name": "SubPdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class OthrType3:
    base_pdct: BasePdctCode3 = field(
        metadata={
            "name": "BasePdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    sub_pdct: SubPdctCode10 = field(
        metadata={
            "name": "SubPdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class OthrType4:
    base_pdct: BasePdctCode4 = field(
        metadata={
            "name": "BasePdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    sub_pdct: SubPdctCode10 = field(
        metadata={
            "name": "SubPdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class OthrType5:
    base_pdct: BasePdctCode5 = field(
        metadata={
            "name": "BasePdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    sub_pdct: SubPdctCode10 = field(
        metadata={
            "name": "SubPdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class OthrType6:
    base_pdct: BasePdctCode9 = field(
        metadata={
            "name": "BasePdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    sub_pdct: None | SubPdctCode10 = field(
        default=None,
        metadata={
            "name": "SubPdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class OthrType7:
    base_pdct: BasePdctCode10 = field(
        metadata={
            "name": "BasePdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    sub_pdct: SubPdctCode10 = field(
        metadata={
            "name": "SubPdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class OthrType8:
    base_pdct: SubPdctCode10 = field(
        metadata={
            "name": "BasePdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class OthrType9:
    id: IdType4 = field(
        metadata={
            "name": "Id",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    nm: None | str = field(
        default=None,
        metadata={
            "name": "Nm",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
            "min_length": 1,
            "max_length": 105,
        },
    )
    dmcl: None | str = field(
        default=None,
        metadata={
            "name": "Dmcl",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
            "min_length": 1,
            "max_length": 500,
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class PlstcType:
    base_pdct: BasePdctCode10 = field(
        metadata={
            "name": "BasePdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    sub_pdct: None | SubPdctCode41 = field(
        default=None,
        metadata={
            "name": "SubPdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class PrcsType:
    base_pdct: BasePdctCode7 = field(
        metadata={
            "name": "BasePdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    sub_pdct: SubPdctCode34 = field(
        metadata={
            "name": "SubPdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    addtl_sub_pdct: AddtlSubPdctCode12 = field(
        metadata={
            "name": "AddtlSubPdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class PrncplAmtType:
    val_dt_amt: Money = field(
        metadata={
            "name": "ValDtAmt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    mtrty_dt_amt: None | Money = field(
        default=None,
        metadata={
            "name": "MtrtyDtAmt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class PrncplAmtType2:
    val_dt_amt: Money = field(
        metadata={
            "name": "ValDtAmt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    mtrty_dt_amt: Money = field(
        metadata={
            "name": "MtrtyDtAmt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class PtshType:
    base_pdct: BasePdctCode4 = field(
        metadata={
            "name": "BasePdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    sub_pdct: SubPdctCode24 = field(
        metadata={
            "name": "SubPdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class PttType:
    base_pdct: BasePdctCode = field(
        metadata={
            "name": "BasePdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    sub_pdct: SubPdctCode3 = field(
        metadata={
            "name": "SubPdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class PulpType:
    base_pdct: BasePdctCode9 = field(
        metadata={
            "name": "BasePdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    sub_pdct: None | SubPdctCode39 = field(
        default=None,
        metadata={
            "name": "SubPdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class QtyType:
    val: Decimal = field(
        metadata={
            "name": "Val",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
            "total_digits": 18,
            "fraction_digits": 5,
        }
    )
    unit_of_measr: UnitOfMeasrCode = field(
        metadata={
            "name": "UnitOfMeasr",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class RcvrdPprType:
    base_pdct: BasePdctCode9 = field(
        metadata={
            "name": "BasePdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    sub_pdct: None | SubPdctCode40 = field(
        default=None,
        metadata={
            "name": "SubPdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class RefRateType:
    indx: None | IndxCode = field(
        default=None,
        metadata={
            "name": "Indx",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    nm: None | str = field(
        default=None,
        metadata={
            "name": "Nm",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
            "min_length": 1,
            "max_length": 25,
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class RnwblNrgyType:
    base_pdct: BasePdctCode2 = field(
        metadata={
            "name": "BasePdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    sub_pdct: SubPdctCode16 = field(
        metadata={
            "name": "SubPdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class SctiesLndgType4:
    collsd: None | RpTradType4 = field(
        default=None,
        metadata={
            "name": "Collsd",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    uncollsd: None | NonClrdCode = field(
        default=None,
        metadata={
            "name": "Uncollsd",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class SfdType:
    base_pdct: BasePdctCode = field(
        metadata={
            "name": "BasePdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    sub_pdct: SubPdctCode7 = field(
        metadata={
            "name": "SubPdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class SlphrType:
    base_pdct: BasePdctCode4 = field(
        metadata={
            "name": "BasePdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    sub_pdct: SubPdctCode25 = field(
        metadata={
            "name": "SubPdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class SoftType:
    base_pdct: BasePdctCode = field(
        metadata={
            "name": "BasePdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    sub_pdct: SubPdctCode2 = field(
        metadata={
            "name": "SubPdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    addtl_sub_pdct: AddtlSubPdctCode2 = field(
        metadata={
            "name": "AddtlSubPdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class SttlmPtiesType:
    cntrl_scties_dpstry_ptcpt: None | RptSubmitgNttyType = field(
        default=None,
        metadata={
            "name": "CntrlSctiesDpstryPtcpt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    indrct_ptcpt: None | RptSubmitgNttyType = field(
        default=None,
        metadata={
            "name": "IndrctPtcpt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class TermType2:
    unit: UnitCode = field(
        metadata={
            "name": "Unit",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    val: Decimal = field(
        metadata={
            "name": "Val",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
            "total_digits": 3,
            "fraction_digits": 0,
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class TpType:
    tp: TpCode = field(
        metadata={
            "name": "Tp",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class TpType2:
    cd: CdCode2 = field(
        metadata={
            "name": "Cd",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class UreaAndAmmnmNtrtType:
    base_pdct: BasePdctCode4 = field(
        metadata={
            "name": "BasePdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    sub_pdct: SubPdctCode27 = field(
        metadata={
            "name": "SubPdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class UreaType:
    base_pdct: BasePdctCode4 = field(
        metadata={
            "name": "BasePdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    sub_pdct: SubPdctCode26 = field(
        metadata={
            "name": "SubPdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class WetType:
    base_pdct: BasePdctCode5 = field(
        metadata={
            "name": "BasePdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    sub_pdct: SubPdctCode29 = field(
        metadata={
            "name": "SubPdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    addtl_sub_pdct: AddtlSubPdctCode10 = field(
        metadata={
            "name": "AddtlSubPdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class WthrType:
    base_pdct: BasePdctCode3 = field(
        metadata={
            "name": "BasePdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    sub_pdct: SubPdctCode20 = field(
        metadata={
            "name": "SubPdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class AgrcltrlType:
    grn_oil_seed: None | GrnOilSeedType = field(
        default=None,
        metadata={
            "name": "GrnOilSeed",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    soft: None | SoftType = field(
        default=None,
        metadata={
            "name": "Soft",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    ptt: None | PttType = field(
        default=None,
        metadata={
            "name": "Ptt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    olv_oil: None | OlvOilType = field(
        default=None,
        metadata={
            "name": "OlvOil",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    dairy: None | DairyType = field(
        default=None,
        metadata={
            "name": "Dairy",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    frstry: None | FrstryType = field(
        default=None,
        metadata={
            "name": "Frstry",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    sfd: None | SfdType = field(
        default=None,
        metadata={
            "name": "Sfd",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    live_stock: None | LiveStockType = field(
        default=None,
        metadata={
            "name": "LiveStock",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    grn: None | GrnType = field(
        default=None,
        metadata={
            "name": "Grn",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    othr: None | OthrType = field(
        default=None,
        metadata={
            "name": "Othr",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class ClrStsType:
    clrd: None | ClrdType = field(
        default=None,
        metadata={
            "name": "Clrd",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    non_clrd: None | NonClrdCode = field(
        default=None,
        metadata={
            "name": "NonClrd",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class ClrStsType2:
    clrd: None | ClrdType2 = field(
        default=None,
        metadata={
            "name": "Clrd",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    non_clrd: None | NonClrdCode = field(
        default=None,
        metadata={
            "name": "NonClrd",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class ClrStsType3:
    clrd: None | ClrdType3 = field(
        default=None,
        metadata={
            "name": "Clrd",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    non_clrd: None | NonClrdCode = field(
        default=None,
        metadata={
            "name": "NonClrd",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class CollDataType2:
    rp_trad: None | RpTradType4 = field(
        default=None,
        metadata={
            "name": "RpTrad",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    buy_sell_bck: None | RpTradType4 = field(
        default=None,
        metadata={
            "name": "BuySellBck",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    scties_lndg: None | SctiesLndgType4 = field(
        default=None,
        metadata={
            "name": "SctiesLndg",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class CshType:
    amt: MntryValType = field(
        metadata={
            "name": "Amt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    hrcut_or_mrgn: Decimal = field(
        metadata={
            "name": "HrcutOrMrgn",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
            "total_digits": 11,
            "fraction_digits": 10,
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class CshType2:
    amt: MntryValType = field(
        metadata={
            "name": "Amt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    hrcut_or_mrgn: None | Decimal = field(
        default=None,
        metadata={
            "name": "HrcutOrMrgn",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
            "total_digits": 11,
            "fraction_digits": 10,
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class EnvttlType:
    emssns: None | EmssnsType = field(
        default=None,
        metadata={
            "name": "Emssns",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    wthr: None | WthrType = field(
        default=None,
        metadata={
            "name": "Wthr",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    crbn_rltd: None | CrbnRltdType = field(
        default=None,
        metadata={
            "name": "CrbnRltd",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    othr: None | OthrType3 = field(
        default=None,
        metadata={
            "name": "Othr",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class FltgType:
    ref_rate: RefRateType = field(
        metadata={
            "name": "RefRate",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    term: TermType2 = field(
        metadata={
            "name": "Term",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    pmt_frqcy: None | TermType2 = field(
        default=None,
        metadata={
            "name": "PmtFrqcy",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    rst_frqcy: TermType2 = field(
        metadata={
            "name": "RstFrqcy",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    sprd: SprdType = field(
        metadata={
            "name": "Sprd",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    rate_adjstmnt: list[RateAdjstmntType] = field(
        default_factory=list,
        metadata={
            "name": "RateAdjstmnt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    day_cnt_bsis: DayCntBsisType = field(
        metadata={
            "name": "DayCntBsis",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class FltgType2:
    ref_rate: RefRateType = field(
        metadata={
            "name": "RefRate",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    term: TermType2 = field(
        metadata={
            "name": "Term",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    pmt_frqcy: None | TermType2 = field(
        default=None,
        metadata={
            "name": "PmtFrqcy",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    rst_frqcy: TermType2 = field(
        metadata={
            "name": "RstFrqcy",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    sprd: SprdType = field(
        metadata={
            "name": "Sprd",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class FltgType3:
    ref_rate: RefRateType = field(
        metadata={
            "name": "RefRate",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    term: TermType2 = field(
        metadata={
            "name": "Term",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    pmt_frqcy: None | TermType2 = field(
        default=None,
        metadata={
            "name": "PmtFrqcy",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    rst_frqcy: TermType2 = field(
        metadata={
            "name": "RstFrqcy",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    sprd: SprdType = field(
        metadata={
            "name": "Sprd",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    day_cnt_bsis: DayCntBsisType = field(
        metadata={
            "name": "DayCntBsis",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class FltgType4:
    ref_rate: None | RefRateType = field(
        default=None,
        metadata={
            "name": "RefRate",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    term: TermType2 = field(
        metadata={
            "name": "Term",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    pmt_frqcy: None | TermType2 = field(
        default=None,
        metadata={
            "name": "PmtFrqcy",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    rst_frqcy: TermType2 = field(
        metadata={
            "name": "RstFrqcy",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    sprd: SprdType = field(
        metadata={
            "name": "Sprd",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class FrghtType:
    dry: None | DryType = field(
        default=None,
        metadata={
            "name": "Dry",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    wet: None | WetType = field(
        default=None,
        metadata={
            "name": "Wet",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    cntnr_ship: None | CntnrShipType = field(
        default=None,
        metadata={
            "name": "CntnrShip",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    othr: None | OthrType5 = field(
        default=None,
        metadata={
            "name": "Othr",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class FrtlzrType:
    ammn: None | AmmnType = field(
        default=None,
        metadata={
            "name": "Ammn",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    dmmnm_phspht: None | DmmnmPhsphtType = field(
        default=None,
        metadata={
            "name": "DmmnmPhspht",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    ptsh: None | PtshType = field(
        default=None,
        metadata={
            "name": "Ptsh",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    slphr: None | SlphrType = field(
        default=None,
        metadata={
            "name": "Slphr",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    urea: None | UreaType = field(
        default=None,
        metadata={
            "name": "Urea",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    urea_and_ammnm_ntrt: None | UreaAndAmmnmNtrtType = field(
        default=None,
        metadata={
            "name": "UreaAndAmmnmNtrt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    othr: None | OthrType4 = field(
        default=None,
        metadata={
            "name": "Othr",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class FxdType2:
    rate: Decimal = field(
        metadata={
            "name": "Rate",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
            "total_digits": 11,
            "fraction_digits": 10,
        }
    )
    day_cnt_bsis: DayCntBsisType = field(
        metadata={
            "name": "DayCntBsis",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class IdType2:
    lgl: None | RptSubmitgNttyType = field(
        default=None,
        metadata={
            "name": "Lgl",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    ntrl: None | NtrlType = field(
        default=None,
        metadata={
            "name": "Ntrl",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class IdType5:
    lei: None | str = field(
        default=None,
        metadata={
            "name": "LEI",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    othr: None | OthrType9 = field(
        default=None,
        metadata={
            "name": "Othr",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class IndstrlPdctType:
    cnstrctn: None | CnstrctnType = field(
        default=None,
        metadata={
            "name": "Cnstrctn",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    manfctg: None | ManfctgType = field(
        default=None,
        metadata={
            "name": "Manfctg",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class LnDataType8:
    unq_trad_idr: str = field(
        metadata={
            "name": "UnqTradIdr",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    evt_dt: XmlDate = field(
        metadata={
            "name": "EvtDt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    mkt_val: MntryValType = field(
        metadata={
            "name": "MktVal",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class MetlType:
    non_prcs: None | NonPrcsType = field(
        default=None,
        metadata={
            "name": "NonPrcs",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    prcs: None | PrcsType = field(
        default=None,
        metadata={
            "name": "Prcs",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class MstrAgrmtType:
    tp: TpType = field(
        metadata={
            "name": "Tp",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    vrsn: None | XmlPeriod = field(
        default=None,
        metadata={
            "name": "Vrsn",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
            "min_inclusive": XmlPeriod("1900"),
            "max_inclusive": XmlPeriod("2099"),
        },
    )
    othr_mstr_agrmt_dtls: None | str = field(
        default=None,
        metadata={
            "name": "OthrMstrAgrmtDtls",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
            "min_length": 1,
            "max_length": 50,
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class NrgyType:
    elctrcty: None | ElctrctyType = field(
        default=None,
        metadata={
            "name": "Elctrcty",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    ntrl_gas: None | NtrlGasType = field(
        default=None,
        metadata={
            "name": "NtrlGas",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    oil: None | OilType = field(
        default=None,
        metadata={
            "name": "Oil",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    coal: None | CoalType = field(
        default=None,
        metadata={
            "name": "Coal",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    intr_nrgy: None | IntrNrgyType = field(
        default=None,
        metadata={
            "name": "IntrNrgy",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    rnwbl_nrgy: None | RnwblNrgyType = field(
        default=None,
        metadata={
            "name": "RnwblNrgy",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    lght_end: None | LghtEndType = field(
        default=None,
        metadata={
            "name": "LghtEnd",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    dstllts: None | DstlltsType = field(
        default=None,
        metadata={
            "name": "Dstllts",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    othr: None | OthrType2 = field(
        default=None,
        metadata={
            "name": "Othr",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class NtrType:
    fi: None | Fitype = field(
        default=None,
        metadata={
            "name": "FI",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    nfi: None | Nfitype = field(
        default=None,
        metadata={
            "name": "NFI",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class OthrC10Type:
    dlvrbl: None | DlvrblType = field(
        default=None,
        metadata={
            "name": "Dlvrbl",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    non_dlvrbl: None | NonDlvrblType = field(
        default=None,
        metadata={
            "name": "NonDlvrbl",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class PlprplnType:
    plstc: None | PlstcType = field(
        default=None,
        metadata={
            "name": "Plstc",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    othr: None | OthrType7 = field(
        default=None,
        metadata={
            "name": "Othr",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class PprType:
    cntnr_brd: None | CntnrBrdType = field(
        default=None,
        metadata={
            "name": "CntnrBrd",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    nwsprnt: None | NwsprntType = field(
        default=None,
        metadata={
            "name": "Nwsprnt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    pulp: None | PulpType = field(
        default=None,
        metadata={
            "name": "Pulp",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    rcvrd_ppr: None | RcvrdPprType = field(
        default=None,
        metadata={
            "name": "RcvrdPpr",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    othr: None | OthrType6 = field(
        default=None,
        metadata={
            "name": "Othr",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class QtyOrNmnlValType:
    qty: None | Decimal = field(
        default=None,
        metadata={
            "name": "Qty",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
            "total_digits": 18,
            "fraction_digits": 5,
        },
    )
    nmnl_val: None | MntryValType = field(
        default=None,
        metadata={
            "name": "NmnlVal",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class TermType:
    opn: None | OpnType = field(
        default=None,
        metadata={
            "name": "Opn",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    fxd: None | FxdType = field(
        default=None,
        metadata={
            "name": "Fxd",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class TermType3:
    opn: None | OpnType2 = field(
        default=None,
        metadata={
            "name": "Opn",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    fxd: None | FxdType = field(
        default=None,
        metadata={
            "name": "Fxd",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class TermType4:
    opn: None | OpnType3 = field(
        default=None,
        metadata={
            "name": "Opn",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    fxd: None | FxdType = field(
        default=None,
        metadata={
            "name": "Fxd",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class TermType5:
    opn: None | OpnType4 = field(
        default=None,
        metadata={
            "name": "Opn",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    fxd: None | FxdType4 = field(
        default=None,
        metadata={
            "name": "Fxd",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class TermType6:
    opn: None | OpnType5 = field(
        default=None,
        metadata={
            "name": "Opn",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    fxd: None | FxdType4 = field(
        default=None,
        metadata={
            "name": "Fxd",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class TermType7:
    opn: None | OpnType2 = field(
        default=None,
        metadata={
            "name": "Opn",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    fxd: None | FxdType5 = field(
        default=None,
        metadata={
            "name": "Fxd",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class UnitPricType:
    mntry_val: None | MntryValType = field(
        default=None,
        metadata={
            "name": "MntryVal",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    pctg: None | Decimal = field(
        default=None,
        metadata={
            "name": "Pctg",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
            "total_digits": 11,
            "fraction_digits": 10,
        },
    )
    yld: None | Decimal = field(
        default=None,
        metadata={
            "name": "Yld",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
            "total_digits": 11,
            "fraction_digits": 10,
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class BuySellBckType:
    unq_trad_idr: str = field(
        metadata={
            "name": "UnqTradIdr",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    evt_dt: XmlDate = field(
        metadata={
            "name": "EvtDt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    exctn_dt_tm: XmlDateTime = field(
        metadata={
            "name": "ExctnDtTm",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    clr_sts: ClrStsType = field(
        metadata={
            "name": "ClrSts",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    tradg_vn: str = field(
        metadata={
            "name": "TradgVn",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    mstr_agrmt: MstrAgrmtType = field(
        metadata={
            "name": "MstrAgrmt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    val_dt: XmlDate = field(
        metadata={
            "name": "ValDt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    mtrty_dt: XmlDate = field(
        metadata={
            "name": "MtrtyDt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    gnl_coll: GnlCollCode = field(
        metadata={
            "name": "GnlColl",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    prncpl_amt: PrncplAmtType2 = field(
        metadata={
            "name": "PrncplAmt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    unit_pric: UnitPricType = field(
        metadata={
            "name": "UnitPric",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class BuySellBckType2:
    unq_trad_idr: str = field(
        metadata={
            "name": "UnqTradIdr",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    evt_dt: XmlDate = field(
        metadata={
            "name": "EvtDt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    exctn_dt_tm: XmlDateTime = field(
        metadata={
            "name": "ExctnDtTm",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    clr_sts: ClrStsType2 = field(
        metadata={
            "name": "ClrSts",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    tradg_vn: str = field(
        metadata={
            "name": "TradgVn",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    mstr_agrmt: MstrAgrmtType = field(
        metadata={
            "name": "MstrAgrmt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    val_dt: XmlDate = field(
        metadata={
            "name": "ValDt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    mtrty_dt: XmlDate = field(
        metadata={
            "name": "MtrtyDt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    gnl_coll: GnlCollCode = field(
        metadata={
            "name": "GnlColl",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    prncpl_amt: PrncplAmtType2 = field(
        metadata={
            "name": "PrncplAmt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    unit_pric: UnitPricType = field(
        metadata={
            "name": "UnitPric",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class BuySellBckType3:
    prncpl_amt: PrncplAmtType2 = field(
        metadata={
            "name": "PrncplAmt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    mtrty_dt: XmlDate = field(
        metadata={
            "name": "MtrtyDt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    unq_trad_idr: str = field(
        metadata={
            "name": "UnqTradIdr",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    evt_dt: XmlDate = field(
        metadata={
            "name": "EvtDt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    clr_sts: ClrStsType3 = field(
        metadata={
            "name": "ClrSts",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    tradg_vn: str = field(
        metadata={
            "name": "TradgVn",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    mstr_agrmt: MstrAgrmtType = field(
        metadata={
            "name": "MstrAgrmt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    exctn_dt_tm: XmlDateTime = field(
        metadata={
            "name": "ExctnDtTm",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    val_dt: XmlDate = field(
        metadata={
            "name": "ValDt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    termntn_dt: None | XmlDate = field(
        default=None,
        metadata={
            "name": "TermntnDt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    gnl_coll: GnlCollCode = field(
        metadata={
            "name": "GnlColl",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    unit_pric: UnitPricType = field(
        metadata={
            "name": "UnitPric",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class BuySellBckType4:
    unq_trad_idr: str = field(
        metadata={
            "name": "UnqTradIdr",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    evt_dt: XmlDate = field(
        metadata={
            "name": "EvtDt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    exctn_dt_tm: XmlDateTime = field(
        metadata={
            "name": "ExctnDtTm",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    clr_sts: ClrStsType = field(
        metadata={
            "name": "ClrSts",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    tradg_vn: str = field(
        metadata={
            "name": "TradgVn",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    mstr_agrmt: MstrAgrmtType = field(
        metadata={
            "name": "MstrAgrmt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    val_dt: XmlDate = field(
        metadata={
            "name": "ValDt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    mtrty_dt: XmlDate = field(
        metadata={
            "name": "MtrtyDt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    gnl_coll: GnlCollCode = field(
        metadata={
            "name": "GnlColl",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    prncpl_amt: PrncplAmtType2 = field(
        metadata={
            "name": "PrncplAmt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    unit_pric: UnitPricType = field(
        metadata={
            "name": "UnitPric",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    termntn_dt: None | XmlDate = field(
        default=None,
        metadata={
            "name": "TermntnDt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class ClssfctnType:
    agrcltrl: None | AgrcltrlType = field(
        default=None,
        metadata={
            "name": "Agrcltrl",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    nrgy: None | NrgyType = field(
        default=None,
        metadata={
            "name": "Nrgy",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    envttl: None | EnvttlType = field(
        default=None,
        metadata={
            "name": "Envttl",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    frtlzr: None | FrtlzrType = field(
        default=None,
        metadata={
            "name": "Frtlzr",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    frght: None | FrghtType = field(
        default=None,
        metadata={
            "name": "Frght",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    indstrl_pdct: None | IndstrlPdctType = field(
        default=None,
        metadata={
            "name": "IndstrlPdct",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    metl: None | MetlType = field(
        default=None,
        metadata={
            "name": "Metl",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    othr_c10: None | OthrC10Type = field(
        default=None,
        metadata={
            "name": "OthrC10",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    ppr: None | PprType = field(
        default=None,
        metadata={
            "name": "Ppr",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    plprpln: None | PlprplnType = field(
        default=None,
        metadata={
            "name": "Plprpln",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    infltn: None | InfltnType = field(
        default=None,
        metadata={
            "name": "Infltn",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    multi_cmmdty_extc: None | MultiCmmdtyExtcType = field(
        default=None,
        metadata={
            "name": "MultiCmmdtyExtc",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    offcl_ecnmc_sttstcs: None | OffclEcnmcSttstcsType = field(
        default=None,
        metadata={
            "name": "OffclEcnmcSttstcs",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    othr: None | OthrType8 = field(
        default=None,
        metadata={
            "name": "Othr",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class IntrstRateType:
    fxd: None | FxdType2 = field(
        default=None,
        metadata={
            "name": "Fxd",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    fltg: None | FltgType = field(
        default=None,
        metadata={
            "name": "Fltg",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class IntrstRateType2:
    fxd: None | FxdType2 = field(
        default=None,
        metadata={
            "name": "Fxd",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    fltg: None | FltgType3 = field(
        default=None,
        metadata={
            "name": "Fltg",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class IssrType3:
    id: None | IdType5 = field(
        default=None,
        metadata={
            "name": "Id",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    jursdctn_ctry: str = field(
        metadata={
            "name": "JursdctnCtry",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class MrgnLndgType2:
    id: str = field(
        metadata={
            "name": "Id",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    clssfctn_tp: str = field(
        metadata={
            "name": "ClssfctnTp",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    qty_or_nmnl_val: QtyOrNmnlValType = field(
        metadata={
            "name": "QtyOrNmnlVal",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    unit_pric: UnitPricType = field(
        metadata={
            "name": "UnitPric",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    mkt_val: MntryValType = field(
        metadata={
            "name": "MktVal",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    qlty: QltyCode = field(
        metadata={
            "name": "Qlty",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    mtrty: XmlDate = field(
        metadata={
            "name": "Mtrty",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    issr: IssrType2 = field(
        metadata={
            "name": "Issr",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    tp: TpType2 = field(
        metadata={
            "name": "Tp",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    avlbl_for_coll_reuse: bool = field(
        metadata={
            "name": "AvlblForCollReuse",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    hrcut_or_mrgn: Decimal = field(
        metadata={
            "name": "HrcutOrMrgn",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
            "total_digits": 11,
            "fraction_digits": 10,
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class OthrCtrPtyType:
    id: IdType2 = field(
        metadata={
            "name": "Id",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    brnch: None | BrnchType = field(
        default=None,
        metadata={
            "name": "Brnch",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    ctry_cd: str = field(
        metadata={
            "name": "CtryCd",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class OthrCtrPtyType2:
    id: IdType2 = field(
        metadata={
            "name": "Id",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class OthrCtrPtyType3:
    id: IdType2 = field(
        metadata={
            "name": "Id",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    brnch: None | BrnchType = field(
        default=None,
        metadata={
            "name": "Brnch",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class OthrPtyDataType:
    bnfcry: None | IdType2 = field(
        default=None,
        metadata={
            "name": "Bnfcry",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    trpty_agt: None | RptSubmitgNttyType = field(
        default=None,
        metadata={
            "name": "TrptyAgt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    brkr: None | RptSubmitgNttyType = field(
        default=None,
        metadata={
            "name": "Brkr",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    clr_mmb: None | RptSubmitgNttyType = field(
        default=None,
        metadata={
            "name": "ClrMmb",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    sttlm_pties: None | SttlmPtiesType = field(
        default=None,
        metadata={
            "name": "SttlmPties",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    agt_lndr: None | RptSubmitgNttyType = field(
        default=None,
        metadata={
            "name": "AgtLndr",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class RbtRateType:
    fxd: None | FxdType3 = field(
        default=None,
        metadata={
            "name": "Fxd",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    fltg: None | FltgType2 = field(
        default=None,
        metadata={
            "name": "Fltg",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class RbtRateType2:
    fxd: None | FxdType3 = field(
        default=None,
        metadata={
            "name": "Fxd",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    fltg: None | FltgType4 = field(
        default=None,
        metadata={
            "name": "Fltg",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class RpTradType6:
    evt_dt: XmlDate = field(
        metadata={
            "name": "EvtDt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    unq_trad_idr: None | str = field(
        default=None,
        metadata={
            "name": "UnqTradIdr",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    mstr_agrmt: MstrAgrmtType = field(
        metadata={
            "name": "MstrAgrmt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class RptgCtrPtyType:
    id: RptSubmitgNttyType = field(
        metadata={
            "name": "Id",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    ntr: NtrType = field(
        metadata={
            "name": "Ntr",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    brnch: None | BrnchType = field(
        default=None,
        metadata={
            "name": "Brnch",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    sd: SdCode = field(
        metadata={
            "name": "Sd",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class RptgCtrPtyType2:
    id: RptSubmitgNttyType = field(
        metadata={
            "name": "Id",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    ntr: None | NtrType = field(
        default=None,
        metadata={
            "name": "Ntr",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class RptgCtrPtyType3:
    id: RptSubmitgNttyType = field(
        metadata={
            "name": "Id",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    ntr: None | NtrType = field(
        default=None,
        metadata={
            "name": "Ntr",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    brnch: None | BrnchType = field(
        default=None,
        metadata={
            "name": "Brnch",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class SctyType:
    id: str = field(
        metadata={
            "name": "Id",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    clssfctn_tp: str = field(
        metadata={
            "name": "ClssfctnTp",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    qty_or_nmnl_val: QtyOrNmnlValType = field(
        metadata={
            "name": "QtyOrNmnlVal",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    unit_pric: UnitPricType = field(
        metadata={
            "name": "UnitPric",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    mkt_val: None | MntryValType = field(
        default=None,
        metadata={
            "name": "MktVal",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    qlty: QltyCode = field(
        metadata={
            "name": "Qlty",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    mtrty: XmlDate = field(
        metadata={
            "name": "Mtrty",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    issr: IssrType = field(
        metadata={
            "name": "Issr",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    tp: TpType2 = field(
        metadata={
            "name": "Tp",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    exclsv_arrgmnt: bool = field(
        metadata={
            "name": "ExclsvArrgmnt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class SctyType2:
    id: str = field(
        metadata={
            "name": "Id",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    clssfctn_tp: str = field(
        metadata={
            "name": "ClssfctnTp",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    qty_or_nmnl_val: QtyOrNmnlValType = field(
        metadata={
            "name": "QtyOrNmnlVal",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    unit_pric: UnitPricType = field(
        metadata={
            "name": "UnitPric",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    mkt_val: MntryValType = field(
        metadata={
            "name": "MktVal",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    qlty: QltyCode = field(
        metadata={
            "name": "Qlty",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    mtrty: XmlDate = field(
        metadata={
            "name": "Mtrty",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    issr: IssrType2 = field(
        metadata={
            "name": "Issr",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    tp: TpType2 = field(
        metadata={
            "name": "Tp",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    hrcut_or_mrgn: Decimal = field(
        metadata={
            "name": "HrcutOrMrgn",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
            "total_digits": 11,
            "fraction_digits": 10,
        }
    )
    avlbl_for_coll_reuse: bool = field(
        metadata={
            "name": "AvlblForCollReuse",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class SctyType3:
    id: str = field(
        metadata={
            "name": "Id",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    clssfctn_tp: str = field(
        metadata={
            "name": "ClssfctnTp",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    qty_or_nmnl_val: QtyOrNmnlValType = field(
        metadata={
            "name": "QtyOrNmnlVal",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    unit_pric: UnitPricType = field(
        metadata={
            "name": "UnitPric",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    qlty: QltyCode = field(
        metadata={
            "name": "Qlty",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    mtrty: XmlDate = field(
        metadata={
            "name": "Mtrty",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    issr: IssrType = field(
        metadata={
            "name": "Issr",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    tp: TpType2 = field(
        metadata={
            "name": "Tp",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    exclsv_arrgmnt: bool = field(
        metadata={
            "name": "ExclsvArrgmnt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class SctyType4:
    id: str = field(
        metadata={
            "name": "Id",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    clssfctn_tp: str = field(
        metadata={
            "name": "ClssfctnTp",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    qty_or_nmnl_val: QtyOrNmnlValType = field(
        metadata={
            "name": "QtyOrNmnlVal",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    unit_pric: UnitPricType = field(
        metadata={
            "name": "UnitPric",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    mkt_val: MntryValType = field(
        metadata={
            "name": "MktVal",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    qlty: QltyCode = field(
        metadata={
            "name": "Qlty",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    mtrty: XmlDate = field(
        metadata={
            "name": "Mtrty",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    issr: IssrType2 = field(
        metadata={
            "name": "Issr",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    tp: None | TpType2 = field(
        default=None,
        metadata={
            "name": "Tp",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    hrcut_or_mrgn: Decimal = field(
        metadata={
            "name": "HrcutOrMrgn",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
            "total_digits": 11,
            "fraction_digits": 10,
        }
    )
    avlbl_for_coll_reuse: bool = field(
        metadata={
            "name": "AvlblForCollReuse",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class SctyType5:
    id: str = field(
        metadata={
            "name": "Id",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    clssfctn_tp: str = field(
        metadata={
            "name": "ClssfctnTp",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    qty_or_nmnl_val: QtyOrNmnlValType = field(
        metadata={
            "name": "QtyOrNmnlVal",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    unit_pric: UnitPricType = field(
        metadata={
            "name": "UnitPric",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    mkt_val: None | MntryValType = field(
        default=None,
        metadata={
            "name": "MktVal",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    qlty: QltyCode = field(
        metadata={
            "name": "Qlty",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    mtrty: XmlDate = field(
        metadata={
            "name": "Mtrty",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    issr: IssrType = field(
        metadata={
            "name": "Issr",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    tp: list[TpType2] = field(
        default_factory=list,
        metadata={
            "name": "Tp",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
            "min_occurs": 1,
        },
    )
    exclsv_arrgmnt: bool = field(
        metadata={
            "name": "ExclsvArrgmnt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class AsstTpType3:
    scty: list[SctyType2] = field(
        default_factory=list,
        metadata={
            "name": "Scty",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    csh: list[CshType] = field(
        default_factory=list,
        metadata={
            "name": "Csh",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class AsstTpType5:
    scty: list[SctyType4] = field(
        default_factory=list,
        metadata={
            "name": "Scty",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    csh: list[CshType] = field(
        default_factory=list,
        metadata={
            "name": "Csh",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class CmmdtyType:
    clssfctn: ClssfctnType = field(
        metadata={
            "name": "Clssfctn",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    qty: QtyType = field(
        metadata={
            "name": "Qty",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    unit_pric: UnitPricType = field(
        metadata={
            "name": "UnitPric",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    mkt_val: None | MntryValType = field(
        default=None,
        metadata={
            "name": "MktVal",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class CmmdtyType2:
    clssfctn: ClssfctnType = field(
        metadata={
            "name": "Clssfctn",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    qty: QtyType = field(
        metadata={
            "name": "Qty",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    unit_pric: UnitPricType = field(
        metadata={
            "name": "UnitPric",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    mkt_val: MntryValType = field(
        metadata={
            "name": "MktVal",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class CmmdtyType3:
    clssfctn: ClssfctnType = field(
        metadata={
            "name": "Clssfctn",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    qty: QtyType = field(
        metadata={
            "name": "Qty",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    unit_pric: UnitPricType = field(
        metadata={
            "name": "UnitPric",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class CtrPtyType:
    rptg_ctr_pty: RptgCtrPtyType = field(
        metadata={
            "name": "RptgCtrPty",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    othr_ctr_pty: OthrCtrPtyType = field(
        metadata={
            "name": "OthrCtrPty",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    ntty_rspnsbl_for_rpt: RptSubmitgNttyType = field(
        metadata={
            "name": "NttyRspnsblForRpt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    othr_pty_data: None | OthrPtyDataType = field(
        default=None,
        metadata={
            "name": "OthrPtyData",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class CtrPtyType2:
    rptg_ctr_pty: RptgCtrPtyType2 = field(
        metadata={
            "name": "RptgCtrPty",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    othr_ctr_pty: OthrCtrPtyType2 = field(
        metadata={
            "name": "OthrCtrPty",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    ntty_rspnsbl_for_rpt: None | RptSubmitgNttyType = field(
        default=None,
        metadata={
            "name": "NttyRspnsblForRpt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class CtrPtyType3:
    rptg_ctr_pty: RptgCtrPtyType3 = field(
        metadata={
            "name": "RptgCtrPty",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    othr_ctr_pty: OthrCtrPtyType3 = field(
        metadata={
            "name": "OthrCtrPty",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    ntty_rspnsbl_for_rpt: None | RptSubmitgNttyType = field(
        default=None,
        metadata={
            "name": "NttyRspnsblForRpt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    othr_pty_data: None | OthrPtyDataType2 = field(
        default=None,
        metadata={
            "name": "OthrPtyData",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class LnDataType6:
    rp_trad: None | RpTradType6 = field(
        default=None,
        metadata={
            "name": "RpTrad",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    buy_sell_bck: None | RpTradType6 = field(
        default=None,
        metadata={
            "name": "BuySellBck",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    scties_lndg: None | RpTradType6 = field(
        default=None,
        metadata={
            "name": "SctiesLndg",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    mrgn_lndg: None | MrgnLndgType3 = field(
        default=None,
        metadata={
            "name": "MrgnLndg",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class MrgnLnAttrType:
    amt: MntryValType = field(
        metadata={
            "name": "Amt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    intrst_rate: IntrstRateType2 = field(
        metadata={
            "name": "IntrstRate",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class RpTradType:
    unq_trad_idr: str = field(
        metadata={
            "name": "UnqTradIdr",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    evt_dt: XmlDate = field(
        metadata={
            "name": "EvtDt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    exctn_dt_tm: XmlDateTime = field(
        metadata={
            "name": "ExctnDtTm",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    clr_sts: ClrStsType = field(
        metadata={
            "name": "ClrSts",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    tradg_vn: str = field(
        metadata={
            "name": "TradgVn",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    mstr_agrmt: MstrAgrmtType = field(
        metadata={
            "name": "MstrAgrmt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    val_dt: XmlDate = field(
        metadata={
            "name": "ValDt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    min_ntce_prd: None | Decimal = field(
        default=None,
        metadata={
            "name": "MinNtcePrd",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
            "min_inclusive": Decimal("0"),
            "total_digits": 3,
            "fraction_digits": 0,
        },
    )
    earlst_call_bck_dt: None | XmlDate = field(
        default=None,
        metadata={
            "name": "EarlstCallBckDt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    gnl_coll: GnlCollCode = field(
        metadata={
            "name": "GnlColl",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    dlvry_by_val: bool = field(
        metadata={
            "name": "DlvryByVal",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    coll_dlvry_mtd: CollDlvryMtdCode = field(
        metadata={
            "name": "CollDlvryMtd",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    term: TermType = field(
        metadata={
            "name": "Term",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    intrst_rate: IntrstRateType = field(
        metadata={
            "name": "IntrstRate",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    prncpl_amt: None | PrncplAmtType = field(
        default=None,
        metadata={
            "name": "PrncplAmt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class RpTradType3:
    unq_trad_idr: str = field(
        metadata={
            "name": "UnqTradIdr",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    evt_dt: XmlDate = field(
        metadata={
            "name": "EvtDt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    exctn_dt_tm: XmlDateTime = field(
        metadata={
            "name": "ExctnDtTm",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    clr_sts: ClrStsType2 = field(
        metadata={
            "name": "ClrSts",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    tradg_vn: str = field(
        metadata={
            "name": "TradgVn",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    mstr_agrmt: MstrAgrmtType = field(
        metadata={
            "name": "MstrAgrmt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    val_dt: XmlDate = field(
        metadata={
            "name": "ValDt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    min_ntce_prd: None | Decimal = field(
        default=None,
        metadata={
            "name": "MinNtcePrd",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
            "min_inclusive": Decimal("0"),
            "total_digits": 3,
            "fraction_digits": 0,
        },
    )
    earlst_call_bck_dt: None | XmlDate = field(
        default=None,
        metadata={
            "name": "EarlstCallBckDt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    gnl_coll: GnlCollCode = field(
        metadata={
            "name": "GnlColl",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    dlvry_by_val: bool = field(
        metadata={
            "name": "DlvryByVal",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    coll_dlvry_mtd: CollDlvryMtdCode = field(
        metadata={
            "name": "CollDlvryMtd",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    term: TermType4 = field(
        metadata={
            "name": "Term",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    intrst_rate: IntrstRateType = field(
        metadata={
            "name": "IntrstRate",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    prncpl_amt: None | PrncplAmtType = field(
        default=None,
        metadata={
            "name": "PrncplAmt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class RpTradType5:
    unq_trad_idr: str = field(
        metadata={
            "name": "UnqTradIdr",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    evt_dt: XmlDate = field(
        metadata={
            "name": "EvtDt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    exctn_dt_tm: XmlDateTime = field(
        metadata={
            "name": "ExctnDtTm",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    clr_sts: ClrStsType3 = field(
        metadata={
            "name": "ClrSts",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    tradg_vn: str = field(
        metadata={
            "name": "TradgVn",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    mstr_agrmt: MstrAgrmtType = field(
        metadata={
            "name": "MstrAgrmt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    val_dt: XmlDate = field(
        metadata={
            "name": "ValDt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    gnl_coll: GnlCollCode = field(
        metadata={
            "name": "GnlColl",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    dlvry_by_val: bool = field(
        metadata={
            "name": "DlvryByVal",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    coll_dlvry_mtd: CollDlvryMtdCode = field(
        metadata={
            "name": "CollDlvryMtd",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    term: TermType5 = field(
        metadata={
            "name": "Term",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    intrst_rate: IntrstRateType = field(
        metadata={
            "name": "IntrstRate",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    prncpl_amt: None | PrncplAmtType = field(
        default=None,
        metadata={
            "name": "PrncplAmt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    termntn_dt: None | XmlDate = field(
        default=None,
        metadata={
            "name": "TermntnDt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class RpTradType8:
    unq_trad_idr: str = field(
        metadata={
            "name": "UnqTradIdr",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    evt_dt: XmlDate = field(
        metadata={
            "name": "EvtDt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    exctn_dt_tm: XmlDateTime = field(
        metadata={
            "name": "ExctnDtTm",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    clr_sts: ClrStsType = field(
        metadata={
            "name": "ClrSts",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    tradg_vn: str = field(
        metadata={
            "name": "TradgVn",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    mstr_agrmt: MstrAgrmtType = field(
        metadata={
            "name": "MstrAgrmt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    val_dt: XmlDate = field(
        metadata={
            "name": "ValDt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    min_ntce_prd: None | Decimal = field(
        default=None,
        metadata={
            "name": "MinNtcePrd",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
            "min_inclusive": Decimal("0"),
            "total_digits": 3,
            "fraction_digits": 0,
        },
    )
    earlst_call_bck_dt: None | XmlDate = field(
        default=None,
        metadata={
            "name": "EarlstCallBckDt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    gnl_coll: GnlCollCode = field(
        metadata={
            "name": "GnlColl",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    dlvry_by_val: bool = field(
        metadata={
            "name": "DlvryByVal",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    coll_dlvry_mtd: CollDlvryMtdCode = field(
        metadata={
            "name": "CollDlvryMtd",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    term: TermType4 = field(
        metadata={
            "name": "Term",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    intrst_rate: IntrstRateType = field(
        metadata={
            "name": "IntrstRate",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    prncpl_amt: None | PrncplAmtType = field(
        default=None,
        metadata={
            "name": "PrncplAmt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    termntn_dt: None | XmlDate = field(
        default=None,
        metadata={
            "name": "TermntnDt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class SctyType6:
    id: str = field(
        metadata={
            "name": "Id",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    clssfctn_tp: str = field(
        metadata={
            "name": "ClssfctnTp",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    qty_or_nmnl_val: QtyOrNmnlValType = field(
        metadata={
            "name": "QtyOrNmnlVal",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    unit_pric: UnitPricType = field(
        metadata={
            "name": "UnitPric",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    mkt_val: MntryValType = field(
        metadata={
            "name": "MktVal",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    qlty: QltyCode = field(
        metadata={
            "name": "Qlty",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    mtrty: XmlDate = field(
        metadata={
            "name": "Mtrty",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    issr: IssrType3 = field(
        metadata={
            "name": "Issr",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    tp: TpType2 = field(
        metadata={
            "name": "Tp",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    hrcut_or_mrgn: Decimal = field(
        metadata={
            "name": "HrcutOrMrgn",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
            "total_digits": 11,
            "fraction_digits": 10,
        }
    )
    avlbl_for_coll_reuse: bool = field(
        metadata={
            "name": "AvlblForCollReuse",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class AsstTpType:
    scty: None | SctyType = field(
        default=None,
        metadata={
            "name": "Scty",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    cmmdty: None | CmmdtyType = field(
        default=None,
        metadata={
            "name": "Cmmdty",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class AsstTpType2:
    scty: list[SctyType2] = field(
        default_factory=list,
        metadata={
            "name": "Scty",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    csh: list[CshType] = field(
        default_factory=list,
        metadata={
            "name": "Csh",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    cmmdty: list[CmmdtyType2] = field(
        default_factory=list,
        metadata={
            "name": "Cmmdty",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class AsstTpType4:
    scty: None | SctyType3 = field(
        default=None,
        metadata={
            "name": "Scty",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    cmmdty: None | CmmdtyType3 = field(
        default=None,
        metadata={
            "name": "Cmmdty",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class AsstTpType6:
    scty: None | SctyType5 = field(
        default=None,
        metadata={
            "name": "Scty",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    cmmdty: None | CmmdtyType = field(
        default=None,
        metadata={
            "name": "Cmmdty",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class AsstTpType7:
    scty: list[SctyType6] = field(
        default_factory=list,
        metadata={
            "name": "Scty",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    csh: list[CshType] = field(
        default_factory=list,
        metadata={
            "name": "Csh",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    cmmdty: list[CmmdtyType2] = field(
        default_factory=list,
        metadata={
            "name": "Cmmdty",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class AsstTpType8:
    scty: list[SctyType2] = field(
        default_factory=list,
        metadata={
            "name": "Scty",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    csh: list[CshType2] = field(
        default_factory=list,
        metadata={
            "name": "Csh",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    cmmdty: list[CmmdtyType2] = field(
        default_factory=list,
        metadata={
            "name": "Cmmdty",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class CollsdType:
    asst_tp: None | AsstTpType3 = field(
        default=None,
        metadata={
            "name": "AsstTp",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    net_xpsr_collstn_ind: None | bool = field(
        default=None,
        metadata={
            "name": "NetXpsrCollstnInd",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    bskt_idr: None | BsktIdrType = field(
        default=None,
        metadata={
            "name": "BsktIdr",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class CollsdType2:
    coll_val_dt: None | XmlDate = field(
        default=None,
        metadata={
            "name": "CollValDt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    asst_tp: None | AsstTpType5 = field(
        default=None,
        metadata={
            "name": "AsstTp",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    net_xpsr_collstn_ind: bool = field(
        metadata={
            "name": "NetXpsrCollstnInd",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    bskt_idr: None | BsktIdrType = field(
        default=None,
        metadata={
            "name": "BsktIdr",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class CollsdType3:
    coll_val_dt: None | XmlDate = field(
        default=None,
        metadata={
            "name": "CollValDt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    asst_tp: None | AsstTpType3 = field(
        default=None,
        metadata={
            "name": "AsstTp",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    net_xpsr_collstn_ind: bool = field(
        metadata={
            "name": "NetXpsrCollstnInd",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    bskt_idr: None | BsktIdrType = field(
        default=None,
        metadata={
            "name": "BsktIdr",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class CtrPtySpcfcDataType:
    rptg_dt_tm: XmlDateTime = field(
        metadata={
            "name": "RptgDtTm",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    rpt_submitg_ntty: RptSubmitgNttyType = field(
        metadata={
            "name": "RptSubmitgNtty",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    ctr_pty: CtrPtyType = field(
        metadata={
            "name": "CtrPty",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class CtrPtySpcfcDataType2:
    rptg_dt_tm: XmlDateTime = field(
        metadata={
            "name": "RptgDtTm",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    rpt_submitg_ntty: RptSubmitgNttyType = field(
        metadata={
            "name": "RptSubmitgNtty",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    ctr_pty: CtrPtyType2 = field(
        metadata={
            "name": "CtrPty",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class CtrPtySpcfcDataType3:
    rptg_dt_tm: XmlDateTime = field(
        metadata={
            "name": "RptgDtTm",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    rpt_submitg_ntty: RptSubmitgNttyType = field(
        metadata={
            "name": "RptSubmitgNtty",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    ctr_pty: CtrPtyType3 = field(
        metadata={
            "name": "CtrPty",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class MrgnLndgType:
    unq_trad_idr: str = field(
        metadata={
            "name": "UnqTradIdr",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    evt_dt: XmlDate = field(
        metadata={
            "name": "EvtDt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    exctn_dt_tm: XmlDateTime = field(
        metadata={
            "name": "ExctnDtTm",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    coll_dlvry_mtd: CollDlvryMtdCode = field(
        metadata={
            "name": "CollDlvryMtd",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    outsdng_mrgn_ln_amt: Money = field(
        metadata={
            "name": "OutsdngMrgnLnAmt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    shrt_mkt_val_amt: Money = field(
        metadata={
            "name": "ShrtMktValAmt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    mrgn_ln_attr: list[MrgnLnAttrType] = field(
        default_factory=list,
        metadata={
            "name": "MrgnLnAttr",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
            "min_occurs": 1,
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class MrgnLndgType4:
    unq_trad_idr: str = field(
        metadata={
            "name": "UnqTradIdr",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    evt_dt: XmlDate = field(
        metadata={
            "name": "EvtDt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    exctn_dt_tm: XmlDateTime = field(
        metadata={
            "name": "ExctnDtTm",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    coll_dlvry_mtd: CollDlvryMtdCode = field(
        metadata={
            "name": "CollDlvryMtd",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    outsdng_mrgn_ln_amt: Money = field(
        metadata={
            "name": "OutsdngMrgnLnAmt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    shrt_mkt_val_amt: Money = field(
        metadata={
            "name": "ShrtMktValAmt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    mrgn_ln_attr: list[MrgnLnAttrType] = field(
        default_factory=list,
        metadata={
            "name": "MrgnLnAttr",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
            "min_occurs": 1,
        },
    )
    termntn_dt: None | XmlDate = field(
        default=None,
        metadata={
            "name": "TermntnDt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class BuySellBckType5:
    coll_val_dt: None | XmlDate = field(
        default=None,
        metadata={
            "name": "CollValDt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    asst_tp: None | AsstTpType8 = field(
        default=None,
        metadata={
            "name": "AsstTp",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    net_xpsr_collstn_ind: bool = field(
        metadata={
            "name": "NetXpsrCollstnInd",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    bskt_idr: None | BsktIdrType = field(
        default=None,
        metadata={
            "name": "BsktIdr",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class CollDataType3:
    asst_tp: None | AsstTpType2 = field(
        default=None,
        metadata={
            "name": "AsstTp",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    net_xpsr_collstn_ind: bool = field(
        metadata={
            "name": "NetXpsrCollstnInd",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    bskt_idr: None | BsktIdrType = field(
        default=None,
        metadata={
            "name": "BsktIdr",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class EarlyTermntnType:
    tech_rcrd_id: str = field(
        metadata={
            "name": "TechRcrdId",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
            "min_length": 1,
            "max_length": 140,
        }
    )
    ctr_pty_spcfc_data: CtrPtySpcfcDataType2 = field(
        metadata={
            "name": "CtrPtySpcfcData",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    ln_data: LnDataType4 = field(
        metadata={
            "name": "LnData",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class ErrType:
    tech_rcrd_id: str = field(
        metadata={
            "name": "TechRcrdId",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
            "min_length": 1,
            "max_length": 140,
        }
    )
    ctr_pty_spcfc_data: CtrPtySpcfcDataType2 = field(
        metadata={
            "name": "CtrPtySpcfcData",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    ln_data: LnDataType3 = field(
        metadata={
            "name": "LnData",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class RpTradType2:
    asst_tp: None | AsstTpType2 = field(
        default=None,
        metadata={
            "name": "AsstTp",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    net_xpsr_collstn_ind: None | bool = field(
        default=None,
        metadata={
            "name": "NetXpsrCollstnInd",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    bskt_idr: None | BsktIdrType = field(
        default=None,
        metadata={
            "name": "BsktIdr",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class RpTradType7:
    coll_val_dt: None | XmlDate = field(
        default=None,
        metadata={
            "name": "CollValDt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    asst_tp: None | AsstTpType2 = field(
        default=None,
        metadata={
            "name": "AsstTp",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    net_xpsr_collstn_ind: bool = field(
        metadata={
            "name": "NetXpsrCollstnInd",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    bskt_idr: None | BsktIdrType = field(
        default=None,
        metadata={
            "name": "BsktIdr",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class RpTradType9:
    coll_val_dt: None | XmlDate = field(
        default=None,
        metadata={
            "name": "CollValDt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    asst_tp: None | AsstTpType7 = field(
        default=None,
        metadata={
            "name": "AsstTp",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    net_xpsr_collstn_ind: bool = field(
        metadata={
            "name": "NetXpsrCollstnInd",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    bskt_idr: None | BsktIdrType = field(
        default=None,
        metadata={
            "name": "BsktIdr",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class SctiesLndgType:
    unq_trad_idr: str = field(
        metadata={
            "name": "UnqTradIdr",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    evt_dt: XmlDate = field(
        metadata={
            "name": "EvtDt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    exctn_dt_tm: XmlDateTime = field(
        metadata={
            "name": "ExctnDtTm",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    clr_sts: ClrStsType = field(
        metadata={
            "name": "ClrSts",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    tradg_vn: str = field(
        metadata={
            "name": "TradgVn",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    mstr_agrmt: MstrAgrmtType = field(
        metadata={
            "name": "MstrAgrmt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    val_dt: XmlDate = field(
        metadata={
            "name": "ValDt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    gnl_coll: None | GnlCollCode = field(
        default=None,
        metadata={
            "name": "GnlColl",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    dlvry_by_val: bool = field(
        metadata={
            "name": "DlvryByVal",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    coll_dlvry_mtd: None | CollDlvryMtdCode = field(
        default=None,
        metadata={
            "name": "CollDlvryMtd",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    term: TermType3 = field(
        metadata={
            "name": "Term",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    asst_tp: AsstTpType = field(
        metadata={
            "name": "AsstTp",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    ln_val: Money = field(
        metadata={
            "name": "LnVal",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    rbt_rate: None | RbtRateType = field(
        default=None,
        metadata={
            "name": "RbtRate",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    lndg_fee: None | Decimal = field(
        default=None,
        metadata={
            "name": "LndgFee",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
            "total_digits": 11,
            "fraction_digits": 10,
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class SctiesLndgType2:
    collsd: None | CollsdType = field(
        default=None,
        metadata={
            "name": "Collsd",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    uncollsd: None | NonClrdCode = field(
        default=None,
        metadata={
            "name": "Uncollsd",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class SctiesLndgType3:
    unq_trad_idr: str = field(
        metadata={
            "name": "UnqTradIdr",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    evt_dt: XmlDate = field(
        metadata={
            "name": "EvtDt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    exctn_dt_tm: XmlDateTime = field(
        metadata={
            "name": "ExctnDtTm",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    clr_sts: ClrStsType2 = field(
        metadata={
            "name": "ClrSts",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    tradg_vn: str = field(
        metadata={
            "name": "TradgVn",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    mstr_agrmt: MstrAgrmtType = field(
        metadata={
            "name": "MstrAgrmt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    val_dt: XmlDate = field(
        metadata={
            "name": "ValDt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    gnl_coll: None | GnlCollCode = field(
        default=None,
        metadata={
            "name": "GnlColl",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    dlvry_by_val: bool = field(
        metadata={
            "name": "DlvryByVal",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    coll_dlvry_mtd: None | CollDlvryMtdCode = field(
        default=None,
        metadata={
            "name": "CollDlvryMtd",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    term: TermType3 = field(
        metadata={
            "name": "Term",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    asst_tp: AsstTpType4 = field(
        metadata={
            "name": "AsstTp",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    ln_val: Money = field(
        metadata={
            "name": "LnVal",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    rbt_rate: None | RbtRateType = field(
        default=None,
        metadata={
            "name": "RbtRate",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    lndg_fee: None | Decimal = field(
        default=None,
        metadata={
            "name": "LndgFee",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
            "total_digits": 11,
            "fraction_digits": 10,
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class SctiesLndgType5:
    dlvry_by_val: bool = field(
        metadata={
            "name": "DlvryByVal",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    coll_dlvry_mtd: None | CollDlvryMtdCode = field(
        default=None,
        metadata={
            "name": "CollDlvryMtd",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    term: TermType6 = field(
        metadata={
            "name": "Term",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    asst_tp: AsstTpType = field(
        metadata={
            "name": "AsstTp",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    rbt_rate: None | RbtRateType2 = field(
        default=None,
        metadata={
            "name": "RbtRate",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    ln_val: Money = field(
        metadata={
            "name": "LnVal",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    lndg_fee: None | Decimal = field(
        default=None,
        metadata={
            "name": "LndgFee",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
            "total_digits": 11,
            "fraction_digits": 10,
        },
    )
    unq_trad_idr: str = field(
        metadata={
            "name": "UnqTradIdr",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    evt_dt: XmlDate = field(
        metadata={
            "name": "EvtDt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    clr_sts: ClrStsType3 = field(
        metadata={
            "name": "ClrSts",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    tradg_vn: str = field(
        metadata={
            "name": "TradgVn",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    mstr_agrmt: MstrAgrmtType = field(
        metadata={
            "name": "MstrAgrmt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    exctn_dt_tm: XmlDateTime = field(
        metadata={
            "name": "ExctnDtTm",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    val_dt: XmlDate = field(
        metadata={
            "name": "ValDt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    termntn_dt: None | XmlDate = field(
        default=None,
        metadata={
            "name": "TermntnDt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    gnl_coll: None | GnlCollCode = field(
        default=None,
        metadata={
            "name": "GnlColl",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class SctiesLndgType6:
    collsd: CollsdType2 = field(
        metadata={
            "name": "Collsd",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class SctiesLndgType7:
    unq_trad_idr: str = field(
        metadata={
            "name": "UnqTradIdr",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    evt_dt: XmlDate = field(
        metadata={
            "name": "EvtDt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    exctn_dt_tm: XmlDateTime = field(
        metadata={
            "name": "ExctnDtTm",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    clr_sts: ClrStsType = field(
        metadata={
            "name": "ClrSts",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    tradg_vn: str = field(
        metadata={
            "name": "TradgVn",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    mstr_agrmt: MstrAgrmtType = field(
        metadata={
            "name": "MstrAgrmt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    val_dt: XmlDate = field(
        metadata={
            "name": "ValDt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    gnl_coll: None | GnlCollCode = field(
        default=None,
        metadata={
            "name": "GnlColl",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    dlvry_by_val: bool = field(
        metadata={
            "name": "DlvryByVal",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    coll_dlvry_mtd: None | CollDlvryMtdCode = field(
        default=None,
        metadata={
            "name": "CollDlvryMtd",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    term: TermType7 = field(
        metadata={
            "name": "Term",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    asst_tp: AsstTpType6 = field(
        metadata={
            "name": "AsstTp",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    ln_val: Money = field(
        metadata={
            "name": "LnVal",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    rbt_rate: None | RbtRateType2 = field(
        default=None,
        metadata={
            "name": "RbtRate",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    lndg_fee: None | Decimal = field(
        default=None,
        metadata={
            "name": "LndgFee",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
            "total_digits": 11,
            "fraction_digits": 10,
        },
    )
    termntn_dt: None | XmlDate = field(
        default=None,
        metadata={
            "name": "TermntnDt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class SctiesLndgType8:
    collsd: None | CollsdType3 = field(
        default=None,
        metadata={
            "name": "Collsd",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    uncollsd: None | NonClrdCode = field(
        default=None,
        metadata={
            "name": "Uncollsd",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class ValtnUpdType:
    tech_rcrd_id: str = field(
        metadata={
            "name": "TechRcrdId",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
            "min_length": 1,
            "max_length": 140,
        }
    )
    ctr_pty_spcfc_data: CtrPtySpcfcDataType2 = field(
        metadata={
            "name": "CtrPtySpcfcData",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    ln_data: LnDataType8 = field(
        metadata={
            "name": "LnData",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class CollDataType:
    rp_trad: None | RpTradType2 = field(
        default=None,
        metadata={
            "name": "RpTrad",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    buy_sell_bck: None | RpTradType2 = field(
        default=None,
        metadata={
            "name": "BuySellBck",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    scties_lndg: None | SctiesLndgType2 = field(
        default=None,
        metadata={
            "name": "SctiesLndg",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    mrgn_lndg: list[MrgnLndgType2] = field(
        default_factory=list,
        metadata={
            "name": "MrgnLndg",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class CollDataType4:
    rp_trad: None | RpTradType7 = field(
        default=None,
        metadata={
            "name": "RpTrad",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    buy_sell_bck: None | RpTradType7 = field(
        default=None,
        metadata={
            "name": "BuySellBck",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    scties_lndg: None | SctiesLndgType6 = field(
        default=None,
        metadata={
            "name": "SctiesLndg",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    mrgn_lndg: list[MrgnLndgType2] = field(
        default_factory=list,
        metadata={
            "name": "MrgnLndg",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class CollDataType5:
    rp_trad: None | RpTradType9 = field(
        default=None,
        metadata={
            "name": "RpTrad",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    buy_sell_bck: None | BuySellBckType5 = field(
        default=None,
        metadata={
            "name": "BuySellBck",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    scties_lndg: None | SctiesLndgType8 = field(
        default=None,
        metadata={
            "name": "SctiesLndg",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    mrgn_lndg: list[MrgnLndgType2] = field(
        default_factory=list,
        metadata={
            "name": "MrgnLndg",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class LnDataType:
    rp_trad: None | RpTradType = field(
        default=None,
        metadata={
            "name": "RpTrad",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    buy_sell_bck: None | BuySellBckType = field(
        default=None,
        metadata={
            "name": "BuySellBck",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    scties_lndg: None | SctiesLndgType = field(
        default=None,
        metadata={
            "name": "SctiesLndg",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    mrgn_lndg: None | MrgnLndgType = field(
        default=None,
        metadata={
            "name": "MrgnLndg",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class LnDataType2:
    rp_trad: None | RpTradType3 = field(
        default=None,
        metadata={
            "name": "RpTrad",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    buy_sell_bck: None | BuySellBckType2 = field(
        default=None,
        metadata={
            "name": "BuySellBck",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    scties_lndg: None | SctiesLndgType3 = field(
        default=None,
        metadata={
            "name": "SctiesLndg",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    mrgn_lndg: None | MrgnLndgType = field(
        default=None,
        metadata={
            "name": "MrgnLndg",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class LnDataType5:
    rp_trad: None | RpTradType5 = field(
        default=None,
        metadata={
            "name": "RpTrad",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    buy_sell_bck: None | BuySellBckType3 = field(
        default=None,
        metadata={
            "name": "BuySellBck",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    scties_lndg: None | SctiesLndgType5 = field(
        default=None,
        metadata={
            "name": "SctiesLndg",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class LnDataType7:
    rp_trad: None | RpTradType8 = field(
        default=None,
        metadata={
            "name": "RpTrad",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    buy_sell_bck: None | BuySellBckType4 = field(
        default=None,
        metadata={
            "name": "BuySellBck",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    scties_lndg: None | SctiesLndgType7 = field(
        default=None,
        metadata={
            "name": "SctiesLndg",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    mrgn_lndg: None | MrgnLndgType4 = field(
        default=None,
        metadata={
            "name": "MrgnLndg",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class CollUpdType:
    tech_rcrd_id: str = field(
        metadata={
            "name": "TechRcrdId",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
            "min_length": 1,
            "max_length": 140,
        }
    )
    ctr_pty_spcfc_data: CtrPtySpcfcDataType3 = field(
        metadata={
            "name": "CtrPtySpcfcData",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    ln_data: None | LnDataType6 = field(
        default=None,
        metadata={
            "name": "LnData",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    coll_data: CollDataType4 = field(
        metadata={
            "name": "CollData",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class CrrctnType:
    tech_rcrd_id: str = field(
        metadata={
            "name": "TechRcrdId",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
            "min_length": 1,
            "max_length": 140,
        }
    )
    ctr_pty_spcfc_data: CtrPtySpcfcDataType = field(
        metadata={
            "name": "CtrPtySpcfcData",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    ln_data: None | LnDataType7 = field(
        default=None,
        metadata={
            "name": "LnData",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    coll_data: None | CollDataType5 = field(
        default=None,
        metadata={
            "name": "CollData",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    lvl_tp: LvlTpCode = field(
        metadata={
            "name": "LvlTp",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class ModType:
    tech_rcrd_id: str = field(
        metadata={
            "name": "TechRcrdId",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
            "min_length": 1,
            "max_length": 140,
        }
    )
    ctr_pty_spcfc_data: CtrPtySpcfcDataType = field(
        metadata={
            "name": "CtrPtySpcfcData",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    ln_data: LnDataType2 = field(
        metadata={
            "name": "LnData",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    coll_data: None | CollDataType2 = field(
        default=None,
        metadata={
            "name": "CollData",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    lvl_tp: LvlTpCode = field(
        metadata={
            "name": "LvlTp",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class NewType:
    tech_rcrd_id: str = field(
        metadata={
            "name": "TechRcrdId",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
            "min_length": 1,
            "max_length": 140,
        }
    )
    ctr_pty_spcfc_data: CtrPtySpcfcDataType = field(
        metadata={
            "name": "CtrPtySpcfcData",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    ln_data: LnDataType = field(
        metadata={
            "name": "LnData",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    coll_data: None | CollDataType = field(
        default=None,
        metadata={
            "name": "CollData",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    lvl_tp: LvlTpCode = field(
        metadata={
            "name": "LvlTp",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class PosCmpntType:
    tech_rcrd_id: str = field(
        metadata={
            "name": "TechRcrdId",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
            "min_length": 1,
            "max_length": 140,
        }
    )
    ctr_pty_spcfc_data: CtrPtySpcfcDataType = field(
        metadata={
            "name": "CtrPtySpcfcData",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    ln_data: LnDataType5 = field(
        metadata={
            "name": "LnData",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    coll_data: CollDataType3 = field(
        metadata={
            "name": "CollData",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )
    lvl_tp: LvlTpCode = field(
        metadata={
            "name": "LvlTp",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class RptType:
    new: None | NewType = field(
        default=None,
        metadata={
            "name": "New",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    mod: None | ModType = field(
        default=None,
        metadata={
            "name": "Mod",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    err: None | ErrType = field(
        default=None,
        metadata={
            "name": "Err",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    early_termntn: None | EarlyTermntnType = field(
        default=None,
        metadata={
            "name": "EarlyTermntn",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    pos_cmpnt: None | PosCmpntType = field(
        default=None,
        metadata={
            "name": "PosCmpnt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    coll_upd: None | CollUpdType = field(
        default=None,
        metadata={
            "name": "CollUpd",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    crrctn: None | CrrctnType = field(
        default=None,
        metadata={
            "name": "Crrctn",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )
    valtn_upd: None | ValtnUpdType = field(
        default=None,
        metadata={
            "name": "ValtnUpd",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class TradDataType:
    rpt: list[RptType] = field(
        default_factory=list,
        metadata={
            "name": "Rpt",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
            "min_occurs": 1,
        },
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class SctiesFincgRptgTxRptType:
    trad_data: TradDataType = field(
        metadata={
            "name": "TradData",
            "type": "Element",
            "namespace": "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02",
        }
    )


@dataclass(repr=False, eq=False, slots=True, kw_only=True)
class Document:
    class Meta:
        namespace = "urn:iso:std:iso:20022:tech:xsd:auth.052.001.02"

    scties_fincg_rptg_tx_rpt: SctiesFincgRptgTxRptType = field(
        metadata={
            "name": "SctiesFincgRptgTxRpt",
            "type": "Element",
        }
    )
