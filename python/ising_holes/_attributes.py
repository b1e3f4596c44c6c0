from typing import Any


class Attributes:
    # Gives the entries of `_entries` as attributes. They are named by the program's tables, so a
    # new column or table needs no code here.
    _entries: dict[str, Any]

    # A Mapping would compare its values, which arrays do not allow.
    __eq__ = object.__eq__
    __ne__ = object.__ne__
    __hash__ = object.__hash__

    def __getattr__(self, name: str) -> Any:
        entries = self.__dict__.get("_entries", {})
        if name not in entries:
            raise AttributeError(f"there is no {name!r} here, but there are: {', '.join(entries)}")
        return entries[name]

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self._entries]
