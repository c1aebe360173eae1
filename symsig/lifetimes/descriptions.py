"""A lifetime in words."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from dataclasses import dataclass

import sympy as sp

from symsig.lifetimes.laws import TIME, ComponentLaw, time_symbol
from symsig.lifetimes.origins import Assembled, Fixed, Origin, SciPyLaw, Standby, Used
from symsig.lifetimes.powers import substituted
from symsig.notation.blocks import Name, Text, series_of, text

_LISTED = 12
"""Past this many laws, they are counted and not listed."""


def _outline(system: Assembled) -> Text:
    count = len(system.model.members)
    name = text("a system") if system.name is None else text("the system #", Name(system.name))
    noun = "component" if count == 1 else "components"
    if system.copula is None:
        return text(f"# of {count} {'independent ' * (count > 1)}{noun}", name)
    return text(f"# of {count} {noun} joined by #", name, system.copula.description())


@dataclass(frozen=True)
class Describer:
    outline: Callable[[Assembled], Text] = _outline
    """A system without its laws, as a phrase that ends with its components."""
    time: sp.Symbol | None = None

    def __call__(self, origin: Origin) -> Text:
        """A noun phrase, such as "a unit with survival function exp(-t)"."""
        match origin:
            case ComponentLaw():
                return text("a unit with survival function #", self._formula(origin))
            case Fixed(probability):
                return text("a unit that works with the fixed probability $#$", probability)
            case SciPyLaw():
                return text("a unit with SciPy's law #", Name(origin.description))
            case Assembled():
                return self._system(origin)
            case Used(new, age, all_working):
                given = "every component works" if all_working else "it works"
                return text(
                    f"#, from the age $#$ on, given that {given} then", self._part(new), age
                )
        assert isinstance(origin, Standby)
        if len(set(origin.spares)) == 1:
            count = len(origin.spares)
            return text(f"cold standby of {count} in turn, each #", self._part(origin.spares[0]))
        return text("cold standby of #", series_of(map(self._part, origin.spares), "and then"))

    def _part(self, origin: Origin) -> Text:
        is_node = isinstance(origin, Assembled | Used | Standby)
        return text("(#)", self(origin)) if is_node else self(origin)

    def _formula(self, law: ComponentLaw) -> Text:
        t = time_symbol([law.survival, law.first, law.end]) if self.time is None else self.time
        words = text("$#$", substituted(law.survival, {TIME: t}))
        if law.end != sp.oo:
            return text("# from $#$ to $#$", words, law.first, law.end)
        return words if law.first == 0 else text("# from $#$ on", words, law.first)

    def _system(self, system: Assembled) -> Text:
        whole = self.outline(system)
        if not isinstance(system.children, tuple):
            return text("#, each #", whole, self._part(system.children))
        keys: dict[Origin, list[Hashable]] = {}
        for key, child in system.children:
            keys.setdefault(child, []).append(key if isinstance(key, sp.Symbol) else Name(str(key)))
        if len(keys) > _LISTED or len(system.children) > 2 * _LISTED:
            return text(f"#, with {len(keys)} different law{'s' * (len(keys) > 1)}", whole)
        laws = [child for child in keys if isinstance(child, ComponentLaw)]
        if len(laws) == len(keys):
            items = [text("# for #", self._formula(law), series_of(keys[law])) for law in laws]
            noun = "survival function" + "s" * (len(laws) > 1)
            return text(f"#, with {noun} " + "; ".join("#" * len(items)), whole, *items)
        items = [text("for #, #", series_of(names), self._part(x)) for x, names in keys.items()]
        return text("#: " + "; ".join("#" * len(keys)), whole, *items)


described = Describer()
