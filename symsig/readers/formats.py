"""Which format a file is in. A table is what is left when no other is recognised."""

from __future__ import annotations

import os
import re
from enum import Enum
from pathlib import Path
from typing import NamedTuple

from symsig.errors import SymsigError, shown
from symsig.readers.markup import parse_xml
from symsig.readers.text import as_path, read_text


class Format(Enum):
    OPEN_PSA = "an Open-PSA fault tree"
    GALILEO = "a Galileo fault tree"
    GML = "a GML network"
    GRAPHML = "a GraphML network"
    TABLE = "a table or a list"


TREES = (Format.OPEN_PSA, Format.GALILEO)
GRAPHS = (Format.GML, Format.GRAPHML)


class _Foreign(NamedTuple):
    """A format that is not read, and that might otherwise pass for a table."""

    what: str
    cure: str
    suffixes: str = ""
    mark: str = r"(?!)"
    """A pattern that its text has, and that a list of names has not."""
    root: str = ""
    """If it is XML, its first tag, and after a slash one that lies in it."""

    def refusal(self, place: Path | str) -> SymsigError:
        return SymsigError(f"{place} is {self.what}, which symsig does not read. {self.cure}")


_TO_TREE = "Convert the tree to Open-PSA XML or Galileo, or list its minimal cut sets as CSV."
_TO_GRAPH = "Save the network as GML, as GraphML, or as CSV with the header source,target."
_FOREIGN = (
    _Foreign(
        "a SAPHIRE file",
        _TO_TREE,
        ".ftl .ftc .ftd .bei .bed .mard .sra .jsinp",
        r"^\^EOS\b|^[\w .-]+,[\w ,.-]+=[ \t]*$|\A(?:\*.*\n)*[\w.-]+ +=[ \t]*$"
        r'|"saphiresolveinput"',
    ),
    _Foreign("a CAFTA or FTAP file", _TO_TREE, ".caf .cut .rr .ftp", r"^ENDTREE[ \t]*$|^\*XEQ\b"),
    _Foreign(
        "an OpenFTA file",
        _TO_TREE,
        ".fta .ped .mrp",
        r"\A.*\.ped[ \t]*\n\s*S[ \t]|^S NULL \d+[ \t]*$|\A\s*Minimal Cut Sets\s+=+\s+Tree\s*:",
    ),
    _Foreign(
        "in XFTA's S2ML+SBE language",
        _TO_TREE,
        ".sbe",
        r"^[ \t]*(?:gate|basic-event|flow|state)[ \t]+[\w.-]+[ \t]*=.*;",
    ),
    _Foreign("an XFTA script", "Give the model that it loads.", root="xfta"),
    _Foreign(
        "a report from SCRAM", "Give the model that it was made from.", root="report/information"
    ),
    _Foreign(
        "in SNDlib's own format",
        _TO_GRAPH,
        mark=r"\A\s*\?SNDlib\b|^(?:NODES|LINKS)[ \t]*\([ \t]*$",
        root="network/networkStructure",
    ),
    _Foreign("a GEXF file", _TO_GRAPH, ".gexf", root="gexf"),
    _Foreign(
        "a Graphviz file",
        _TO_GRAPH,
        ".dot .gv",
        r"^[ \t]*(?:strict[ \t]+)?(?:di)?graph(?:[ \t]+(?:\w+|\".*\"))?\s*\{(?s:.*?)-[->]",
    ),
    _Foreign("a Pajek file", _TO_GRAPH, ".paj", r"(?i:^\*vertices[ \t]+\d)"),
    _Foreign("a DIMACS file", _TO_GRAPH, mark=r"^p (?:edge|col|sp|max|min|cnf) +\d+ +\d+[ \t]*$"),
    _Foreign("a Matrix Market file", _TO_GRAPH, ".mtx", r"\A%%MatrixMarket"),
    _Foreign(
        "JSON",
        "Save a tree as Open-PSA XML or Galileo, a network as GML or GraphML, and sets as CSV.",
        mark=r"\A[\s\[]*\{\s*\"[^\"\n]*\"\s*:|\A\s*\[\s*\[",
    ),
)

