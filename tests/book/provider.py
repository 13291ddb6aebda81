"""What another provider and a repository would have written, spelt out from the schemas without our code."""

FIRM, BANK = "9845000EXAMPLEFIRM63", "9845000ALDERBANK0004"
_ELEMENTS = {"NEWT": "New", "MODI": "Mod", "VALU": "ValtnUpd", "TERM": "Termntn"}
_SECTOR = "<Ntr><FI><Sctr><Cd>CDTI</Cd></Sctr><ClrThrshld>true</ClrThrshld></FI></Ntr>"
_DIRECTION = "<DrctnOrSd><CtrPtySd>BYER</CtrPtySd></DrctnOrSd>"


def uti(name):
    return f"{FIRM}{name}"


def _document(identifier, root, records, header=""):
    """With a prefix and line breaks, neither of which we write."""
    body = f"<Document><{root}>{header}<TradData>{''.join(records)}</TradData></{root}></Document>"
    prefixed = body.replace("<", "<old:").replace("<old:/", "</old:").replace("><", ">\n<")
    return prefixed.replace(
        "Document>", f'Document xmlns:old="urn:iso:std:iso:20022:tech:xsd:{identifier}">', 1
    ).encode()


def _emir_parties(whole):
    return f"""
    <RptgCtrPty><Id><Lgl><Id><LEI>{FIRM}</LEI></Id></Lgl></Id>{(_SECTOR + _DIRECTION) * whole}</RptgCtrPty>
    <OthrCtrPty>
      <IdTp><Lgl><Id><LEI>{BANK}</LEI></Id></Lgl></IdTp>{(_SECTOR + "<RptgOblgtn>true</RptgOblgtn>") * whole}
    </OthrCtrPty>
    <SubmitgAgt><LEI>{FIRM}</LEI></SubmitgAgt><NttyRspnsblForRpt><LEI>{FIRM}</LEI></NttyRspnsblForRpt>"""


def _valuation(amount, day):
    return f"""<Valtn>
      <CtrctVal><Amt Ccy="EUR">{abs(amount)}</Amt>{"<Sgn>false</Sgn>" * (amount < 0)}</CtrctVal>
      <TmStmp>{day}T17:00:00Z</TmStmp><Tp>MTMA</Tp></Valtn>"""


def _forward(name, day, notional, event_type):
    return f"""
    <CtrctData>
      <CtrctTp>FORW</CtrctTp><AsstClss>CURR</AsstClss><PdctClssfctn>JFTXFP</PdctClssfctn>
      <PdctId><UnqPdctIdr><Id>QZCMW4C6027H</Id></UnqPdctIdr></PdctId><DerivBasedOnCrptAsst>false</DerivBasedOnCrptAsst>
    </CtrctData>
    <TxData>
      <TxId><UnqTxIdr>{uti(name)}</UnqTxIdr></TxId><CollPrtflCd><Prtfl><Cd>CSA1</Cd></Prtfl></CollPrtflCd>
      <PltfmIdr>XXXX</PltfmIdr><NtnlAmt><FrstLeg><Amt><Amt Ccy="EUR">{notional}.00</Amt></Amt></FrstLeg></NtnlAmt>
      <DlvryTp>PHYS</DlvryTp><ExctnTmStmp>2026-03-02T09:30:00Z</ExctnTmStmp>
      <FctvDt>2026-03-02</FctvDt><XprtnDt>2027-03-02</XprtnDt><SttlmDt>2027-03-04</SttlmDt>
      <MstrAgrmt><Tp><Tp>ISDA</Tp></Tp><Vrsn>2002</Vrsn></MstrAgrmt><PstTradRskRdctnFlg>false</PstTradRskRdctnFlg>
      <DerivEvt>{event_type}<TmStmp><Dt>{day}</Dt></TmStmp></DerivEvt>
      <TradConf><Confd><Tp>ECNF</Tp><TmStmp>2026-03-02T10:00:00Z</TmStmp></Confd></TradConf>
      <TradClr>
        <ClrOblgtn>FLSE</ClrOblgtn><ClrSts><NonClrd><Rsn>NORE</Rsn></NonClrd></ClrSts><IntraGrp>false</IntraGrp>
      </TradClr>
      <Ccy><FwdXchgRate>1.08</FwdXchgRate>
        <XchgRateBsis><CcyPair><BaseCcy>EUR</BaseCcy><QtdCcy>USD</QtdCcy></CcyPair></XchgRateBsis></Ccy>
    </TxData>"""


