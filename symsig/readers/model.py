"""The definitions in an Open-PSA model, and what each reference to one means."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import TypeVar

from symsig.errors import shown
from symsig.readers.common_causes import Group
from symsig.readers.markup import Element

T = TypeVar("T")

EVENTS = ("gate", "basic-event", "house-event")
MEMBER = "common-cause-member"
"""A basic event in a common-cause group. Like a gate it has a formula: the OR of its causes."""
_DEFINITIONS = {f"define-{kind}": kind for kind in (*EVENTS, "parameter")}
_NOTES = ("label", "attributes")
_CONTAINERS = ("define-fault-tree", "define-component")
# These use fault trees. They leave them as they are, unless they hold a set-... instruction.
_USERS = {
    f"define-{name}"
    for name in (
        "alignment",
        "consequence",
        "consequence-group",
        "event-tree",
        "extern-function",
        "extern-library",
        "initiating-event",
        "initiating-event-group",
        "mission",
        "rule",
    )
}


@dataclass(eq=False, repr=False)
class Definition:
    """An event or a parameter. The ``name`` of a private one is its full path."""

    kind: str
    name: str
    scope: str
    element: Element
    body: Element | None = None
    label: str = ""

    def __str__(self) -> str:
        return f"{self.kind.replace('-', ' ')} {shown(self.name)}"


class Names:
    """One name space. Events share one, and parameters have their own."""

    def __init__(self) -> None:
        self.public: dict[str, Definition] = {}
        self.by_path: dict[str, Definition] = {}
        self.private: dict[str, Definition] = {}

    def add(self, new: Definition, short: str, public: bool) -> None:
        old = self.by_path.get(new.scope + short) or self.public.get(new.name)
        if old is not None:
            a, b = old.element, new.element
            if old.scope == new.scope and a is not b and _same(a, b):
                return  # One file may be included by several others.
            raise b.error(f"the {new} is defined twice; it is also at {a.place}.")
        self.by_path[new.scope + short] = new
        (self.public if public else self.private)[short] = new

    def find(self, name: str, scope: str) -> Definition | None:
        """By local path, public name or full path, and failing those in the outer containers."""
        found = self.by_path.get(scope + name) or self.public.get(name) or self.by_path.get(name)
        while found is None and scope:
            scope = scope[: scope.rfind(".", 0, -1) + 1]
            found = self.by_path.get(scope + name)
        return found


def _same(a: Element, b: Element) -> bool:
    def contents(element: Element) -> list[object]:
        return [(x.tag, x.attributes, x.text, len(x.children)) for x in element.walk()]

    return contents(a) == contents(b)


class Model:
    """All that some files define."""

    def __init__(self, roots: list[Element]) -> None:
        self.events, self.parameters = Names(), Names()
        self._containers: set[str] = set()
        groups: dict[str, tuple[Group, str, bool]] = {}
        stack = [(x, "", True) for root in reversed(roots) for x in reversed(root.children)]
        while stack:
            element, scope, public = stack.pop()
            role = element.attributes.get("role", "public" if public else "private").strip()
            if role not in ("public", "private"):
                raise element.error(f"a role is 'public' or 'private', not {shown(role)}.")
            if element.tag in _DEFINITIONS:
                self._define(element, scope, role == "public")
            elif element.tag == "define-CCF-group":
                group = Group(element)
                old, *_ = groups.setdefault(scope + group.name, (group, scope, role == "public"))
                if not _same(old.element, element):
                    raise element.error(
                        f"the {group} is defined twice, also at {old.element.place}."
                    )
            elif element.tag in (*_CONTAINERS, "model-data"):
                if element.tag in _CONTAINERS:
                    self._containers.add(name := element.required("name"))
                    scope += name + "."
                stack += [(child, scope, role == "public") for child in reversed(element.children)]
            elif element.tag not in _NOTES:
                _pass_over(element)
        for entry in groups.values():
            self._expand(*entry)

    def _define(self, element: Element, scope: str, public: bool) -> None:
        kind, short = _DEFINITIONS[element.tag], element.required("name")
        new = Definition(kind, short if public else scope + short, scope, element)
        bodies = [child for child in element.children if child.tag not in _NOTES]
        if len(bodies) > 1 or (kind == "gate" and not bodies) or element.text:
            what = "formula" if kind == "gate" else "value"
            found = f"the text {shown(element.text)}" if element.text else len(bodies)
            raise element.error(f"the {new} needs one {what} element, but has {found}.")
        new.body = bodies[0] if bodies else None
        labels = (child.text for child in element.children if child.tag == "label")
        new.label = " ".join(" ".join(labels).split())
        (self.parameters if kind == "parameter" else self.events).add(new, short, public)

    def _expand(self, group: Group, scope: str, public: bool) -> None:
        """Define each cause as a basic event, named as in [a b], and each member as their OR."""
        members, formulas = [], []
        for reference in group.members:
            members.append(member := self._member(reference, group, scope, public))
            formulas.append(formula := group.made("or"))
            member.kind, member.body = MEMBER, formula
        for places, chance in group.causes():
            names = [members[i].name for i in places]
            cause = Definition("basic-event", f"[{' '.join(names)}]", scope, group.element, chance)
            what = "Common-cause" if len(names) > 1 else "Independent"
            cause.label = f"{what} failure of {', '.join(names)} (group {group.name})"
            self.events.add(cause, cause.name, True)
            for i in places:
                formulas[i].children.append(group.made("basic-event", name=cause.name))

    def _member(self, reference: Element, group: Group, scope: str, public: bool) -> Definition:
        """A group defines its members, though a model may declare them too, for their labels."""
        short = reference.required("name")
        old = self.events.find(short, scope) if public else self.events.by_path.get(scope + short)
        if old is None:
            if hidden := public and self.events.private.get(short):
                raise reference.error(
                    f"the member {shown(short)} is private. Write {hidden.name!r}."
                )
            new = Definition("basic-event", short if public else scope + short, scope, reference)
            self.events.add(new, short, public)
            return new
        if old.kind == MEMBER:
            raise reference.error(
                f"{shown(short)} is a member twice. It can be in one group, once."
            )
        if old.kind != "basic-event" or (old.body and not _same(old.body, group.distribution)):
            raise reference.error(
                f"the {group} gives its member {shown(short)} a probability, but "
                f"{old.element.place} defines the {old} otherwise. Remove that definition."
            )
        return old

    def event(self, reference: Element, user: Definition) -> Definition:
        """The event that ``reference`` means. One that nobody declared is a basic event."""
        name, kind = reference.required("name"), reference.tag
        if kind == "event":
            kind = reference.attributes.get("type", "event").strip()
        found = self.events.find(name, user.scope)
        if found is not None and kind in ("event", found.kind.replace(MEMBER, "basic-event")):
            return found
        uses = f"the {user} uses the {kind.replace('-', ' ')} {shown(name)}"
        if found is not None:
            raise reference.error(f"{uses}, but {found.element.place} makes that the {found}.")
        if hidden := self.events.private.get(name):
            raise reference.error(f"{uses}, which is private. Write {hidden.name!r}.")
        is_path = "." in name and name.partition(".")[0] in self._containers
        if kind not in ("event", "basic-event") or is_path:
            raise reference.error(f"{uses}, which is not defined. Is a file missing?")
        found = self.events.public[name] = Definition("basic-event", name, "", reference)
        return found


def _pass_over(element: Element) -> None:
    """Refuse an element that is not read, unless it cannot change a fault tree."""
    named = f"<{element.tag}>"
    if "name" in element.attributes:
        named += f" {shown(element.attributes['name'])}"
    if element.tag == "define-substitution":
        raise element.error(
            f"the substitution {named} changes the logic of the tree, and is not "
            "implemented. Write its effect out as gates, or remove it."
        )
    if element.tag not in _USERS:
        raise element.error(f"{named} is not a definition that symsig knows.")
    for inner in element.walk():
        if inner.tag.startswith("set-"):
            raise inner.error(
                f"<{inner.tag}> in {named} changes the fault tree, and is not implemented."
            )


def bottom_up(
    starts: Iterable[Definition], uses: Callable[[Definition], Iterable[Definition]]
) -> list[Definition]:
    """All that ``starts`` lead to, each after what it uses. A cycle is refused."""
    done: dict[Definition, None] = {}
    path: dict[Definition, None] = {}
    stack: list[Iterator[Definition]] = [iter(starts)]
    while stack:
        following = next(stack[-1], None)
        if following is None:
            stack.pop()
            if path:
                done[path.popitem()[0]] = None
        elif following in path:
            names = [x.name for x in (*list(path)[list(path).index(following) :], following)]
            loop = " -> ".join(names if len(names) < 12 else [*names[:8], "...", *names[-2:]])
            raise following.element.error(f"the {following} is part of a cycle: {loop}.")
        elif following not in done:
            path[following] = None
            stack.append(iter(uses(following)))
    return list(done)


def evaluate(body: Element, step: Callable[[Element, list[T]], T]) -> T:
    """The value of ``body``, where an element's is ``step(element, its children's values)``."""
    values: dict[Element, T] = {}
    for element in reversed(list(body.walk())):
        values[element] = step(element, [values.pop(child) for child in element.children])
    return values[body]


def truth(element: Element) -> bool:
    value = element.required("value")
    if value.lower() not in ("true", "false", "1", "0"):
        raise element.error(f"a Boolean is 'true' or 'false', not {shown(value)}.")
    return value.lower() in ("true", "1")
