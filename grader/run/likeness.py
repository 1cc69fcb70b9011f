"""Searches the class for look-alike copies, when its copies have changed."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, Mapping
from typing import Any

from grader.gradebook import Gradebook
from grader.records import codec
from grader.run import versions
from grader.run.assignments import Description


def update_look_alikes(gradebook: Gradebook, description: Description) -> None:
    digests = {key: digest for key, digest in gradebook.digests().items() if gradebook.fingerprint(key)}
    basis = versions.digest(description.checks, digests)
    if gradebook.database.fact("look_alikes_basis", str) == basis:
        return
    from grader.lookalike import Fingerprint, code_of, find

    prints = _OnDemand(digests, lambda key: codec.loads(gradebook.fingerprint(key), Fingerprint))
    pairs = find(prints, description.given, description.model, lambda key: code_of(gradebook.copy(key)))
    with gradebook.database.transaction():
        gradebook.set_look_alikes(pairs)
        gradebook.database.set_fact("look_alikes_basis", basis)


class _OnDemand(Mapping[str, Any]):
    """Thousands of fingerprints are not held in memory beside the search's own index of them."""

    def __init__(self, keys: Collection[str], read: Callable[[str], Any]) -> None:
        self._keys, self._read = keys, read

    def __getitem__(self, key: str) -> Any:
        if key not in self._keys:
            raise KeyError(key)
        return self._read(key)

    def __iter__(self) -> Iterator[str]:
        return iter(self._keys)

    def __len__(self) -> int:
        return len(self._keys)
