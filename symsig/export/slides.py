"""Beamer's frames."""

from __future__ import annotations

from symsig.export.boxes import Box, pages
from symsig.export.layouts import SLIDES
from symsig.export.prose import environment

_SMALL = r"""\small\abovedisplayskip=4pt \belowdisplayskip=4pt \belowdisplayshortskip=4pt"""
_SEVERAL = r"""% Several slides: overlays in a plain frame, and breaks in one that allows them.
\let\slide\relax
\expandafter\ifx\csname ifbeamer@inframe\expandafter\endcsname\csname iftrue\endcsname
\ifcase\csname beamer@autobreakcount\endcsname\def\slide{\only<all:+>}\fi\fi"""


def in_a_frame(box: Box) -> str:
    """What goes inside a frame of the author's."""
    slides = [f"{_SMALL}\n{page.tex}\\par" for page in pages(box, SLIDES.height)]
    if len(slides) < 2:
        # Beamer would take an opening brace for the frame's subtitle.
        return rf"\begingroup{''.join(slides)}\endgroup"
    return _SEVERAL + "\n" + "\\framebreak\n".join(rf"\slide{{{slide}}}" for slide in slides)


def frames(box: Box, heading: str) -> list[str]:
    """Whole frames. Beamer may still break one, should the estimate of its height be short."""
    options = "[t, allowframebreaks=1]" + f"{{{heading}}}" * bool(heading)
    room = SLIDES.height + (3.5 if heading else 5.5)
    return [environment("frame", f"{_SMALL}\n{page.tex}", options) for page in pages(box, room)]
