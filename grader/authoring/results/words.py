"""Whether two labels speak of the same quantity."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable

from grader.model.text import fold

_EMPTY = """
    le la les un une de du des en et ou est vaut sont pour par sur avec dans au aux on ce cette il elle que qui se
    sa son
    the of is for and to in at with np math plt valeur value resultat result donc soit environ egal egale trouve obtient
    print float abs round len self res calcul calculer calculez
"""
_SAME = {"w": "omega", "pulsa": "omega", "lamb": "lambd", "lam": "lambd", "moy": "moyen", "mean": "moyen"}
_SAME |= {"std": "ecart", "sigma": "ecart", "freq": "frequ", "phi": "phase", "depha": "phase", "slope": "pente"}
_SAME |= {"maxim": "max", "minim": "min", "limit": "lim", "theo": "th", "theor": "th", "num": "numer", "temps": "duree"}
_STEM = 5  # letters: enough to tell words apart, few enough to join `maximal` and `maximum`
_IGNORED = frozenset(_EMPTY.split())

# Levels of `likeness`, which is 1 for the very same name.
SAME_WORDS = 0.9
HALF_THE_WORDS = SAME_WORDS / 2
RELATED = 0.2  # above it, about one word in four is shared


def _spelt(text: str) -> str:
    """The text without case or accents, and with Greek letters by name."""
    letters = (
        unicodedata.name(c, "").rpartition(" ")[2].replace("LAMDA", "LAMBDA") if "Α" <= c <= "ω" else c
        for c in re.sub(r"\b[ldLD]['’]", " ", text)
    )
    return fold("".join(letters))


def stems(*texts: str) -> frozenset[str]:
    """The words that carry meaning, cut short and with synonyms made one."""
    texts = tuple(re.sub(r"\bu(?:_(\w+)|\((\w+)\))", r"incertitude \1\2", text) for text in texts)
    found = (word for text in texts for word in re.findall(r"[a-z]+\d*", _spelt(text)) if word not in _IGNORED)
    short = (word[:_STEM] if len(word) > _STEM else word.removesuffix("s") if len(word) > 3 else word for word in found)
    return frozenset(_SAME.get(word, word) for word in short)


def symbol(text: str) -> str:
    """A name in one spelling: `k_app`, `kapp` and `K app` are alike; `w0` and `ω_0` too."""
    return re.sub(r"^w(?=\d|[a-z]?$)", "omega", re.sub(r"[^a-z0-9]", "", _spelt(text)))


def likeness(ours: Iterable[str], theirs: Iterable[str]) -> float:
    """How alike two sets of labels are: 1 if they share a name, else by their share of words in common."""
    ours, theirs = list(ours), list(theirs)
    if ({symbol(one) for one in ours} & {symbol(one) for one in theirs}) - {""}:
        return 1.0
    pairs = ((stems(one), stems(other)) for one in ours for other in theirs)
    return max((SAME_WORDS * len(a & b) / len(a | b) for a, b in pairs if a and b), default=0.0)