_WORD = r'(?:"[^"\n]*"|[^\s",;]+)'
_GALILEO = re.compile(
    rf"(?im)(?:^|;|\*/)[ \t]*toplevel(?:\s+|(?=\")){_WORD}\s*;"
    rf"|^[ \t]*{_WORD}[ \t]+(?:lambda|prob)[ \t]*=.*;"
    r'|^[ \t]*"[^"\n]*"[ \t]+(?:and|or|\d+of\d+)[ \t]+".*;'
)
_GML = re.compile(r'(?m)^[ \t]*(?:\w+[ \t]+(?:"[^"\n]*"|[\d.]+)[ \t]+)*graph\s*(?:#.*\n\s*)?\[')
_GATE = re.compile(
    r"(?m)^[ \t]*[\w./-]+"
    r"(?:[ \t]+(?:AND|OR|NAND|NOR|\d+/\d+)(?:[ \t]+(?!AND\b|OR\b)[\w./-]+){2,}[ \t;]*$"
    r"| *:?= *[\w(~@/-].*(?:[&|*+(]|\b(?i:and|or)\b).*)"
)
"""A gate with its inputs, or an equation."""
_FIRST_TAG = re.compile(r"(?s)(?:\s|<\?.*?\?>|<!--.*?-->)*+<([\w:.-]+)")
_BY_ROOT = {"opsa-mef": Format.OPEN_PSA, "open-psa": Format.OPEN_PSA, "graphml": Format.GRAPHML}
_BY_SUFFIX = {
    ".xml": Format.OPEN_PSA,
    ".graphml": Format.GRAPHML,
    ".gml": Format.GML,
    ".dft": Format.GALILEO,
}


class Source(NamedTuple):
    file: Path
    text: str
    format: Format

    def expect(self, wanted: str, *formats: Format) -> None:
        """Refuse a file that another reader is for."""
        if self.format in formats:
            return
        if self.format == Format.TABLE:
            refuse_by_suffix(self.file)
            raise SymsigError(
                f"{self.file} is not {wanted}: it is neither XML nor has Galileo's line "
                "'toplevel \"name\";'. For a list of cut sets, use read_sets."
            )
        reader = "read_fault_tree" if self.format in TREES else "read_network"
        raise SymsigError(f"{self.file} is {self.format.value}, not {wanted}. Use {reader}.")


def opened(path: object) -> Source:
    """A file's text and its format. One in a format that is known and not read is refused."""
    file = as_path(path)
    try:
        text = read_text(file)
    except SymsigError:
        if os.path.isfile(file):
            refuse_by_suffix(file)
        raise
    return Source(file, text, _format(text, file))


def refuse_by_suffix(file: Path) -> None:
    """For a file whose contents tell nothing."""
    for foreign in _FOREIGN:
        if file.suffix.lower() in foreign.suffixes.split():
            raise foreign.refusal(f"{file}, to judge by its name,")


def _format(text: str, file: Path) -> Format:
    if text.lstrip().startswith("<"):
        return _xml_format(text, file)
    if _GALILEO.search(text):
        return Format.GALILEO
    if (gml := _GML.search(text)) and "{" not in re.sub('"[^"]*"|#.*', "", text[: gml.start()]):
        return Format.GML
    for foreign in _FOREIGN:
        if re.search(foreign.mark, text, re.MULTILINE):
            raise foreign.refusal(file)
    if file.suffix.lower() in _BY_SUFFIX:
        return _BY_SUFFIX[file.suffix.lower()]
    if gate := _GATE.search(text):
        refuse_by_suffix(file)
        line = text.count("\n", 0, gate.start()) + 1
        raise SymsigError(
            f"{file}, line {line}: {shown(gate[0].strip())} looks like a gate or an equation, in "
            f"a format that symsig does not read. {_TO_TREE} If it is one name, put it in quotes."
        )
    return Format.TABLE


def _xml_format(text: str, file: Path) -> Format:
    # Looking at the first tag spares a large file from being parsed twice.
    if (first := _FIRST_TAG.match(text)) and first[1] in _BY_ROOT:
        return _BY_ROOT[first[1]]
    root = parse_xml(text, file)
    if root.tag in _BY_ROOT:
        return _BY_ROOT[root.tag]
    for foreign in _FOREIGN:
        tag, _, child = foreign.root.partition("/")
        if tag == root.tag and (not child or any(x.tag == child for x in root.children)):
            raise foreign.refusal(file)
    raise root.error(
        f"this XML begins with <{root.tag}>. symsig reads Open-PSA, which begins with <opsa-mef> "
        "or <open-psa>, and GraphML, which begins with <graphml>."
    )
