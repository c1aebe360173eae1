"""The ``symsig`` command."""

from __future__ import annotations

import argparse
import io
import json
import os
import re
import sys
import textwrap
from collections.abc import Callable, Sequence
from pathlib import Path

import sympy as sp

import symsig as ss
from symsig import checker
from symsig.errors import shown
from symsig.export.description import Description
from symsig.export.records import Catalogue, comparison_data, verdict_data
from symsig.notation.blocks import text
from symsig.notation.displayed import Displayed
from symsig.notation.plain import plain
from symsig.proofs.orders import OFFERED, ORDERS
from symsig.readers.files import read_system
from symsig.systems.mixtures import SystemLike, as_design

_STATUS = {True: 0, False: 1, None: 3}
_BAD_INPUT = 2
_SYSTEM = "Boolean text such as 'x1 & (x2 | x3)', a signature such as 0,2/3,1/3, or a file"
_FILE_OPTIONS = ("terminals", "fails", "directed", "top", "kind")

_STANDARD = {
    "bridge": "(x1 | x2) & (x4 | x5) & (x1 | x3 | x5) & (x2 | x3 | x4)",
    "series": "x1 & x2 & x3",
    "parallel": "x1 | x2 | x3",
    "koutofn": "AtLeast(2, x1, x2, x3)",
    "consecutive": "(x1 | x2) & (x2 | x3) & (x3 | x4)",
}
"""Examples as Boolean text, by the letters of the library's names for systems."""
_WORD = re.compile(r"[\s(]*(?:ss\.|symsig\.)?(?P<word>[\w./\\-]+) *(?P<call>\([^&|]*\))?[\s)]*")
_VARIABLE = re.compile(r"\w[\d_]*|[\d./eE-]+")
"""Such as a or x1, or a signature of one entry: these are meant as they are read."""

_FORMATS = """Fault trees are Open-PSA XML or Galileo (.dft). Networks are GML, GraphML or
CSV edge lists. A list or a table may hold cut sets or path sets."""
_EXIT = "Exit status: 0 proved or done, 1 refuted, 2 bad input, 3 undecided."
_EXAMPLES = {
    "describe": (
        '"valve & (pump1 | pump2)" --p 0.99',
        "cooling.dft --at 1000",
        "ring.gml --terminals Bern,2 --fails both",
        "bridge.txt --cuts --format json",
    ),
    "compare": ('"x1 & (x2 | x3)" "x1 | (x2 & x3)"', "0,1/2,1/2,0 0,2/3,1/3 --format latex"),
    "prove": (
        '"x1 & (x2 | x3 | x4)" 0,2/3,1/3 --order hr --certificate proof.json',
        "1/3,2/3,0 0,2/3,1/3 --order lr --of signature",
    ),
    "check": ("proof.json",),
    "audit": ("kochar",),
    "catalogue": ("4 --format csv",),
}
_WIDTH = 79


def _files(source: str) -> list[str]:
    """The files that an argument names, if it names any: one, or several joined by +."""
    for names in ([source], source.split("+")):
        if all(os.path.exists(name) for name in names):
            return names
    if re.fullmatch(r"[^&|'\"]*\.[A-Za-z]{2,7}", source):
        missing = next(name for name in source.split("+") if not os.path.exists(name))
        raise ss.SymsigError(f"There is no file {missing}.")
    return []


def _written(source: str) -> ss.System | ss.Signature:
    """The system that an argument spells out, with advice if a name, file or call seems meant."""
    match = _WORD.fullmatch(source)
    if match is None:
        return as_design(source)
    word, advice = match["word"], ""
    if example := _STANDARD.get(re.sub("[^a-z]", "", word.lower())):
        advice = f'The command knows no system by name: write it out, as in "{example}".'
    try:
        design = as_design(source)
    except ss.SymsigError:
        if advice:
            raise ss.SymsigError(f"Cannot read {shown(source)}. {advice}") from None
        if re.search(r"[/\\]", word) and not _VARIABLE.fullmatch(word):
            raise ss.SymsigError(f"There is no file {source}.") from None
        raise
    if not match["call"] and not _VARIABLE.fullmatch(word):
        advice = advice or f"If that is meant, write \"'{word}'\"."
        print(
            f"symsig: warning: there is no file {word}, so it is read as one component. {advice}",
            file=sys.stderr,
        )
    return design


