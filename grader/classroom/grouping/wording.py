"""Written answers as words: their key terms, and how near two of them are."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from difflib import SequenceMatcher

from grader.model.text import fold

WORD = re.compile(r"[^\W_]+(?:_[^\W_]+)*")
_STEM = 6  # letters: `discrétisation` meets `discrétiser`, and `différence` does not meet `diffusion`
_LONGEST = 400  # words compared; the cost grows with their square
_NEARLY = 0.8  # of the words in common, in order: a few changed in each sentence, no more
_NEGATION = re.compile(r"\b(ne|n(?=['’])|non|ni|jamais|aucune?|not|no|never)\b|n['’]t\b|≠")
_NO_MINUS = re.compile(r"(?<=[^\W\d])-(?=[^\W\d])|^[ \t]*- ", re.MULTILINE)  # a hyphen, or the bullet of a list
_EMPTY_WORDS = """
    afin ainsi alors apres assez aucun aussi autant autre autres avait avant avec avoir beaucoup bien car ce cela celle
    celui ces cet cette ceux chacun chacune chaque comme comment dans de depuis des deux doit donc donne donnent dont du
    elle elles en encore entre environ est et etait etre faire fait faut il ils la le les leur leurs lors lorsque mais
    meme memes moins ne ni non nos notre nous on ont ou par parce pas peu peut plus pour puis quand que quel quelle qui
    reste sa sans se selon ses si soit son sont sous sur tant tous tout toute toutes tres un une vers vient viennent
    about also and are because been both but can come comes does each for from give gives has have into its least more
    most not one only same than that the their then there these they this two was were what when which while with
"""
_EMPTY = frozenset(_EMPTY_WORDS.split())
_GREEK = {ord(sign): unicodedata.name(sign).split()[-1].lower() for sign in "αβγδεηθκμνξπρστφχψω"} | {0x3BB: "lambda"}


def stem(word: str) -> str:
    """What the forms of a word share, `h_τ` and `htau` too. Empty for a word that says nothing of the subject."""
    plain = fold(word).translate(_GREEK)
    if "_" in plain:
        return plain.replace("_", "")
    return "" if plain in _EMPTY or len(plain) < 3 or plain.isdigit() else re.sub("e?[sx]?$", "", plain)[:_STEM]


def key_terms(model: str) -> dict[str, str]:
    """The words of a model answer that carry its meaning, by stem."""
    terms: dict[str, str] = {}
    for word in WORD.findall(model):
        terms.setdefault(stem(word), word)
    terms.pop("", None)
    return terms


def words(text: str) -> tuple[str, ...]:
    """The words and mathematical signs of a text, whatever its case, accents and punctuation."""
    return tuple(re.findall(rf"{WORD.pattern}|[<>=≠≤≥+−*/]", folded(_NO_MINUS.sub(" ", text)).replace("-", "−")))


def folded(text: str) -> str:
    """Like `fold`, but keeps `≠`, which Unicode takes for an accented `=`."""
    return "≠".join(map(fold, re.split("≠|!=", text)))


def negations(text: str) -> int:
    return len(_NEGATION.findall(folded(text)))


def nearly_same(first: Sequence[str], second: Sequence[str]) -> bool:
    if first == second or max(len(first), len(second)) > _LONGEST:
        return first == second
    if 2 * len({*first} & {*second}) < _NEARLY**2 * (len({*first}) + len({*second})):  # spares most comparisons
        return False
    return SequenceMatcher(None, first, second, autojunk=False).ratio() >= _NEARLY


def in_order(texts: Sequence[str], model: str) -> list[int]:
    """The texts' places, so that like ones are neighbours, from the end that is nearer to the model answer."""
    if len(texts) < 3:
        return list(range(len(texts)))
    import numpy as np
    from scipy import sparse
    from scipy.cluster import hierarchy

    columns: dict[str, int] = {}
    terms = key_terms(model)
    cells = [(row, columns.setdefault(one, len(columns))) for row, text in enumerate(texts) for one in key_terms(text)]
    if not cells:
        return list(range(len(texts)))
    rows, places = np.array(cells).T
    holders = np.bincount(places)
    is_key = np.array([one in terms for one in columns])
    # A word of one copy alone likens it to none. Those of the model answer are what she marks on: they count double.
    weights = np.log(1 + len(texts) / holders) * (holders > 1) * (1 + is_key)
    vectors = sparse.csr_matrix((weights[places], (rows, places)), (len(texts), len(columns)))
    products = (vectors @ vectors.T).toarray()
    norms = np.sqrt(products.diagonal()) + 1e-12
    distances = np.clip(1 - products / np.outer(norms, norms), 0, None)[np.triu_indices(len(texts), 1)]
    # The best order within the tree takes a cubic time: a second for 500 answers.
    order = hierarchy.leaves_list(hierarchy.linkage(distances, "average", optimal_ordering=len(texts) <= 500))
    found = np.bincount(rows, is_key[places], len(texts))[order]
    half = len(texts) // 2
    return [int(at) for at in (order if found[:half].sum() >= found[-half:].sum() else order[::-1])]
