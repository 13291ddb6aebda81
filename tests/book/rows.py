"""Made-up rows for March 2026, in which the 2nd, 9th and 16th are Mondays."""

from tests.book.provider import BANK, FIRM, uti


def cells(text):
    return dict(cell.split("=") for cell in text.split())


def day(number):
    return f"2026-03-{number:02}"


_EMIR = f"1.2={FIRM} 1.3={FIRM} 1.4={FIRM} 1.8=true 1.9={BANK} 2.154=TCTN"
_FORWARD = """1.5=F 1.6=CDTI 1.7=true 1.11=F 1.12=CDTI 1.13=true 1.14=true 1.17=BYER 2.8=QZCMW4C6027H 2.9=JFTXFP
    2.10=FORW 2.11=CURR 2.12=false 2.26=true 2.27=CSA1 2.28=2026-03-02T10:00:00Z 2.29=ECNF 2.30=FLSE 2.31=N 2.34=ISDA
    2.36=2002 2.37=false 2.38=false 2.41=XXXX 2.42=2026-03-02T09:30:00Z 2.43=2026-03-02 2.44=2027-03-02
    2.46=2027-03-04 2.47=PHYS 2.55=100000 2.56=EUR 2.114=1.08 2.115=EUR/USD 2.152=TRAD"""
_SFTR = f"1.2={FIRM} 1.3={FIRM} 1.4=F 1.5=CDTI 1.10={FIRM} 1.11={BANK}"
_LOAN = """1.9=TAKE 1.12=DE 2.4=SLEB 2.5=false 2.8=XXXX 2.9=GMSL 2.11=2010 2.12=2026-03-02T10:15:00Z 2.13=2026-03-02
    2.14=2026-06-02 2.19=false 2.21=false 2.22=NOAP 2.40=SECU 2.41=DE00BEECHMO6 2.42=ESVUFR 2.46=40000 2.49=87.5
    2.50=EUR 2.51=NOAP 2.52=9999-12-31 2.53=DE 2.54=9845000BEECHMOTOR084 2.55=MEQU 2.56=3500000 2.58=1.9 2.68=false
    2.72=false 2.73=false 2.99=TCTN"""
_CASH = "2.73=false 2.75=CASH 2.76=3570000 2.77=EUR 2.89=2"


def forward(action, name, on, more=""):
    own = {
        "VALU": f"2.22=EUR 2.23={day(on)}T17:00:00Z 2.24=MTMA",
        "TERM": f"2.45={day(on)} 2.152=ETRM",
        "CORR": f"{_FORWARD} 2.152=",
        "REVI": f"{_FORWARD} 2.152=",
        "EROR": "",
    }.get(action, _FORWARD)
    return cells(f"{_EMIR} {own} 2.1={uti(name)} 2.151={action} 2.153={day(on)} {more}")


def loan(action, name, on, more=""):
    own = {
        "MODI": _LOAN,
        "COLU": f"2.4=SLEB 2.9=GMSL 2.11=2010 {_CASH}",
        "VALU": "2.57.currency=EUR",
        "ETRM": f"2.15={day(on)}",
    }.get(action, f"{_LOAN} {_CASH} 2.57=3500000")
    return cells(f"{_SFTR} {own} 2.1={uti(name)} 2.98={action} 2.3={day(on)} {more}")


def emir_margin(on, posted):
    return cells(
        f"""3.2={FIRM} 3.3={FIRM} 3.4={FIRM} 3.5=true 3.6={BANK} 3.7={day(on)}T17:00:00Z 3.8=true 3.9=CSA1 3.11=PRC1
        3.15={posted} 3.16={posted} 3.17=EUR 3.28=MARU 3.29={day(on)}"""
    )


def sftr_margin(action, on, posted):
    return cells(
        f"3.2={day(on)} 3.3={FIRM} 3.4={FIRM} 3.5={FIRM} 3.6={BANK} 3.7=HOUSE 3.8={posted} 3.9=EUR 3.20={action}"
    )