def _designs(arguments: argparse.Namespace, *sources: str) -> list[SystemLike]:
    """An option for files applies to each that it suits; given twice, to A and then to B."""
    files = [_files(source) for source in sources]
    given = {name: values for name in _FILE_OPTIONS if (values := getattr(arguments, name))}
    if given and not any(files):
        raise ss.SymsigError("The options for files need a file, and no system here is one.")
    if any(len(values) > len(sources) for values in given.values()):
        raise ss.SymsigError("Give an option for files once, or once for each system.")
    designs: list[SystemLike] = []
    for i, (source, paths) in enumerate(zip(sources, files, strict=True)):
        options = {name: values[i % len(values)] for name, values in given.items()}
        alone = sum(map(bool, files)) == 1
        designs.append(read_system(*paths, **options, strict=alone) if paths else _written(source))
    return designs


def _show(arguments: argparse.Namespace, result: Displayed, data: Callable[[], object]) -> None:
    if arguments.standalone:
        print(ss.latex_document(result))
    elif arguments.format == "json":
        print(json.dumps(data()))
    else:
        print(sp.latex(result) if arguments.format == "latex" else result)


def _describe(arguments: argparse.Namespace) -> int:
    first, *more = arguments.system
    if more and not all(map(os.path.exists, arguments.system)):
        raise ss.SymsigError("Put Boolean text in quotes; several arguments must all be files.")
    (design,) = _designs(arguments, "+".join([first, *more]))
    description = Description(design, arguments.at, arguments.p)
    _show(arguments, description, lambda: description.data)
    if arguments.format == "text" and "too long to print" in " ".join(str(description).split()):
        print("With --format json, the signatures and h(p) are given in full.")
    return 0


def _compare(arguments: argparse.Namespace) -> int:
    table = ss.compare(*_designs(arguments, arguments.a, arguments.b))
    _show(arguments, table, lambda: comparison_data(table))
    return 0


def _prove(arguments: argparse.Namespace) -> int:
    a, b = _designs(arguments, arguments.a, arguments.b)
    target = arguments.certificate
    inputs = _files(arguments.a) + _files(arguments.b)
    if target and os.path.exists(target) and any(os.path.samefile(target, x) for x in inputs):
        raise ss.SymsigError(f"The certificate would overwrite the input {target}.")
    verdict = ss.prove_order(a, b, arguments.order, arguments.of)
    _show(arguments, verdict, lambda: verdict_data(verdict))
    if target:
        Path(target).write_text(json.dumps(verdict.certificate) + "\n", encoding="utf-8")
    return _STATUS[verdict.holds]


def _check(arguments: argparse.Namespace) -> int:
    return checker.main([arguments.file])


def _audit(arguments: argparse.Namespace) -> int:
    from symsig.papers import audit

    result = audit(arguments.paper)
    _show(arguments, result, lambda: result.data)
    return 0


def _catalogue(arguments: argparse.Namespace) -> int:
    catalogue = Catalogue(arguments.order)
    if arguments.format == "csv":
        print(catalogue.csv(), end="")
    else:
        _show(arguments, catalogue, lambda: catalogue.data)
    return 0


def _add_file_options(command: argparse.ArgumentParser) -> None:
    group = command.add_argument_group("files", _FORMATS)
    for flag, metavar, meaning in (
        ("--terminals", "A,B", "a network's terminals; the default is all nodes"),
        ("--fails", "WHAT", "what fails in a network: edges (the default), nodes or both"),
        ("--top", "GATE", "a fault tree's top event"),
    ):
        group.add_argument(flag, action="append", metavar=metavar, help=meaning)
    for flag, option, value, meaning in (
        ("--directed", "directed", True, "every link of a network is one-way"),
        ("--undirected", "directed", False, "every link of a network is two-way"),
        ("--cuts", "kind", "cuts", "the rows of a list are cut sets"),
        ("--paths", "kind", "paths", "the rows of a list are path sets"),
    ):
        group.add_argument(flag, action="append_const", dest=option, const=value, help=meaning)


def _examples(*commands: str, each: int | None = None) -> str:
    lines = (f"  symsig {name} {rest}" for name in commands for rest in _EXAMPLES[name][:each])
    return "\n".join(["examples:", *lines])


