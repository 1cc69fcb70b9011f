"""A validation, for a person or for a program."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from grader.author import survivors
from grader.author.validation import Fate, Tried, Validation
from grader.model.text import Text, as_text

_FATES: tuple[Fate, ...] = ("lost", "manual", "explained", "unexplained", "fault")
_OK, _FAILED = Text("ok     ", "ok     "), Text("FAILED ", "ÉCHEC  ")
_BREACH = Text("         {question} ({status}): {message}", "         {question} ({status}) : {message}")
_COUNTS = Text(
    "Mutants: {all}. Lost points: {lost}. Sent to the teacher: {manual}. "
    "Survivors explained: {explained}; unexplained: {unexplained}.",
    "Mutants : {all}. Pénalisés : {lost}. Renvoyés au professeur : {manual}. "
    "Survivants expliqués : {explained} ; inexpliqués : {unexplained}.",
)
_SURVIVES = Text(
    "{question}, line {number} of the model answer: this mutant keeps full marks.",
    "{question}, ligne {number} du corrigé : ce mutant garde tous les points.",
)
_BREAKS = Text(
    "{question}, line {number} of the model answer: this mutant cannot be marked. {note}",
    "{question}, ligne {number} du corrigé : ce mutant ne peut pas être noté. {note}",
)
_ADVICE = Text(
    "Add a check that a survivor fails. If it is still a right answer, say why in {path}:",
    "Ajoutez une vérification qui écarte chaque survivant. S’il reste une réponse juste, dites pourquoi dans {path} :",
)
_UNUSED = Text(
    "This explanation fits no survivor, and can go: {question}, `{line}`",
    "Cette explication ne correspond à aucun survivant et peut être retirée : {question}, `{line}`",
)
_SLIPS = Text("Slips put into your own code, one at a time:", "Étourderies glissées une à une dans votre code :")
_CAUGHT = Text(
    "{id}: {all} tried; lose points: {lost}; left for you: {manual}.",
    "{id} : {all} essais ; font perdre des points : {lost} ; vous sont laissés : {manual}.",
)
_MISSED = Text("    goes unseen: {line}", "    passe inaperçu : {line}")
_FAILS = Text("    cannot be marked: {line}", "    ne peut pas être noté : {line}")
_HARMLESS = Text(
    "A slip goes unseen when no result moves beyond its tolerance. If one matters, print a value that it changes.",
    "Une étourderie passe inaperçue si aucun résultat ne sort de sa tolérance. Si elle compte, faites afficher une "
    "valeur qu’elle modifie.",
)
_READY = Text("{name}: nothing to fix.", "{name} : rien à corriger.")
_NOT_READY = Text("{name}: fix the above before handing it out.", "{name} : à revoir avant de le distribuer.")


def lines(found: Validation) -> Iterator[Text]:
    if found.understanding:
        yield from (*found.understanding.lines(), as_text(""))
    for proof in found.proofs:
        yield Text("{sign}{claim}", "{sign}{claim}").format(sign=_FAILED if proof.breaches else _OK, claim=proof.claim)
        for one in proof.breaches:
            yield _BREACH.format(question=one.question, status=one.status, message=one.message)
            yield from [as_text(" " * 9 + line) for line in _cause(one.log)]
    yield from _slips(found) if found.understanding else _mutants(found)
    yield (_READY if found.passed else _NOT_READY).format(name=found.assignment)


def _slips(found: Validation) -> Iterator[Text]:
    """The mutants of a solution, in the words of a teacher who has no check to add."""
    yield from (as_text(""), _SLIPS)
    for id in dict.fromkeys(one.question for one in found.tried):
        own = [one for one in found.tried if one.question == id and one.fate != "explained"]
        counts = {fate: sum(one.fate == fate for one in own) for fate in _FATES}
        yield _CAUGHT.format(id=id, all=len(own), **counts)
        for one in own:
            if one.fate in ("unexplained", "fault"):
                yield (_MISSED if one.fate == "unexplained" else _FAILS).format(line=one.mutant.line)
    if found.having("unexplained"):
        yield _HARMLESS


def _mutants(found: Validation) -> Iterator[Text]:
    """The mutants of a written assignment that its author must look at."""
    unexplained = found.having("unexplained")
    for tried in (*found.having("fault"), *unexplained):
        said, mutant = _BREAKS if tried.fate == "fault" else _SURVIVES, tried.mutant
        yield as_text("")
        yield said.format(question=tried.question, number=mutant.number, note=tried.note)
        yield as_text(f"  - {mutant.original}\n  + {mutant.line}")
    yield as_text("")
    if unexplained:
        yield _ADVICE.format(path=found.explanations or "survivors.toml")
        yield as_text("\n" + survivors.blank_entry(unexplained[0].question, unexplained[0].mutant.line))
    for question, line in found.unused:
        yield _UNUSED.format(question=question, line=line)
    yield _COUNTS.format(**_counts(found))


def as_json(found: Validation, lang: str) -> dict[str, Any]:
    return {
        "format": 1,
        "assignment": found.assignment,
        "passed": found.passed,
        "proofs": [
            {
                "name": proof.name,
                "problems": [
                    {"question": one.question, "status": one.status, "message": one.message(lang), "log": one.log}
                    for one in proof.breaches
                ],
            }
            for proof in found.proofs
        ],
        "understood": [line(lang) for line in found.understanding.lines()] if found.understanding else None,
        "counts": _counts(found),
        "mutants": [_mutant(one, lang) for one in found.tried],
        "unused_explanations": [{"question": question, "line": line} for question, line in found.unused],
    }


def _counts(found: Validation) -> dict[str, int]:
    return {"all": len(found.tried), **{fate: len(found.having(fate)) for fate in _FATES}}


def _mutant(tried: Tried, lang: str) -> dict[str, Any]:
    place = {"question": tried.question, "number": tried.mutant.number, "original": tried.mutant.original}
    return place | {"line": tried.mutant.line, "fate": tried.fate, "note": tried.note(lang)}


def _cause(log: str) -> list[str]:
    """The last line of the first traceback: the author's own error, not ours about it."""
    return log.partition("\n\nThe above exception")[0].strip().splitlines()[-1:]
