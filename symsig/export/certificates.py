"""The certificates of a document's results, and the appendix that says how to check them."""

from __future__ import annotations

import json
import os
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from symsig.errors import SymsigError, shown
from symsig.export.boxes import Box, Group, Line
from symsig.export.graphs import is_graph
from symsig.export.typesetting import Typesetter
from symsig.notation.blocks import Name, Table, Text, text
from symsig.proofs import Comparison, Verdict

_OURS = b"symsig-certificate"
"""It is in every certificate, and in the checker."""
_CHECKER = "checker.py"
_FILE = re.compile(r"checker\.py|[a-z]+-[0-9]+(-[-a-z0-9]+|-\{\*\})?\.json")


class Entry(NamedTuple):
    """A result of the paper, with its verdicts by the names of their files."""

    result: Text
    pattern: str
    verdicts: dict[str, Verdict]


def entries_of(results: Sequence[tuple[object, str]]) -> Iterator[Entry]:
    """For each object with its LaTeX, in the order of the paper. Theorems have LaTeX's numbers."""
    count, seen = Counter[str](), set[int]()
    for thing, tex in results:
        kinds = [x for x in ("proposition", "counterexample") if rf"\begin{{{x}}}" in tex]
        count.update({kind: tex.count(rf"\begin{{{kind}}}") for kind in kinds})
        if isinstance(thing, Verdict) and kinds:
            name, kind = f"{kinds[0]}-{count[kinds[0]]}.json", kinds[0]
            yield Entry(text(f"{kind.capitalize()} #", count[kind]), name, {name: thing})
        elif id(thing) not in seen and (found := _decided(thing)):
            seen.add(id(thing))
            kind = "comparison" if isinstance(thing, Comparison) else "diagram"
            count[kind] += 1
            stem = f"{kind}-{count[kind]}"
            named = {f"{stem}-{key}.json": verdict for key, verdict in found.items()}
            yield Entry(_title(thing, count[kind]), f"{stem}-*.json", named)


def _title(thing: object, number: int) -> Text:
    if is_graph(thing):
        return text("Diagram of the order #", str(thing.graph.get("order", number)))
    assert isinstance(thing, Comparison)
    table = next(x for x in thing._document_() if isinstance(x, Table))
    return text(
        "Comparison of # and #", *(x for x in table.header[-2].parts if isinstance(x, Name))
    )


def _decided(thing: object) -> dict[str, Verdict]:
    found: dict[str, object] = {}
    if isinstance(thing, Comparison):
        for (order, of), pair in thing.items():
            found |= {f"{of}-{order}-{way}": x for way, x in zip(("ab", "ba"), pair, strict=True)}
    elif is_graph(thing):
        found = {f"edge-{i}": x for i, (*_, x) in enumerate(thing.edges(data="verdict"), 1)}
    return {key: x for key, x in found.items() if isinstance(x, Verdict) and x.holds is not None}


def folder_at(given: str | os.PathLike[str]) -> Path:
    if not isinstance(given, str | os.PathLike) or not str(given):
        raise SymsigError(f"certificates must be the path of a folder, not {shown(given)}.")
    folder = Path(given)
    if folder.exists() and not folder.is_dir():
        raise SymsigError(f"The certificates need a folder, and {folder} is a file.")
    return folder


def write(entries: Sequence[Entry], folder: Path) -> None:
    """It replaces only certificates and the checker, and never a file of the author's."""
    files = {_CHECKER: (Path(__file__).parent.parent / _CHECKER).read_bytes()}
    for entry in entries:
        for name, verdict in entry.verdicts.items():
            files[name] = json.dumps(verdict.certificate).encode() + b"\n"
    try:
        for path in (folder / name for name in files):
            if path.exists() and _OURS not in path.read_bytes():
                raise SymsigError(f"{path} is not symsig's, so it is not replaced. Move it first.")
        folder.mkdir(parents=True, exist_ok=True)
        for name, content in files.items():
            (folder / name).write_bytes(content)
    except OSError as error:
        raise SymsigError(f"The certificates cannot be written: {error}") from error


def appendix(entries: Sequence[Entry], folder: Path, setter: Typesetter) -> Box:
    # Only the folder's own name is printed: the rest of its path means nothing to a reader.
    opening = text(
        "The folder “#” holds a certificate for each result below, and the program #, which "
        "verifies one. The program needs only Python's standard library, and shares no code with "
        "the prover. In that folder, run for example",
        folder.resolve().name,
        _CHECKER,
    )
    command = f"python {_CHECKER} {next(iter(entries[0].verdicts))}"
    closing = text(
        "It prints the claim that it has checked, with its hypotheses and anything that it takes "
        "on trust, and vouches for nothing else: compare that claim with the one given here. Its "
        "exit status is 0 for a valid proof, 1 for a valid refutation and 2 for a rejected file."
    )
    rows = [[x.result, text("#", x.pattern)] for x in entries]
    shown_command = (
        "\\nopagebreak\\begin{center}\\footnotesize\\ttfamily " + command + "\\end{center}"
    )
    return Group(
        [
            setter.result([opening]),
            Line(shown_command, 3.5, 20),
            setter.result([closing, Table([text("result"), text("certificate")], rows)]),
        ],
        lambda body, first, last: _FILE.sub(r"\\texttt{\g<0>}", body),
    )