def _emir_side(whole, valuation, day):
    return f"""<CtrPtySpcfcData><CtrPty>{_emir_parties(whole)}</CtrPty>{valuation}
    <RptgTmStmp>{day}T20:00:00Z</RptgTmStmp></CtrPtySpcfcData>"""


def derivative(action, name, day, amount=0):
    """Sent at 20:00 on its day. The amount is the notional, or for a VALU the value."""
    whole, event = action in ("NEWT", "MODI"), f"<TmStmp><Dt>{day}</Dt></TmStmp></DerivEvt></TxData>"
    named = f"<TxData><TxId><UnqTxIdr>{uti(name)}</UnqTxIdr></TxId>"
    common = {
        "VALU": f"{named}<DerivEvt>{event}",
        "TERM": f"{named}<EarlyTermntnDt>{day}</EarlyTermntnDt><DerivEvt><Tp>ETRM</Tp>{event}",
    }.get(action) or _forward(name, day, amount, "<Tp>TRAD</Tp>")
    side = _emir_side(whole, _valuation(amount, day) * (action == "VALU"), day)
    tag = _ELEMENTS[action]
    return f"<Rpt><{tag}>{side}<CmonTradData>{common}</CmonTradData><Lvl>TCTN</Lvl></{tag}></Rpt>"


def auth030(*reports):
    header = f"<RptHdr><NbRcrds>{len(reports)}</NbRcrds></RptHdr>"
    return _document("auth.030.001.03", "DerivsTradRpt", reports, header)


def derivative_state(name, day, notional, value, last="VALU"):
    return f"""<Stat>{_emir_side(True, _valuation(value, day), day)}<CmonTradData>{_forward(name, day, notional, "")}
    <CtrctMod><ActnTp>{last}</ActnTp><Lvl>TCTN</Lvl></CtrctMod></CmonTradData></Stat>"""


def _made_on(day, states):
    return f"<RptHdr><RptExctnDt>{day}</RptExctnDt><NbRcrds>{len(states)}</NbRcrds></RptHdr>"


def auth107(day, *states):
    return _document("auth.107.001.01", "DerivsTradStatRpt", states, _made_on(day, states))


def auth109(day, posted):
    state = f"""<Stat><RptgTmStmp>{day}T20:00:00Z</RptgTmStmp><CtrPtyId>{_emir_parties(False)}</CtrPtyId>
    <EvtDt>{day}</EvtDt>
    <Coll><CollPrtflCd><Prtfl><Cd>CSA1</Cd></Prtfl></CollPrtflCd><CollstnCtgy>PRC1</CollstnCtgy>
      <TmStmp>{day}T17:00:00Z</TmStmp></Coll>
    <PstdMrgnOrColl><VartnMrgnPstdPreHrcut Ccy="EUR">{posted}</VartnMrgnPstdPreHrcut>
      <VartnMrgnPstdPstHrcut Ccy="EUR">{posted}</VartnMrgnPstdPstHrcut></PstdMrgnOrColl>
    <CtrctMod><ActnTp>MARU</ActnTp></CtrctMod></Stat>"""
    return _document("auth.109.001.01", "DerivsTradMrgnDataTxStatRpt", [state], _made_on(day, [state]))


