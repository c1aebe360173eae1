"""Five papers on signatures as runnable claims. ``import symsig`` does not import this."""

from symsig.papers.report import audit

__all__ = ["audit"]
