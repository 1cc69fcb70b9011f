"""Plain data as bytes. Decoding trusts nothing: it builds no other type, and bounds size, depth and count.

Towards the confined process, which has nothing to fear from us, the same data goes as a pickle, which is much faster.
"""

from __future__ import annotations

import array
import functools
import io
import math
import numbers
import pickle
import struct
from collections import deque
from collections.abc import KeysView, Sequence, ValuesView
from dataclasses import dataclass
from typing import Any

import numpy as np

MAX_BYTES = 64 << 20
MAX_ITEMS = 1_000_000
MAX_DEPTH = 40
MAX_INT_BITS = 1000  # so that any integer received converts to a float
MAX_DIMENSIONS = 8

LENGTH = struct.Struct("<I")
_FLOAT = struct.Struct("<d")
_DTYPES = tuple(np.dtype(code) for code in "? i1 i2 i4 i8 u1 u2 u4 u8 f2 f4 f8 c8 c16".split())  # noqa: SIM905
_CODES = {dtype: code for code, dtype in enumerate(_DTYPES)}
_CONSTANTS = {"N": None, "T": True, "F": False}
_LONGEST_WORD = 40


class WireError(ValueError):
    """Not plain data, or beyond the limits."""


@dataclass(frozen=True)
class Opaque:
    """Stands for a value that is not plain data, or is too big."""

    type_name: str


def encode(value: Any) -> bytes:
    """One message: its length, then its body."""
    parts: list[bytes] = []
    if _write(value, parts, 0) > MAX_ITEMS or (size := sum(map(len, parts))) > MAX_BYTES:
        raise WireError("message too big")
    return b"".join([LENGTH.pack(size), *parts])


def pickled(value: Any) -> bytes:
    """One message for the confined process, and never from it: its length, then a pickle of plain data."""
    pickler = _PlainPickler(stream := io.BytesIO(), 5)
    pickler.fast = True  # no memo: an array that is given twice must arrive as two
    pickler.dump(value)
    if stream.tell() > MAX_BYTES:
        raise WireError("message too big")
    return LENGTH.pack(stream.tell()) + stream.getvalue()


class _PlainPickler(pickle.Pickler):
    def reducer_override(self, value: Any) -> Any:
        """Arrays and Python's basic types aside, a value goes through `encode`, which refuses what is not plain."""
        if type(value) is np.ndarray and value.dtype in _CODES:
            return _array, (value.tobytes(), _CODES[value.dtype], value.shape)
        return NotImplemented if value is decode or value is _array else (decode, (encode(value)[LENGTH.size :],))


def _write(value: Any, parts: list[bytes], depth: int) -> int:
    """Returns the number of items written."""
    if depth > MAX_DEPTH or len(parts) > 2 * MAX_ITEMS:
        raise WireError("message too deep or too long")
    if isinstance(value, str):
        parts.append(_word(value) if len(value) <= _LONGEST_WORD else _text(value))
    elif isinstance(value, float):
        parts.append(b"f" + _FLOAT.pack(value))
    elif value is None or value is True or value is False:
        parts.append(b"N" if value is None else b"T" if value else b"F")
    elif isinstance(value, int) and value.bit_length() <= MAX_INT_BITS:
        size = value.bit_length() // 8 + 1
        parts.append(b"i" + LENGTH.pack(size) + value.to_bytes(size, "little", signed=True))
    elif isinstance(value, dict):
        parts.append(b"d" + LENGTH.pack(len(value)))
        items = 1 + len(value)
        for key, item in value.items():
            if not isinstance(key, str):
                raise WireError("not plain data: dict")
            parts.append(_word(key) if len(key) <= _LONGEST_WORD else _text(key))
            items += _write(item, parts, depth + 1)
        return items
    elif isinstance(value, (list, tuple)):
        if type(value) is list and len(value) > 3 and set(map(type, value)) == {float}:
            parts += (b"v" + LENGTH.pack(len(value)), struct.pack(f"<{len(value)}d", *value))
            return 1 + len(value)
        parts.append((b"l" if isinstance(value, list) else b"t") + LENGTH.pack(len(value)))
        return 1 + sum([_write(item, parts, depth + 1) for item in value]) if value else 1
    elif isinstance(value, np.ndarray) and value.dtype in _CODES and _fits(value.shape, value.itemsize):
        head = struct.pack(f"<cIB{value.ndim}I", b"a", value.ndim, _CODES[value.dtype], *value.shape)
        parts += (head, value.tobytes())
    elif isinstance(value, complex):
        parts.append(b"c" + struct.pack("<dd", value.real, value.imag))
    elif isinstance(value, np.generic) and value.dtype.kind in "biufc":
        return _write(_number(value), parts, depth)
    elif isinstance(value, Opaque):
        data = value.type_name[:80].encode("utf-8", "surrogatepass")
        parts += (b"o" + LENGTH.pack(len(data)), data)
    else:
        raise WireError(f"not plain data: {type(value).__name__}")
    return 1


def _text(value: str) -> bytes:
    data = value.encode("utf-8", "surrogatepass")
    return b"s" + LENGTH.pack(len(data)) + data


_word = functools.lru_cache(1024)(_text)  # most of a message is the same few keys and names


def _fits(shape: Sequence[int], itemsize: int) -> bool:
    # An empty array of shape (10**9, 0) weighs nothing, until someone loops over it.
    most = MAX_ITEMS if 0 in shape else MAX_BYTES // itemsize
    return len(shape) <= MAX_DIMENSIONS and math.prod(filter(None, shape)) <= most


def _number(value: Any) -> Any:
    return {"b": bool, "i": int, "u": int, "f": float, "c": complex}[value.dtype.kind](value)


