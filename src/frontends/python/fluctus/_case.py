"""Turns keywords into a case."""
import json
import os
from collections.abc import Iterable, Mapping
from typing import Any

from . import _core

Path = str | os.PathLike[str]


def text_of(value: Any) -> str:
    """As it would be typed after --set KEY=."""
    value = plain(value)
    return value if isinstance(value, str) else toml_of(value)


def flag_text(name: str, value: Any) -> str:
    items = plain(value)
    if not isinstance(items, list | tuple):
        return text_of(value)
    return ("x" if name == "size" else ",").join(map(text_of, items))


def plain(value: Any) -> Any:
    """Without NumPy's types, and with paths as text."""
    return os.fspath(value) if isinstance(value, os.PathLike) else getattr(value, "tolist", lambda: value)()


def toml_of(value: Any) -> str:
    value = plain(value)
    if isinstance(value, bool | str):
        return json.dumps(value, ensure_ascii=False)
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{toml_of(str(key))} = {toml_of(item)}" for key, item in value.items()) + "}"
    if isinstance(value, Iterable):
        return "[" + ", ".join(map(toml_of, value)) + "]"
    return str(value)


def make_case(source: Path | None, options: Mapping[str, Any]) -> _core.Case:
    """A keyword that is None counts as left out."""
    case = _core.Case() if source is None else _core.Case.load(os.fsencode(source))
    given = {name: value for name, value in options.items() if value is not None}
    boundaries = {f"boundaries.{toml_of(str(name))}": value for name, value in given.pop("bc", {}).items()}
    keys = {**boundaries, **given.pop("set", {})}
    for name in sorted(given, key=lambda name: name == "cl"):  # the angle is then only where the search begins
        case.option(name.replace("_", "-"), os.fsencode(flag_text(name, given[name])))
    for key, value in keys.items():
        case.set(key, os.fsencode(text_of(value)))
    return case
