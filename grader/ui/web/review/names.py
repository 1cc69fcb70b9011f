"""What stands for a copy in an address."""

from __future__ import annotations

import hashlib


def handle(key: str) -> str:
    """A digest of a key, which gives no name away and sorts in an order that is not the alphabet's."""
    return hashlib.sha256(key.encode(errors="replace")).hexdigest()[:16]
