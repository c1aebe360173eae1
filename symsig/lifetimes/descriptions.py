"""A lifetime in words."""

from __future__ import annotations

import sympy as sp

from symsig.lifetimes.laws import TIME, ComponentLaw, time_symbol
from symsig.lifetimes.origins import Assembled, Fixed, Origin, SciPyLaw, Standby, Used
from symsig.lifetimes.powers import substituted
from symsig.notation.blocks import Name, Text, series_of, text

_LISTED = 6
"""Past this many laws, they are counted and not listed."""


def described(origin: Origin) -> Text:
    """A noun phrase, such as "a unit with survival function exp(-t)"."""
    match origin:
        case ComponentLaw():
            return text("a unit with #", _law(origin))
        case Fixed(probability):
            return text("a unit that works with the fixed probability $#$", probability)
        case SciPyLaw():
            return text("a unit with SciPy's law #", Name(origin.description))
        case Assembled():
            return _system(origin)
        case Used(new, age, all_working):
            given = "every component works" if all_working else "it works"
            return text(f"#, from the age $#$ on, given that {given} then", _part(new), age)
    assert isinstance(origin, Standby)
    if len(set(origin.spares)) == 1:
        count = len(origin.spares)
        return text(f"cold standby of {count} in turn, each #", _part(origin.spares[0]))
    return text("cold standby of #", series_of(map(_part, origin.spares), "and then"))


def _part(origin: Origin) -> Text:
    is_node = isinstance(origin, Assembled | Used | Standby)
    return text("(#)", described(origin)) if is_node else described(origin)


def _law(law: ComponentLaw) -> Text:
    t = time_symbol([law.survival, law.first, law.end])
    words = text("survival function $#$", substituted(law.survival, {TIME: t}))
    if law.end != sp.oo:
        return text("# from $#$ to $#$", words, law.first, law.end)
    return words if law.first == 0 else text("# from $#$ on", words, law.first)


def _system(system: Assembled) -> Text:
    count = len(system.model.members)
    name = text("a system") if system.name is None else text("the system #", Name(system.name))
    noun = "component" if count == 1 else "components"
    if system.copula is None:
        whole = text(f"# of {count} {'independent ' * (count > 1)}{noun}", name)
    else:
        whole = text(f"# of {count} {noun} joined by #", name, system.copula.description())
    if not isinstance(system.children, tuple):
        return text("#, each #", whole, _part(system.children))
    keys: dict[Origin, list[Name]] = {}
    for key, child in system.children:
        keys.setdefault(child, []).append(Name(str(key)))
    if len(keys) > _LISTED or len(system.children) > 4 * _LISTED:
        return text(f"#, with {len(keys)} different law{'s' * (len(keys) > 1)}", whole)
    items = (text("for #, #", series_of(names), _part(child)) for child, names in keys.items())
    return text("#: " + "; ".join("#" * len(keys)), whole, *items)
