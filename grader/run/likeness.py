"""Searches the class for look-alike copies, when its copies have changed."""

from __future__ import annotations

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

    prints = {key: codec.loads(gradebook.fingerprint(key), Fingerprint) for key in digests}
    pairs = find(prints, description.given, description.model, lambda key: code_of(gradebook.copy(key)))
    with gradebook.database.transaction():
        gradebook.set_look_alikes(pairs)
        gradebook.database.set_fact("look_alikes_basis", basis)
