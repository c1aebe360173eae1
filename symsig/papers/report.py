"""The audit of all five papers, as a table, in detail and as data."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TypedDict

from symsig._pickles import lasting
from symsig.errors import choose
from symsig.notation.blocks import Block, Items, Table, Text, series_of, text
from symsig.notation.displayed import Displayed
from symsig.notation.plain import plain
from symsig.papers import balakrishnan, cut_sets, hollander, kochar, pseudo_signatures
from symsig.papers.claims import Paper

# Pickles of release 0.1.0 look for Finding in this module.
from symsig.papers.findings import Finding, FindingData, examined

PAPERS: dict[str, Paper] = {
    module.PAPER.key: module.PAPER
    for module in (kochar, hollander, balakrishnan, cut_sets, pseudo_signatures)
}
_TALLIES = {
    "confirmed": "# confirmed",
    "confirmed up to an order": "# confirmed up to an order",
    "confirmed on instances": "# confirmed on instances",
    "misprint": "# misprinted",
    "loose wording": "# loosely worded",
    "refuted": "# refuted",
    "undecided": "# undecided",
}
_KEY = (
    "Confirmed means proved in full; instances and readings are stated in each paper's details.",
    "Up to an order means for every coherent or mixed system of each order up to that one; and, "
    "where a number of systems follows, for any that many or fewer at once.",
    "Refuted means a mathematical error; a misprint or loose wording is not one.",
    "In our copy means that we read a scan, which may be at fault.",
    "A row that is read otherwise is a second sense of the same words, and is not counted.",
)
_SCOPE = "We test statements, not the papers' proofs of them. Also not audited:"
_OUTDATED = (
    "This audit was saved by release 0.1.0, which counted misprints as refutations and stated "
    "fewer readings. Run it again for the present outcomes."
)


class PaperData(TypedDict):
    key: str
    citation: str
    not_audited: str
    left_out: list[str]
    claims: list[FindingData]


class AuditData(TypedDict):
    papers: list[PaperData]


def _left_out(key: str) -> list[Text]:
    return [text(item) for item in PAPERS[key].left_out]


def _listed(lines: Sequence[Text]) -> Items:
    return Items([[text("#.", line)] for line in lines])


@lasting
@dataclass(frozen=True, repr=False)
class Audit(Displayed):
    """The result of ``audit``."""

    _findings: tuple[tuple[str, tuple[Finding, ...]], ...]
    _detailed: bool
    _outdated: bool = True
    """Pickles of release 0.1.0 lack this field."""

    @property
    def data(self) -> AuditData:
        return {
            "papers": [
                {
                    "key": key,
                    "citation": PAPERS[key].citation,
                    "not_audited": "; ".join(map(plain, _left_out(key))),
                    "left_out": list(map(plain, _left_out(key))),
                    "claims": [finding.data() for finding in findings],
                }
                for key, findings in self._findings
            ]
        }

    def _total(self) -> Text:
        counts = Counter(finding.kind for _, own in self._findings for finding in own)
        parts = (text(words, counts[kind]) for kind, words in _TALLIES.items() if counts[kind])
        return text("Of # claims: #.", counts.total(), series_of(parts))

    def _rows(self) -> Iterator[list[Text]]:
        for key, findings in self._findings:
            for finding in findings:
                yield [text("#", key), text("#", finding.place), text(finding.label)]
                for other in finding.other_readings:
                    yield [text("#", key), text("... read otherwise"), text(other.label)]

    def _document_(self) -> Sequence[Block]:
        caveat = [text(_OUTDATED)] * self._outdated
        if self._detailed:
            ((key, findings),) = self._findings
            return [
                text("#.", PAPERS[key].citation),
                self._total(),
                *caveat,
                Items([finding.blocks() for finding in findings]),
                text(_SCOPE),
                _listed(_left_out(key)),
            ]
        keys = [key for key, _ in self._findings]
        return [
            Table([text("paper"), text("claim"), text("outcome")], list(self._rows())),
            self._total(),
            *(caveat or map(text, _KEY)),
            _listed([text("#: #", key, PAPERS[key].citation) for key in keys]),
            text(_SCOPE),
            Items([[text("#:", key), _listed(_left_out(key))] for key in keys]),
        ]


def audit(paper: str | None = None) -> Audit:
    """Derive the papers' claims afresh, and report what becomes of each.

    A claim is confirmed when it is proved in full generality; confirmed up to an order when it is
    proved for every system of each order up to that; and confirmed on instances when it holds on
    those that are stated. One that fails as printed has a witness and a corrected statement, and
    is marked as a misprint, loose wording or a mathematical error. Words that can be taken in two
    senses are tested in both, and whatever is not tested is listed.

    Parameters
    ----------
    paper
        ``"kochar"``, ``"hollander"``, ``"balakrishnan"``, ``"cut-sets"`` or
        ``"pseudo-signatures"``, for the details of one. The default is a table of all five.

    Returns
    -------
    Audit
        It prints as text and through ``sympy.latex``. ``data`` is a JSON-ready dict with all
        the details.

    Examples
    --------
    >>> from symsig.papers import audit
    >>> claims = audit("pseudo-signatures").data["papers"][0]["claims"]
    >>> [(claim["place"], claim["label"]) for claim in claims[5:8]]
    [('Result 2', 'refuted'), ('Result 3', 'confirmed'), ('Result 4', 'misprint')]
    """
    chosen = list(PAPERS.values()) if paper is None else [PAPERS[choose(paper, PAPERS, "paper")]]
    findings = tuple((x.key, tuple(map(examined, x.claims))) for x in chosen)
    return Audit(findings, paper is not None, _outdated=False)
