"""Votes in the notation of a paper: AtLeast(2, a, b, c) is the indicator of a + b + c >= 2."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import TypeAlias

import sympy as sp

from symsig.notation.blocks import Math, Name, joined, math

_Part: TypeAlias = str | Name | sp.Basic

_VOTE = "AtLeast("
_LISTED = 6
"""A longer run of numbered components has dots for its middle."""


def indicator(k: Math, inputs: list[Math]) -> Math:
    if len(inputs) > _LISTED and all(map(_follows, pairwise(inputs))):
        inputs = [inputs[0], math("⋯"), inputs[-1]]
    return math("1<{# >= #}>", joined(" + ", inputs), k)


def _follows(pair: tuple[Math, Math]) -> bool:
    """Such as x3 and x4."""
    names = (x.parts[0].name if isinstance(x.parts[0], sp.Symbol) else "" for x in pair)
    a, b = (re.fullmatch(r"(\D*)([1-9][0-9]{0,8})", name) for name in names)
    alone = all(len(x.parts) == 1 for x in pair)
    return bool(alone and a and b and a[1] == b[1] and int(a[2]) + 1 == int(b[2]))


def with_indicators(formula: Math) -> Math:
    if not any(isinstance(part, str) and _VOTE in part for part in formula.parts):
        return formula
    tokens: list[_Part] = []
    for part in formula.parts:
        split = re.split(r"(AtLeast\(|[()]|, )", part) if isinstance(part, str) else [part]
        tokens += [token for token in split if token != ""]
    return joined(", ", (argument for argument, _ in _arguments(iter(tokens))))


def _arguments(tokens: Iterator[_Part]) -> Iterator[tuple[Math, bool]]:
    """What lies between the commas up to a closing bracket, and whether each has a connective."""
    parts: list[_Part] = []
    compound = False
    for token in tokens:
        if token == ")":
            break
        if token == ", ":
            yield Math(tuple(parts)), compound
            parts, compound = [], False
        elif token == "(":
            parts += math("(#)", joined(", ", (x for x, _ in _arguments(tokens)))).parts
        elif token == _VOTE:
            k, *inputs = (math("(#)", x) if loose else x for x, loose in _arguments(tokens))
            parts += indicator(k, inputs).parts
        else:
            parts.append(token)
            compound |= token in (" & ", " | ")
    yield Math(tuple(parts)), compound
