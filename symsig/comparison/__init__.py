"""Choosing among systems."""

__all__: list[str] = []
