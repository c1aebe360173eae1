"""Boolean text, such as ``a & (b | c)``. It is read without recursion, and never evaluated."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from typing import NoReturn

from symsig.errors import SymsigError
from symsig.guards.limits import require
from symsig.kernel.circuit import Builder
from symsig.systems.labels import component

_TOKEN = re.compile(r"""'(?:[^'\\\n]|\\.)*+'|"(?:[^"\\\n]|\\.)*+"|[\w\u0300-\u036f]+|&&|\|\||\S""")
_FUNCTIONS = ("And", "Or", "Not", "AtLeast")
_ADVICE = {
    **dict.fromkeys(("and", "*", "&&", "∧"), "Write & for 'and', as in a & b."),
    **dict.fromkeys(("or", "+", "||", "∨"), "Write | for 'or', as in a | b."),
    **dict.fromkeys(("not", "!", "¬"), "Write ~ for 'not', as in ~a."),
    **dict.fromkeys(("-", ".", "%"), "Put a name with such characters in quotes, as in 'pump-1'."),
    **dict.fromkeys("'\"", "The quotation is not closed."),
    **dict.fromkeys("[]{}", "Use round brackets."),
}


@dataclass
class _Group:
    """An open bracket: finished arguments, then an OR of ANDs in the making."""

    function: str = ""
    at: int = 0
    k: int | None = None
    arguments: list[int] = field(default_factory=list)
    alternatives: list[int] = field(default_factory=list)
    factors: list[int] = field(default_factory=list)
    negated: bool = False


class _Parser:
    def __init__(self, source: str, builder: Builder) -> None:
        self.source, self.builder = source, builder
        self.tokens = [(m[0], m.start()) for m in _TOKEN.finditer(source)][::-1]
        self.groups = [_Group()]

    def fail(self, at: int, problem: str) -> NoReturn:
        near = self.source[max(0, at - 20) : at + 20]
        raise SymsigError(f"Cannot read the system at character {at + 1} of {near!r}. {problem}")

    def unexpected(self, token: str, at: int, wanted: str) -> NoReturn:
        found = repr(token[:40]) if token else "the end of the text"
        self.fail(at, _ADVICE.get(token.lower(), f"Expected {wanted}, but found {found}."))

    def take(self) -> tuple[str, int]:
        return self.tokens.pop() if self.tokens else ("", len(self.source))

    def push(self, node: int) -> None:
        group = self.groups[-1]
        group.factors.append(self.builder.negate(node) if group.negated else node)
        group.negated = False

    def operand(self) -> None:
        """Read up to and including the next name or constant."""
        while True:
            token, at = self.take()
            if token == "~":
                self.groups[-1].negated ^= True
            elif token == "(":
                self.groups.append(_Group(at=at))
            elif token.isidentifier() and self.tokens and self.tokens[-1][0] == "(":
                self.call(token, at)
            else:
                return self.push(self.leaf(token, at))

    def call(self, name: str, at: int) -> None:
        function = next((f for f in _FUNCTIONS if f.lower() == name.lower()), None)
        if function is None:
            self.fail(at, f"{name!r} is not one of {', '.join(_FUNCTIONS)}. Is & or | missing?")
        group = _Group(function, self.take()[1])
        if function == "AtLeast":
            (k, at), (comma, _) = self.take(), self.take()
            if not re.fullmatch("[0-9]{1,9}", k) or comma != ",":
                self.fail(at, "AtLeast begins with a number, as in AtLeast(2, a, b, c).")
            group.k = int(k)
        self.groups.append(group)

    def leaf(self, token: str, at: int) -> int:
        if token.lower() in ("true", "false"):
            return Builder.TRUE if token.lower() == "true" else Builder.FALSE
        label: str | int = token
        if len(token) > 1 and token[0] in "'\"":
            try:
                label = _unquoted(token)
            except UnicodeError:
                self.fail(at, "The quoted name has a bad escape.")
        elif re.fullmatch("[0-9]{1,18}", token):
            label = int(token)
        elif not token.isidentifier() or token.lower() in _ADVICE:
            self.unexpected(token, at, "a component")
        node = self.builder.variable(component(label))
        require("components", len(self.builder.variables), "The system has {} components or more")
        return node

    def close_argument(self) -> _Group:
        group = self.groups[-1]
        alternatives = [*group.alternatives, self.builder.all_of(group.factors)]
        group.arguments.append(self.builder.any_of(alternatives))
        group.alternatives, group.factors = [], []
        return group

    def close_group(self) -> None:
        group = self.close_argument()
        self.groups.pop()
        inputs = group.arguments
        if group.function == "Not" and len(inputs) > 1:
            self.fail(group.at, "Not takes one argument.")
        if group.k is not None and not 1 <= group.k <= len(inputs):
            self.fail(group.at, f"In AtLeast, k must be from 1 to {len(inputs)}, not {group.k}.")
        node = self.builder.at_least(
            group.k or (1 if group.function == "Or" else len(inputs)), inputs
        )
        self.push(self.builder.negate(node) if group.function == "Not" else node)

    def parse(self) -> int:
        while True:
            self.operand()
            token, at = self.take()
            while token == ")":
                if len(self.groups) == 1:
                    self.fail(at, "This bracket was never opened.")
                self.close_group()
                token, at = self.take()
            group = self.groups[-1]
            if token == "|":
                group.alternatives.append(self.builder.all_of(group.factors))
                group.factors = []
            elif token == "," and group.function:
                self.close_argument()
            elif token == "" and len(self.groups) == 1:
                return self.close_argument().arguments[0]
            elif token == "":
                self.fail(group.at, "This bracket is never closed.")
            elif token != "&":
                self.unexpected(token, at, "& or | (a name with spaces needs quotes)")


def _unquoted(token: str) -> str:
    """Undo the escapes that ``repr`` writes; any other backslash stands for itself."""
    return re.sub(
        r"\\(?:[\\'\"nrt]|x[0-9a-f]{2}|u[0-9a-f]{4}|U[0-9a-f]{8})",
        lambda escape: escape[0].encode().decode("unicode_escape"),
        token[1:-1],
    )


def parse(source: str, builder: Builder) -> int:
    """The builder's node for ``source``."""
    return _Parser(source, builder).parse()
