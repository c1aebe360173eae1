"""XML as elements that know their place, through a hardened parser."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from symsig.errors import SymsigError


@dataclass(eq=False, repr=False, slots=True)
class Element:
    """An XML element, with no namespace on its tag."""

    tag: str
    attributes: dict[str, str]
    file: Path
    line: int
    children: list[Element] = field(default_factory=list)
    text: str = ""

    @property
    def place(self) -> str:
        return f"{self.file}, line {self.line}"

    def error(self, problem: str) -> SymsigError:
        return SymsigError(f"{self.place}: {problem}")

    def required(self, attribute: str) -> str:
        if value := self.attributes.get(attribute, "").strip():
            return value
        raise self.error(f"<{self.tag}> needs the attribute {attribute!r}.")

    def walk(self) -> Iterator[Element]:
        """This element and all inside it, in the order of the file."""
        stack = [self]
        while stack:
            yield (element := stack.pop())
            stack += reversed(element.children)


def _undeclared(text: str) -> str:
    """The text without its XML declaration, whose work is done once the bytes are decoded."""
    return re.sub(r"\A\s*<\?xml\s[^>]*\?>", lambda match: "\n" * match[0].count("\n"), text)


def parse_xml(text: str, file: Path, trim: bool = True) -> Element:
    """The root element. Entities are refused, and nothing outside the text is opened."""
    from xml.parsers.expat import ErrorString

    from defusedxml import DefusedXmlException
    from defusedxml.ElementTree import DefusedXMLParser, ParseError

    opened = [Element("", {}, file, 0)]
    words: list[list[str]] = [[]]

    class Target:
        def start(self, tag: str, attributes: dict[str, str]) -> None:
            element = Element(tag.rpartition("}")[2], attributes, file, expat.CurrentLineNumber)
            opened[-1].children.append(element)
            opened.append(element)
            words.append([])

        def end(self, tag: str) -> None:
            inside = "".join(words.pop())
            opened.pop().text = inside.strip() if trim else inside

        def data(self, piece: str) -> None:
            words[-1].append(piece)

    parser = DefusedXMLParser(target=Target())
    expat = parser.parser
    text = _undeclared(text)
    try:
        parser.feed(text)
        parser.close()
    except DefusedXmlException:
        raise _entity(file, expat.CurrentLineNumber) from None
    except ParseError as error:
        raise SymsigError(
            f"{file}, line {error.position[0]}: this is not well-formed XML "
            f"({ErrorString(error.code)})."
        ) from None
    if "<!DOCTYPE" in text:  # After an unread DTD, Expat drops unknown entities from attributes.
        pattern = r"<!--.*?-->|<!\[CDATA\[.*?]]>|<\?.*?\?>|(&(?!#|(?:amp|lt|gt|quot|apos);)\w)"
        for match in re.finditer(pattern, text, re.DOTALL):
            if match[1]:
                raise _entity(file, text.count("\n", 0, match.start()) + 1)
    return opened[0].children[0]


def _entity(file: Path, line: int) -> SymsigError:
    return SymsigError(
        f"{file}, line {line}: XML entities are refused, as they can read other files or expand "
        "without bound. Write the text out in place."
    )
