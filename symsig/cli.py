"""The ``symsig`` command."""

from __future__ import annotations

import argparse
import json
import os
import sys
from collections.abc import Sequence
from pathlib import Path

import sympy as sp

import symsig as ss
from symsig import checker
from symsig.proofs.orders import ORDERS
from symsig.systems.mixtures import as_design, as_signature

_STATUS = {True: 0, False: 1, None: 3}
_BAD_INPUT = 2
_SYSTEM = "Boolean text such as 'x1 & (x2 | x3)', or a signature such as 0,2/3,1/3"


def _describe(arguments: argparse.Namespace) -> int:
    design = as_design(arguments.system)
    print(repr(design))
    print("signature:", as_signature(design))
    print("h(p) =", design.reliability(sp.Symbol("p")))
    return 0


def _compare(arguments: argparse.Namespace) -> int:
    print(ss.compare(arguments.a, arguments.b))
    return 0


def _prove(arguments: argparse.Namespace) -> int:
    verdict = ss.prove_order(arguments.a, arguments.b, arguments.order, arguments.of)
    if arguments.certificate:
        Path(arguments.certificate).write_text(json.dumps(verdict.certificate) + "\n")
    print(verdict)
    return _STATUS[verdict.holds]


def _check(arguments: argparse.Namespace) -> int:
    return checker.main([arguments.file])


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="symsig",
        description="Exact signatures and checkable ordering proofs for coherent systems.",
        epilog="Exit status: 0 proved or done, 1 refuted, 2 bad input, 3 undecided.",
    )
    parser.add_argument("--version", action="version", version=f"symsig {ss.__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    describe = commands.add_parser("describe", help="show a system's signature and h(p)")
    describe.add_argument("system", help=_SYSTEM)
    compare = commands.add_parser("compare", help="decide every order between two systems")
    prove = commands.add_parser("prove", help="prove or refute that A is below B")
    for command in (compare, prove):
        command.add_argument("a", metavar="A", help=_SYSTEM)
        command.add_argument("b", metavar="B", help="likewise")
    prove.add_argument("--order", default="st", help=", ".join(ORDERS["lifetime"]))
    prove.add_argument("--of", default="lifetime", help=", ".join(ORDERS))
    prove.add_argument("--certificate", metavar="FILE", help="save the certificate as JSON")
    check = commands.add_parser("check", help="verify a saved certificate")
    check.add_argument("file")
    for command, run in (
        (describe, _describe),
        (compare, _compare),
        (prove, _prove),
        (check, _check),
    ):
        command.set_defaults(run=run)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command and return its exit status."""
    arguments = _parser().parse_args(argv)
    try:
        return int(arguments.run(arguments))
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except (ss.SymsigError, OSError) as error:
        print(f"symsig: {error}", file=sys.stderr)
        return _BAD_INPUT
    except KeyboardInterrupt:
        print("symsig: interrupted", file=sys.stderr)
        return 130
