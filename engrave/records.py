"""`NamedTuple` and `dataclass` as this project uses them, but cheap to define.

A render loads over 150 such classes, and the standard library took a quarter of a short song's time
to make them. Here a constructor is made when it is first called, and the other methods are
shared. Type checkers see the standard ones, and `dataclasses.fields` and its kin work on ours.
"""

from __future__ import annotations

from collections import namedtuple
from collections.abc import Callable, Iterable
from functools import cache
from operator import attrgetter
from types import CodeType, FunctionType
from typing import TYPE_CHECKING, Any, Final

__all__ = ["NamedTuple", "dataclass", "field", "replace"]

_MOST_FIELDS: Final = 80  # the house style has the most
# A named tuple's getters are faster than any that Python code can make, and serve any tuple.
_NUMBERED: Final = namedtuple("_NUMBERED", [f"at{n}" for n in range(_MOST_FIELDS)])  # type: ignore[misc]
_UNSET: Final[Any] = object()


def _constructor(
    kind: Any, method: str, names: tuple[str, ...], defaults: dict[str, Any], body: str
) -> Callable[..., Any]:
    """A stand-in that makes the real method, and puts that in its own place.

    `body` calls the fields `_0`, `_1` and so on, so that records of one shape share a compilation.
    """

    def first_call(*arguments: Any, **keywords: Any) -> Any:
        code, own = _compiled(len(names), body), {f"_{n}": name for n, name in enumerate(names)}
        code = code.replace(
            co_name=method,
            co_qualname=f"{kind.__qualname__}.{method}",
            co_varnames=("_self", *names),
            co_names=tuple(map(own.get, code.co_names, code.co_names)),
        )
        scope = {
            "_tuple": tuple.__new__,
            "_UNSET": _UNSET,
            "_defaults": [*map(defaults.get, names)],
        }
        values = tuple(_UNSET if type(each) is _Made else each for each in defaults.values())
        function = FunctionType(code, scope, argdefs=values)
        setattr(kind, method, staticmethod(function) if method == "__new__" else function)
        return function(*arguments, **keywords)

    if tuple(defaults) != names[len(names) - len(defaults) :]:
        raise TypeError(f"{kind.__name__}: a field without a default follows one with")
    return first_call


@cache
def _compiled(fields: int, body: str) -> CodeType:
    made: dict[str, FunctionType] = {}
    exec(f"def method(_self, {_numbered(fields)}): {body}", {}, made)
    return made["method"].__code__


def _numbered(fields: int) -> str:
    return "".join([f"_{n}, " for n in range(fields)])


def _shown(name: str, fields: Iterable[tuple[str, object]]) -> str:
    return f"{name}({', '.join(f'{field}={value!r}' for field, value in fields)})"


class _Tuple(tuple[Any, ...]):
    __slots__ = ()
    _fields: tuple[str, ...]
    _places: dict[str, int]

    @classmethod
    def _make(cls, values: Iterable[Any]) -> _Tuple:
        return tuple.__new__(cls, values)

    def _replace(self, /, **changes: Any) -> _Tuple:
        values, places = list(self), self._places
        for name in changes:
            values[places[name]] = changes[name]
        return tuple.__new__(type(self), values)

    def _asdict(self) -> dict[str, Any]:
        return dict(zip(self._fields, self, strict=True))

    def __getnewargs__(self) -> tuple[Any, ...]:
        return tuple(self)

    def __repr__(self) -> str:
        return _shown(type(self).__name__, self._asdict().items())


class _TupleMaker(type):
    def __new__(cls, name: str, bases: tuple[type, ...], body: dict[str, Any]) -> Any:
        if not bases:
            return super().__new__(cls, name, bases, body)
        names = tuple(body["__annotations__"])
        defaults = {each: body[each] for each in names if each in body}
        places = {each: place for place, each in enumerate(names)}
        body |= {each: getattr(_NUMBERED, f"at{place}") for each, place in places.items()}
        body |= {"__slots__": (), "__match_args__": names, "_fields": names, "_places": places}
        kind: Any = type(name, (_Tuple,), body | {"_field_defaults": defaults})
        making = f"return _tuple(_self, ({_numbered(len(names))}))"
        kind.__new__ = staticmethod(_constructor(kind, "__new__", names, defaults, making))
        return kind


class _Made:
    """A default that is made anew for each record."""

    def __init__(self, *, default_factory: Callable[[], object]) -> None:
        self.factory = default_factory


class _Standard:
    """What the module `dataclasses` looks for on a class, worked out only when it does look."""

    def __init__(self, name: str, defaults: dict[str, Any]) -> None:
        self.name, self.defaults = name, defaults

    def __get__(self, record: object, kind: Any) -> object:
        import dataclasses

        body = {
            name: dataclasses.field(default_factory=each.factory) if type(each) is _Made else each
            for name, each in self.defaults.items()
        }
        twin = type(kind.__name__, (), body | {"__annotations__": kind.__annotations__})
        setattr(kind, self.name, value := getattr(dataclasses.dataclass(twin), self.name))
        return value


def _dataclass(*, slots: bool, eq: bool = True, repr: bool = True) -> Callable[[type], type]:
    """Always with slots."""

    def remade(plain: type) -> type:
        body = {k: v for k, v in vars(plain).items() if k not in ("__dict__", "__weakref__")}
        names = tuple(body["__annotations__"])
        defaults = {name: body.pop(name) for name in names if name in body}
        values = attrgetter(*names)
        for name in ("__dataclass_fields__", "__dataclass_params__"):
            body[name] = _Standard(name, defaults)
        if eq:
            body["__eq__"] = lambda a, b: type(a) is type(b) and values(a) == values(b)
        if repr:
            body["__repr__"] = lambda a: _shown(plain.__name__, ((n, getattr(a, n)) for n in names))
        kind: Any = type(plain.__name__, (), body | {"__slots__": names, "__match_args__": names})
        steps = [
            f"_self._{n} = _defaults[{n}].factory() if _{n} is _UNSET else _{n}"
            if type(defaults.get(name)) is _Made
            else f"_self._{n} = _{n}"
            for n, name in enumerate(names)
        ] + ["_self.__post_init__()"] * ("__post_init__" in body)
        kind.__init__ = _constructor(kind, "__init__", names, defaults, "; ".join(steps))
        return kind  # type: ignore[no-any-return]

    return remade


def _replace(record: Any, /, **changes: Any) -> Any:
    kind = type(record)
    values = [changes.pop(n) if n in changes else getattr(record, n) for n in kind.__slots__]
    return kind(*values, **changes)


if TYPE_CHECKING:
    from dataclasses import dataclass, field, replace
    from typing import NamedTuple
else:
    NamedTuple = _TupleMaker("NamedTuple", (), {})
    dataclass, field, replace = _dataclass, _Made, _replace
