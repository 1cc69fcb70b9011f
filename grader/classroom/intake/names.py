"""What the name of a file or a folder says: whose it is, which part, which version."""

from __future__ import annotations

import hashlib
import re
from dataclasses import dataclass
from functools import lru_cache

from grader.model.text import fold, spelt_out

_TASK = r"tp|td|dm|ds|devoir|lab|hw|homework|assignment|projet|project"
_PART = r"partie|part|exo|exercice|exercise|ex|question|q|page(?=\d)|figure|fig|annexe"
_FILLER = (
    r"python|script|notebook|code|programme|program|main|utils?|outils|fonctions|functions|module|tests?|untitled"
    r"|sans|titre|temp|rendu|compte|cr|rapport|report|sujet|enonce|readme|img|image|photo|scan|capture|document"
    r"|physique|physics|info|informatique|numerique|data|donnees|mesures|src|archive|binome|init"
    r"|correction|corrige|handout|cours|bareme|consignes|liste|whatsapp|screenshot|sanstitre|retard|late"
    r"|mpsi|pcsi|ptsi|mp2i|bcpst|mpi|psi|tsi|mp|pc|pt"
)
_NO_NAME = re.compile(rf"({_TASK}|{_PART}|{_FILLER})s?\d*")
_IS_TASK = re.compile(rf"({_TASK})\d*")
_IS_PART = re.compile(rf"({_PART}|main|utils?|outils|fonctions|functions|module|tests?)\d*")
_MARK = re.compile(
    r"(?:\s*\((?P<count>\d{1,4})\)"
    r"|[\s_.-]+(?:v|version[\s_-]?)(?P<version>\d{1,3})"
    r"|[\s_-]+(?:version[\s_-]+)?(?:(?P<last>finale?|d[ée]finiti(?:f|ve))|(?P<next>bis|corrig[ée]e?|new|modifi[ée]e?))"
    r"|[\s_-]+(?P<old>old|ancien(?:ne)?|brouillon|draft|backup)"
    r"|[\s_-]+(?P<date>20\d\d-\d\d-\d\d)"
    r"|(?: - cop(?:ie|y)|-Copy\d+))$",
    re.I,
)
_AND = re.compile(r"\s*[&+]\s*|[\s_-](?:et|and)[\s_-]", re.I)
_COLLECTION = re.compile(
    r"(copies|rendus|devoirs|travaux|eleves|etudiants|students|submissions|classe?|groupe?|gr|retards?|retardataires"
    r"|late|e?mails?|jointes|attachments|export|downloads?|telechargements?|moodle|capytale|canvas)\d*"
)
_TERMINAL_CODE = re.compile(r"\x1b\[[0-9;]*[A-Za-z]")


@dataclass(frozen=True)
class Name:
    """The stem of a file or a folder, taken apart."""

    student: str  # to show
    words: tuple[str, ...]  # folded; they identify the student, and are empty for `tp.py`
    base: str  # without the version marks
    part: tuple[str, ...]  # `partie`, `2`
    rank: tuple[int, int, int]  # a later version is greater
    declared: bool  # `v2` or `final`, as opposed to the `(2)` that a browser adds to anyone's file
    members: tuple[str, ...]
    topic: str  # the word after `TP`, which is the subject if the class shares it

    @property
    def numbered(self) -> bool:
        return any(word[-1].isdigit() for word in self.words)

    @property
    def personal(self) -> bool:
        """Whether it names a student for sure: two words with a capital, or `copy-01`."""
        numbered = re.fullmatch(r"(cop(y|ie)|eleve|student|etudiant) ?\d+", " ".join(self.words))
        return bool(numbered) or (len(self.words) > 1 and not self.student.islower())


def uncoloured(text: str) -> str:
    """The text without a terminal's colour codes, whose digits and letters would pass for a part of a name."""
    return _TERMINAL_CODE.sub("", text)


@lru_cache(maxsize=20_000)
def words_of(text: str) -> tuple[str, ...]:
    plain = text.lower() if text.isascii() else spelt_out(text)
    return tuple(re.findall(r"[^\W_]+", plain))


