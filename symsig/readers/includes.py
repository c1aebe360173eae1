"""The files of an Open-PSA model, with their includes in place."""

from __future__ import annotations

import os
import re
from collections.abc import Sequence
from pathlib import Path
from urllib.parse import unquote

from symsig.errors import LimitError, shown
from symsig.readers.formats import Source
from symsig.readers.markup import Element, parse_xml
from symsig.readers.text import read_text

_MOST_INCLUDES = 10_000
_MOST_ELEMENTS = 1_000_000
_ROOTS = ("opsa-mef", "open-psa")
"""The second is XFTA's."""
_BASE = "{http://www.w3.org/XML/1998/namespace}base"


def load(sources: Sequence[Source]) -> list[Element]:
    """The outermost element of each file."""
    roots = []
    includes = elements = 0
    for path, text, _ in sources:
        root = _parsed(text, path)
        if root.tag not in _ROOTS:
            raise root.error(f"an Open-PSA model begins with <opsa-mef>, not <{root.tag}>.")
        roots.append(root)
        folder = _real(path.parent)
        # Each entry is an element, the list that it belongs in, and the files that led to it.
        stack: list[tuple[Element, list[Element], tuple[Path, ...]]] = [(root, [], (_real(path),))]
        while stack:
            element, siblings, chain = stack.pop()
            elements += 1
            if includes > _MOST_INCLUDES or elements > _MOST_ELEMENTS:
                raise LimitError(
                    f"{element.place}: the model has more than {_MOST_INCLUDES:,} includes or "
                    f"{_MOST_ELEMENTS:,} elements, the most that symsig reads."
                )
            if element.tag == "include":
                includes += 1
                target = _target(element, folder)
                if target in chain:
                    raise element.error(f"the includes form a cycle through {target.name}.")
                inside, chain = _selected(element, target), (*chain, target)
            else:
                siblings.append(element)
                inside, element.children = element.children, []
                siblings = element.children
            stack += [(child, siblings, chain) for child in reversed(inside)]
    return roots


def _parsed(text: str, file: Path) -> Element:
    """The root, with each ``xml:base`` taken off and put into the includes that it governs."""
    root = parse_xml(text, file)
    stack = [(root, "")] if "xml:base" in text else []
    while stack:
        element, base = stack.pop()
        if own := element.attributes.pop(_BASE, "").strip():
            base = _joined(base, own)
        if element.tag == "include":
            for attribute, start in (("href", base), ("file", unquote(base))):
                if name := element.attributes.get(attribute, "").strip():
                    element.attributes[attribute] = _joined(start, name)
        stack += [(child, base) for child in element.children]
    return root


def _joined(base: str, name: str) -> str:
    """As for addresses on the web, a base counts up to its last slash."""
    if re.match(r"[A-Za-z][\w+.-]*:|[/\\]", name):
        return name
    folder, slash, last = base.rpartition("/")
    return f"{base}/{name}" if last == ".." else folder + slash + name


def _real(path: Path) -> Path:
    return Path(os.path.realpath(path))


def _target(include: Element, folder: Path) -> Path:
    """The file that an include names, which must lie under ``folder`` once links are followed."""
    if "file" in include.attributes:
        name = include.required("file")
    else:
        name = unquote(include.required("href"))
    if not re.match(r"[A-Za-z][\w+.-]+:|[/\\]{2}", name) and "\0" not in name:
        target = _real(include.file.parent / name.replace("\\", "/"))
        if target.is_relative_to(folder):
            if not os.path.isfile(target):
                raise include.error(f"the included file {shown(name)} does not exist.")
            return target
    raise include.error(
        f"the include {shown(name)} is outside the model's own folder, so it is not read. "
        "Move the file there, or pass it as another path."
    )


def _selected(include: Element, target: Path) -> list[Element]:
    if include.attributes.get("parse", "xml") != "xml":
        raise include.error("only XML can be included, not text.")
    root = _parsed(read_text(target), target)
    chosen = [root]
    if pointer := include.attributes.get("xpointer", "").strip():
        if not (match := re.fullmatch(r"xpointer\(((?:/(?:[\w-]+|\*))+)\)", pointer)):
            raise include.error(
                f"the xpointer {shown(pointer)} is not supported. Use a plain path of tags, "
                "as in xpointer(/opsa-mef/*)."
            )
        chosen = [Element("", {}, target, 0, [root])]
        for tag in match[1].split("/")[1:]:
            chosen = [x for parent in chosen for x in parent.children if tag in ("*", x.tag)]
        if not chosen:
            raise include.error(f"the xpointer {shown(pointer)} selects nothing in {target.name}.")
    return root.children if chosen == [root] and root.tag in _ROOTS else chosen