def decode(body: bytes) -> Any:
    """The value of a message's body."""
    reader = _Reader(body)
    try:
        (value,) = reader.values(1, 0)
    except UnicodeDecodeError:
        raise WireError("broken text") from None
    except (struct.error, IndexError):
        raise WireError("message cut short") from None
    if reader.at != len(body):
        raise WireError("bytes after the message" if reader.at < len(body) else "message cut short")
    return value


class _Reader:
    def __init__(self, body: bytes) -> None:
        self.body = body
        self.at = 0
        self.items = 1

    def take(self, size: int) -> bytes:
        start, self.at = self.at, self.at + size
        if self.at > len(self.body):
            raise WireError("message cut short")
        return self.body[start : self.at]

    def values(self, count: int, depth: int) -> list[Any]:
        """The commonest kinds are read on the spot, since a call for each would double the time."""
        body, at, found = self.body, self.at, list[Any]()
        for _ in range(count):
            tag = chr(body[at])
            if tag == "s":
                start = at + 5
                at = start + LENGTH.unpack_from(body, at + 1)[0]
                found.append(body[start:at].decode("utf-8", "surrogatepass"))
            elif tag in _CONSTANTS:
                found.append(_CONSTANTS[tag])
                at += 1
            elif tag == "f":
                found += _FLOAT.unpack_from(body, at + 1)
                at += 9
            elif tag == "c":
                found.append(complex(*struct.unpack_from("<dd", body, at + 1)))
                at += 17
            else:
                self.at = at + 5
                found.append(self.sized(tag, LENGTH.unpack_from(body, at + 1)[0], depth))
                at = self.at
        self.at = at
        return found

    def sized(self, tag: str, size: int, depth: int) -> Any:
        if tag in "vltd":
            self.items += (count := size * 2 if tag == "d" else size)
            if self.items > MAX_ITEMS or (size and depth >= MAX_DEPTH):
                raise WireError("message too deep or too long")
            if tag == "v":
                return list(struct.unpack(f"<{size}d", self.take(8 * size)))
            items = self.values(count, depth + 1) if size else []
            if tag != "d":
                return items if tag == "l" else tuple(items)
            if not {str}.issuperset(map(type, keys := items[::2])):
                raise WireError("a key is not a string")
            return dict(zip(keys, items[1::2], strict=True))
        if tag == "i" and size <= MAX_INT_BITS // 8 + 1:
            number = int.from_bytes(self.take(size), "little", signed=True)
            if number.bit_length() <= MAX_INT_BITS:
                return number
        if tag == "o":
            return Opaque(self.take(size).decode("utf-8", "surrogatepass")[:80])
        if tag == "a" and size <= MAX_DIMENSIONS:
            code, *shape = struct.unpack(f"<B{size}I", self.take(1 + 4 * size))
            if code >= len(_DTYPES) or not _fits(shape, _DTYPES[code].itemsize):
                raise WireError("unknown or oversized array")
            return _array(self.take(math.prod(shape) * _DTYPES[code].itemsize), code, shape)
        raise WireError("unknown or oversized item")


def _array(data: bytes, code: int, shape: Sequence[int]) -> np.ndarray:
    # Booleans go through integers, since a byte other than 0 or 1 would be neither True nor False.
    return np.ndarray(shape, _DTYPES[code] if code else np.uint8, data).astype(_DTYPES[code])


def plain(value: Any) -> Any:
    """A copy of any value as plain data, small enough that a few of them fit in one message."""
    try:
        return _Flattener().value(value, 0)
    except (WireError, MemoryError, RecursionError):
        return Opaque(type(value).__name__)


class _Flattener:
    def __init__(self) -> None:
        self.items = MAX_ITEMS // 3
        self.bytes = MAX_BYTES // 3

    def spend(self, items: int, size: int) -> None:
        self.items -= items
        self.bytes -= size + 16 * items
        if self.items < 0 or self.bytes < 0:
            raise WireError("too big")

    def value(self, value: Any, depth: int) -> Any:
        if value is None or type(value) in (float, bool, complex, Opaque):
            return value
        try:
            if depth <= MAX_DEPTH // 2:
                return self.convert(value, depth)
        except WireError:
            raise
        except Exception:  # a student's class may fail in any of its methods
            pass
        return Opaque(type(value).__name__)

    def convert(self, value: Any, depth: int) -> Any:
        if isinstance(value, int) and value.bit_length() <= MAX_INT_BITS:
            return int(value)
        if isinstance(value, np.generic) and value.dtype.kind in "biufc":
            return _number(value)
        if isinstance(value, str):
            self.spend(0, len(value) * (1 if value.isascii() else 4))
            return str(value)
        if isinstance(value, np.ndarray):
            value = np.asarray(value)
            if value.dtype.kind in "biufc" and _fits(value.shape, value.itemsize):
                self.spend(0, value.nbytes)
                wide = complex if value.dtype.kind == "c" else float
                return value.astype(value.dtype if value.dtype in _CODES else wide)
            self.spend(math.prod(filter(None, value.shape)), 0)
            return self.value(value.tolist(), depth + 1)
        if isinstance(value, (list, tuple, range, deque, array.array, KeysView, ValuesView)):
            self.spend(len(value), 0)
            items = [self.value(item, depth + 1) for item in value]
            return tuple(items) if isinstance(value, tuple) else items
        if isinstance(value, dict) and all(isinstance(key, str) for key in value):
            self.spend(2 * len(value), 0)
            return {self.convert(key, depth): self.value(item, depth + 1) for key, item in value.items()}
        if isinstance(value, numbers.Number) and not isinstance(value, int):
            return complex(value) if isinstance(value, complex) else float(value)  # type: ignore[arg-type]
        return Opaque(type(value).__name__)