def sorted_words(name: str) -> tuple[str, ...]:
    """The same for two spellings of a name that differ by their case, their accents or the order of their words."""
    return tuple(sorted(words_of(name)))


def letters_of(text: str) -> str:
    """Its letters and digits alone, which stay the same whatever a platform does to spaces and punctuation."""
    return "".join(words_of(text))


def key_of(text: str) -> str:
    key = "-".join(words_of(text))
    if 0 < len(key) <= 60:
        return key
    return f"{key[:50]}-{hashlib.sha256(ascii(key or text).encode()).hexdigest()[:8]}".lstrip("-")


def is_collection(name: str) -> bool:
    return any(_COLLECTION.fullmatch(word) for word in words_of(name))


@lru_cache(maxsize=20_000)
def parse(stem: str) -> Name:
    """What a file's stem says. It depends on no other name, so that a late copy changes no other copy's key."""
    base, stage, version, count, declared = stem, 0, 0, 0, False
    while (mark := _MARK.search(base)) and mark.start():
        base = base[: mark.start()]
        version = max(version, int(mark["version"] or 0), 2 * bool(mark["next"]))
        count = max(count, int(mark["count"] or (mark["date"] or "0").replace("-", "")))
        stage += bool(mark["last"]) - bool(mark["old"])
        declared = declared or mark.lastgroup not in (None, "count", "date")
    base = re.sub(r"^(Copie de |Copy of )+(?=.)", "", base)  # Colab's
    kept, part, topic = _sift(base)
    words = words_of(" ".join(kept))
    if all(word.isdigit() or word in ("de", "du", "et", "at", "classe") for word in words) and not base.isdigit():
        words = ()
    whole = words == words_of(base)
    student = stem if not words else base if whole and re.search(r"\d$", base) and len(kept) < 3 else " ".join(kept)
    members = _members(student) if words else ()
    return Name(student, words, base, part, (stage, version, count), declared, members, topic)


def _sift(base: str) -> tuple[list[str], tuple[str, ...], str]:
    """The words that may name a student; those that name a part; and the word after `TP`."""
    segments = [segment for segment in re.split(r"[\s_]+[-–][\s_]+", base) if words_of(segment)]
    untitled = [segment for segment in segments if not _IS_TASK.fullmatch(words_of(segment)[0])]
    if len(segments) > 1 and any(not _NO_NAME.fullmatch(w) for s in untitled for w in words_of(s) if w.isalpha()):
        segments = untitled
    tokens: list[str] = []
    for token in re.split(r"[\s_,]+", " ".join(segments)):
        # A hyphen joins a double name, but also `TP3-NOM`.
        tokens += token.split("-") if any(map(_NO_NAME.fullmatch, words_of(token))) else [token]
    kept: list[str] = []
    part: list[str] = []
    topic, after = "", ""
    for index, token in enumerate(filter(None, tokens)):
        word = "".join(words_of(token))
        if _NO_NAME.fullmatch(word):
            after = word
            part += [word] if _IS_PART.fullmatch(word) else []
        elif after and word.isdigit():
            part += [word] if _IS_PART.fullmatch(after) else []
        elif _IS_TASK.fullmatch(after) and token.islower() and _has_capitals(kept + tokens[index + 1 :]):
            continue  # `TP_sujet_NOM`
        else:
            topic = topic or (token if _IS_TASK.fullmatch(after) else "")
            kept.append(token)
            after = ""
    return kept, tuple(part), topic


def _has_capitals(tokens: list[str]) -> bool:
    return any(token[:1].isupper() and not _NO_NAME.fullmatch(fold(token)) for token in tokens)


def _members(student: str) -> tuple[str, ...]:
    """The students of a pair, if the name makes them plain. `Nom1_Nom2` is left to the class list."""
    members = [member.strip() for member in _AND.split(student)]
    words = student.split()
    if len(members) == 1 and [word.isupper() for word in words] in ([True, False] * 2, [False, True] * 2):
        members = [" ".join(words[:2]), " ".join(words[2:])]
        if not all(word[0].isupper() for word in words):
            return ()
    return tuple(members) if len(members) > 1 and all(map(words_of, members)) else ()