def _repo(name, day, rate):
    return f"""<TechRcrdId>OLD-{name}-{day}</TechRcrdId>
    <CtrPtySpcfcData>
      <RptgDtTm>{day}T20:00:00Z</RptgDtTm><RptSubmitgNtty><LEI>{FIRM}</LEI></RptSubmitgNtty>
      <CtrPty>
        <RptgCtrPty><Id><LEI>{FIRM}</LEI></Id><Ntr><FI><Clssfctn>CDTI</Clssfctn></FI></Ntr><Sd>TAKE</Sd></RptgCtrPty>
        <OthrCtrPty><Id><Lgl><LEI>{BANK}</LEI></Lgl></Id><CtryCd>DE</CtryCd></OthrCtrPty>
        <NttyRspnsblForRpt><LEI>{FIRM}</LEI></NttyRspnsblForRpt>
      </CtrPty>
    </CtrPtySpcfcData>
    <LnData><RpTrad>
      <UnqTradIdr>{uti(name)}</UnqTradIdr><EvtDt>{day}</EvtDt><ExctnDtTm>2026-03-02T08:15:00Z</ExctnDtTm>
      <ClrSts><NonClrd>NORE</NonClrd></ClrSts><TradgVn>XXXX</TradgVn>
      <MstrAgrmt><Tp><Tp>GMRA</Tp></Tp><Vrsn>2011</Vrsn></MstrAgrmt>
      <ValDt>2026-03-02</ValDt><MinNtcePrd>1</MinNtcePrd><GnlColl>GENE</GnlColl><DlvryByVal>false</DlvryByVal>
      <CollDlvryMtd>TTCA</CollDlvryMtd><Term><Opn><TermntnOptn>NOAP</TermntnOptn></Opn></Term>
      <IntrstRate><Fxd><Rate>{rate}</Rate><DayCntBsis><Cd>A004</Cd></DayCntBsis></Fxd></IntrstRate>
      <PrncplAmt><ValDtAmt Ccy="EUR">5000000</ValDtAmt></PrncplAmt>
    </RpTrad></LnData>
    <CollData><RpTrad><NetXpsrCollstnInd>false</NetXpsrCollstnInd><BsktIdr><NotAvlbl>NTAV</NotAvlbl></BsktIdr></RpTrad>
    </CollData>"""


def auth052(day, *names):
    reports = [f"<Rpt><New>{_repo(name, day, 2.5)}<LvlTp>TCTN</LvlTp></New></Rpt>" for name in names]
    return _document("auth.052.001.02", "SctiesFincgRptgTxRpt", reports)


def auth079(day, **rates):
    last = "<CtrctMod><ActnTp>MODI</ActnTp><Lvl>TCTN</Lvl></CtrctMod>"
    states = [f"<Stat>{_repo(name, day, rate)}{last}</Stat>" for name, rate in rates.items()]
    return _document("auth.079.001.02", "SctiesFincgRptgTxStatRpt", states)


def auth085(day, posted):
    state = f"""<Stat><RptgDtTm>{day}T20:00:00Z</RptgDtTm><EvtDt>{day}</EvtDt>
    <CtrPty><RptgCtrPty><LEI>{FIRM}</LEI></RptgCtrPty><OthrCtrPty><Lgl><LEI>{BANK}</LEI></Lgl></OthrCtrPty>
      <NttyRspnsblForRpt><LEI>{FIRM}</LEI></NttyRspnsblForRpt><RptSubmitgNtty><LEI>{FIRM}</LEI></RptSubmitgNtty></CtrPty>
    <CollPrtflId>HOUSE</CollPrtflId><PstdMrgnOrColl><InitlMrgnPstd Ccy="EUR">{posted}</InitlMrgnPstd></PstdMrgnOrColl>
    <CtrctMod><ActnTp>MARU</ActnTp></CtrctMod></Stat>"""
    return _document("auth.085.001.02", "SctiesFincgRptgMrgnDataTxStatRpt", [state])