def _orders() -> str:
    lines = ["orders (A is below B when this holds; T_a and T_b are their lifetimes):"]
    for name in OFFERED["lifetime"]:
        order = ORDERS[name]
        words = f"{order.title}: {plain(text(order.meaning))}"
        words += ", with exponential components" * (order.law == "exponential")
        lines += textwrap.wrap(
            words, _WIDTH, initial_indent=f"  {name:<11}", subsequent_indent=" " * 13
        )
    others = "; ".join(
        f"--of {of} takes {', '.join(names)}" for of, names in OFFERED.items() if of != "lifetime"
    )
    notes = f"Components are independent and have one law. {others}."
    return "\n".join([*lines, "", *textwrap.wrap(notes, _WIDTH)])


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="symsig",
        description="Exact signatures and checkable ordering proofs for coherent systems.",
        epilog="\n\n".join([_examples(*_EXAMPLES, each=1), _orders(), _EXIT]),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action="version", version=f"symsig {ss.__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    def command(run: Callable[..., int], purpose: str, *formats: str) -> argparse.ArgumentParser:
        name = run.__name__[1:]
        own = commands.add_parser(
            name,
            help=purpose,
            description=purpose,
            epilog="\n\n".join(
                [_examples(name), *[_orders()] * (run in (_compare, _prove)), _EXIT]
            ),
            formatter_class=argparse.RawDescriptionHelpFormatter,
        )
        own.set_defaults(run=run, standalone=False, format="text")
        if formats:
            own.add_argument("--format", choices=formats, help="all but text are UTF-8")
            own.add_argument("--standalone", action="store_true", help="a whole LaTeX document")
        return own

    usual = ("text", "latex", "json")
    describe = command(_describe, "show a system's cuts, signature and h(p)", *usual)
    describe.add_argument("system", nargs="+", metavar="SYSTEM", help=_SYSTEM)
    describe.add_argument("--at", metavar="TIME", help="the mission time for a tree's top event")
    describe.add_argument("--p", metavar="VALUE", help="the reliability of every component")
    compare = command(_compare, "decide every order between two systems", *usual)
    prove = command(_prove, "prove or refute that A is below B", *usual)
    for pair in (compare, prove):
        pair.add_argument("a", metavar="A", help=_SYSTEM)
        pair.add_argument("b", metavar="B", help="likewise")
    prove.add_argument("--order", default="st", help="one of those below; the default is st")
    prove.add_argument("--of", default="lifetime", help=f"what is compared: {', '.join(OFFERED)}")
    prove.add_argument("--certificate", metavar="FILE", help="save the certificate as JSON")
    for reader in (describe, compare, prove):
        _add_file_options(reader)
    command(_check, "verify a saved certificate").add_argument("file", metavar="FILE")
    audit = command(_audit, "re-derive the claims of five papers", *usual)
    audit.add_argument("paper", nargs="?", metavar="PAPER", help="show the details of one")
    catalogue = command(_catalogue, "list every coherent system of an order", *usual, "csv")
    catalogue.add_argument("order", type=int, metavar="N", help="from 1 to 6")
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command and return its exit status."""
    parser = _parser()
    arguments = parser.parse_args(argv)
    if arguments.standalone and arguments.format != "latex":
        parser.error("--standalone goes with --format latex")
    if isinstance(sys.stdout, io.TextIOWrapper):
        # Text is for the terminal. The other formats are for files, and those are UTF-8 everywhere.
        encoding = None if arguments.format == "text" else "utf-8"
        sys.stdout.reconfigure(encoding=encoding, errors="backslashreplace")
    digits = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(0)  # Exact counts can be longer than Python likes to print.
    try:
        status = int(arguments.run(arguments))
        sys.stdout.flush()
        return status
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except KeyboardInterrupt:
        print("symsig: interrupted", file=sys.stderr)
        return 130
    except Exception as error:  # Left to Python, it would exit with 1, which means refuted.
        known = isinstance(error, ss.SymsigError | OSError)
        print(
            f"symsig: {error}" if known else f"symsig: internal error: {error!r}", file=sys.stderr
        )
        return 3 if isinstance(error, ss.UndecidedError) else _BAD_INPUT
    finally:
        sys.set_int_max_str_digits(digits)
