import contextlib
import pickle
import random
import struct
from collections import deque
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra import numpy as arrays

from grader.model.settings import Limits
from grader.sandbox import Stopped, wire
from grader.sandbox import child as watch
from grader.sandbox.wire import Opaque, WireError

ARRAYS = arrays.arrays(st.sampled_from(wire._DTYPES), arrays.array_shapes(min_dims=0, min_side=0, max_side=3))
LEAVES = st.none() | st.booleans() | st.integers() | st.floats() | st.complex_numbers() | st.text(max_size=5) | ARRAYS
VALUES = st.recursive(
    LEAVES | st.lists(st.floats(), max_size=6),
    lambda inner: st.lists(inner) | st.tuples(inner, inner) | st.dictionaries(st.text(max_size=3), inner),
    max_leaves=8,
)
SAMPLE = ("reply", {"a": [1, -2.5, None, True, 1j, "é"], "b": (np.eye(2), np.ones(3, bool), [0.5] * 5, Opaque("set"))})


def through(value):
    return wire.decode(wire.encode(value)[4:])


def head(tag, size):
    return tag + struct.pack("<I", size)


def mutate(data, chance):
    data = bytearray(data)
    for _ in range(chance.randint(1, 3)):
        at = chance.randrange(len(data))
        patch = chance.choice([chance.randbytes(1), b"\xff" * 4, b"\0", bytes([chance.choice(b"NTfcsioavltd")])])
        data[at : at + chance.randint(0, 4)] = patch
    return bytes(data)


@settings(derandomize=True, deadline=None, max_examples=80, database=None)
@given(VALUES)
def test_values_cross_unchanged(value):
    assert repr(through(value)) == repr(through(wire.plain(value))) == repr(value)


def test_numpy_scalars_become_numbers_and_arrays_can_be_changed():
    got = through([np.float32(0.5), np.int8(3), np.bool_(True), np.complex64(1j), np.arange(6).reshape(2, 3).T])
    assert repr(got[:4]) == "[0.5, 3, True, 1j]"
    got[4][0, 0] = 9
    assert got[4].tolist() == [[9, 3], [1, 4], [2, 5]]


def test_mutated_messages_are_refused_or_plain():
    chance, body, accepted = random.Random(0), wire.encode(SAMPLE)[4:], 0
    for _ in range(10_000):
        try:
            value = wire.decode(mutate(body, chance))
        except WireError:
            continue
        wire.encode(value)
        accepted += 1
    assert 100 < accepted < 9_000


HOSTILE = {
    "deep": head(b"l", 1) * 100_000 + b"N",
    "long": head(b"l", wire.MAX_ITEMS) + b"N" * wire.MAX_ITEMS,
    "huge integer": head(b"i", 200) + b"\1" * 200,
    "empty but endless": head(b"a", 2) + b"\0" + struct.pack("<II", 10**9, 0),
    "too many dimensions": head(b"a", 9) + b"\0" + struct.pack("<9I", *[1] * 9) + b"\0",
    "unknown type": head(b"a", 0) + b"\xff" + bytes(8),
    "key": head(b"d", 1) + b"NN",
    "trailing": b"NN",
    "pickle": pickle.dumps(print),
    "nothing": b"",
}


@pytest.mark.parametrize("name", HOSTILE)
def test_hostile_messages_are_refused(name):
    with pytest.raises(WireError):
        wire.decode(HOSTILE[name])


def test_booleans_are_true_or_false():
    assert wire.decode(head(b"a", 1) + b"\0" + struct.pack("<I", 2) + b"\7\0").tobytes() == b"\1\0"


def test_plain_takes_any_value():
    class Liar(list):
        def __iter__(self):
            raise ValueError

    given = [range(2), deque([1]), Fraction(1, 2), np.array([1, None]), {1: 2}, {3}, print, 10**400, Liar()]
    opaque = [Opaque(name) for name in ("dict", "set", "builtin_function_or_method", "int", "Liar")]
    assert through(wire.plain(given)) == [[0, 1], [1], 0.5, [1, None], *opaque]
    for odd in (np.ma.ones(2), np.ones(2, np.longdouble), np.ones(2, ">f8")):
        assert repr(through(wire.plain(odd))) == "array([1., 1.])"


def test_plain_gives_up_on_what_is_too_big():
    loop = []
    loop += [loop, loop]
    for value in (loop, range(10**12), range(10**30), np.broadcast_to(0.0, (10**5, 10**5)), "x" * (30 << 20)):
        assert wire.plain(value) == Opaque(type(value).__name__)


@pytest.mark.parametrize(
    "forged",
    [b"\xff" * 4, b"\1\0\0\0?", wire.encode(3), wire.encode(("call", 0)), wire.encode(("ready", 0)), wire.encode(())],
)
def test_a_forged_message_stops_the_child(full, run, forged):
    with pytest.raises(Stopped, match="protocol"):
        run(full, f"import os; os.write(3, {forged!r})")


def test_garbage_on_a_real_pipe_harms_only_its_sender(full, run, monkeypatch):
    monkeypatch.setattr(watch, "BLOCKED_SECONDS", 0.2)
    chance = random.Random(1)
    for _ in range(50):
        code = f"import os; os.write(3, {mutate(wire.encode(SAMPLE), chance)!r}); os._exit(0)"
        with full.start(Limits()) as child, contextlib.suppress(Stopped):
            wire.encode(child.ask({"op": "exec", "code": code}))
    assert run(full, "x = 1") == 1


@settings(derandomize=True, deadline=None, max_examples=60)
@given(VALUES)
def test_what_goes_to_the_confined_process_arrives_as_by_the_plain_way(value):
    assert wire.encode(pickle.loads(wire.pickled(value)[4:])) == wire.encode(value)


def test_an_array_given_twice_arrives_as_two_and_no_object_goes():
    array, row = np.zeros(2), [0.0]
    first, second, rows = pickle.loads(wire.pickled([array, array, [row, row]])[4:])
    first[0] = rows[0][0] = 1
    assert (second[0], rows[1][0]) == (0, 0)
    with pytest.raises(WireError):
        wire.pickled([Fraction(1, 2)])
