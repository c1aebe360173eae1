"""Systems and networks from files."""

__all__: list[str] = []
