"""What the teacher changes in what was understood: by a comment in her file, or by keys of the rubric."""

from __future__ import annotations

import difflib
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from grader.authoring.results.wanted import Curve, Number, Result, WantedFunction
from grader.model.errors import UserError
from grader.model.settings import ADJUSTMENTS, OWN_FILES
from grader.model.text import Text, fold
from grader.program.reading import decode
from grader.solution import files
from grader.solution.record import Asked, SolutionRecord

_SET = Text("set by the teacher", "fixée par le professeur")
_NOT_UNDERSTOOD = Text(
    "{path}, line {where}: cannot understand “{said}”. After `tpgrader:`, write `3 points`, `tolerance 2 %`, `by "
    "hand`, `forbid NAME`, `merge`, `drop`, `ignore RESULT` or `require RESULT`.",
    "{path}, ligne {where} : impossible de comprendre « {said} ». Après `tpgrader:`, écrivez `3 points`, `tolérance 2 "
    "%`, `à la main`, `interdit NOM`, `fusionner`, `retirer`, `ignorer RÉSULTAT` ou `exiger RÉSULTAT`.",
)
_NO_RESULT = Text(
    "{path}: question {id} has no result called “{name}”; the nearest is “{near}”.",
    "{path} : la question {id} n’a pas de résultat nommé « {name} » ; le plus proche est « {near} ».",
)
_NO_MERGE = Text(
    "{path}: question {id} cannot be merged, as no question of its kind comes before it.",
    "{path} : la question {id} ne peut pas être fusionnée, car aucune question de même nature ne la précède.",
)
_BAD_KEY = Text(
    "{path}: in [questions.{id}], `{key}` must be {what}.", "{path} : dans [questions.{id}], `{key}` doit être {what}."
)
_NO_RUBRIC = Text(
    "{path} cannot be read as a rubric: `tpgrader grade` says which line is wrong.",
    "{path} ne se lit pas comme un barème : `tpgrader grade` indique la ligne en cause.",
)
_NO_SOLUTION = Text(
    "{path}: `tolerance`, `by_hand`, `forbid`, `merge`, `ignore` and `require` are for a rubric whose `assignment` is "
    "a solution.",
    "{path} : `tolerance`, `by_hand`, `forbid`, `merge`, `ignore` et `require` valent pour un barème dont "
    "l’`assignment` est un corrigé.",
)
_FLAGS = {
    "by_hand": ("a la main", "by hand"),
    "merge": ("fusionner", "merge"),
    "drop": ("retirer", "ignorer", "fourni", "drop", "ignore", "given"),
}
_LISTS = {"forbid": ("interd", "sans", "forbid"), "ignore": ("ignor",), "require": ("exig", "requir")}  # how they start
_WHAT = {
    float: Text("a number between 0 and 1, such as 0.02 for 2 %", "un nombre entre 0 et 1, comme 0.02 pour 2 %"),
    bool: Text("true or false", "true ou false"),
    list: Text('a list of names, as in ["np.polyfit"]', 'une liste de noms, comme ["np.polyfit"]'),
}


@dataclass(frozen=True)
class Adjustment:
    """The changes to one question."""

    tolerance: float | None = None  # relative
    by_hand: bool = False
    forbid: tuple[str, ...] = ()
    merge: bool = False  # with the question before
    ignore: tuple[str, ...] = ()  # results
    require: tuple[str, ...] = ()
    points: float | None = None
    drop: bool = False  # by a comment; a rubric says `counted = false`


def of_comments(directives: Sequence[tuple[str, str]], path: Path) -> Adjustment:
    """What her `tpgrader:` comments under one question say. Each comes with where it stands."""
    changes: dict[str, Any] = {}
    for text, where in directives:
        listing = ""  # the key whose list of names a bare name goes on with
        for said in filter(None, map(str.strip, re.split(r";|,(?!\d)", text))):
            word, _, rest = said.partition(" ")
            key = next((key for key, starts in _LISTS.items() if rest and fold(word).startswith(starts)), "")
            if setting := _setting(fold(said)):
                changes, listing = changes | setting, ""
            elif key or (listing and not rest):
                listing = key or listing
                changes[listing] = (*changes.get(listing, ()), (rest or said).strip("`«»\"' "))
            else:
                raise UserError(_NOT_UNDERSTOOD.format(path=path, where=where, said=said))
    return Adjustment(**changes)


def _setting(said: str) -> dict[str, Any]:
    """The field that "3 points", "tolerance 2 %" or "by hand" sets, with its value."""
    if match := re.fullmatch(r"(\d+(?:[.,]\d+)?) ?(?:pts?|points?)", said):
        return {"points": float(match[1].replace(",", "."))}
    if match := re.fullmatch(r"tolerance[ :=]*(\d+(?:[.,]\d+)?) ?(%?)", said):
        share = float(match[1].replace(",", ".")) / (100 if match[2] else 1)
        return {"tolerance": share} if 0 < share < 1 else {}  # `tolerance 2` would let any result through
    return {key: True for key, spellings in _FLAGS.items() if said in spellings}


def of_rubric(path: Path) -> tuple[str, dict[str, Adjustment]]:
    """The assignment that a rubric names, and its changes by question; none if it leaves the checks as they are."""
    import tomlkit
    from tomlkit.exceptions import TOMLKitError

    try:
        rubric = tomlkit.parse(re.sub("[\u00a0\u202f]", " ", decode(files.read(path)))).unwrap()
        name, tables = rubric["assignment"].strip(), rubric.get("questions", {})
        changes = {id: _of_table(one, id, path) for id, one in tables.items()}
    except (TOMLKitError, KeyError, TypeError, AttributeError):
        raise UserError(_NO_RUBRIC.format(path=path)) from None
    is_own = name.lower().endswith(OWN_FILES)
    if not is_own and not re.fullmatch(r"[\w-]+", name):
        raise UserError(_NO_RUBRIC.format(path=path))
    is_adjusted = any(key in one for one in tables.values() for key in ADJUSTMENTS)
    if is_adjusted and (not is_own or files.is_written(path.parent / name)):
        raise UserError(_NO_SOLUTION.format(path=path))
    return str(path.parent / name) if is_own else name, changes if is_adjusted else {}


def _of_table(table: Mapping[str, Any], id: str, path: Path) -> Adjustment:
    points = table.get("points")
    changes: dict[str, Any] = {"points": float(points)} if isinstance(points, int | float) else {}
    for key in ADJUSTMENTS:
        kind = float if key == "tolerance" else bool if key in ("by_hand", "merge") else list
        match table.get(key):
            case None:
                pass
            case bool(flag) if kind is bool:
                changes[key] = flag
            case float(share) if kind is float and 0 < share < 1:
                changes[key] = share
            case str(name) if kind is list:
                changes[key] = (name,)
            case list(names) if kind is list and all(isinstance(one, str) for one in names):
                changes[key] = tuple(names)
            case _:
                raise UserError(_BAD_KEY.format(path=path, id=id, key=key, what=_WHAT[kind]))
    return Adjustment(**changes)


def adjusted(record: SolutionRecord, changes: Mapping[str, Adjustment], path: Path) -> SolutionRecord:
    """The record with these changes, by question. `path` is the file that errors name."""
    kept: list[Asked] = []
    moved: dict[str, str] = {}  # the keys and the ids that a merge has changed
    code = ""  # of a dropped question, which those after it may need
    for question in record.questions:
        change = changes.get(question.id, Adjustment())
        if change.drop or changes.get(question.id.removesuffix("_conclusion"), change).drop:
            code += question.code + "\n" * bool(question.code)
            continue
        question = _changed(replace(question, code=code + question.code), change, path)
        code = ""
        if not change.merge:
            kept.append(question)
            continue
        at = next((n for n in reversed(range(len(kept))) if kept[n].kind == question.kind), None)
        if at is None:
            raise UserError(_NO_MERGE.format(path=path, id=question.id))
        kept[at] = _merged(kept[at], question, moved)

    def relinked(result: Result) -> Result:
        built_on, follows = (tuple(moved.get(one, one) for one in links) for links in (result.built_on, result.follows))
        return replace(result, built_on=built_on, follows=follows)

    return replace(record, questions=tuple(replace(one, results=tuple(map(relinked, one.results))) for one in kept))


def _changed(question: Asked, change: Adjustment, path: Path) -> Asked:
    names = [one.name for one in question.results]
    for name in (*change.ignore, *change.require):
        if name not in names:
            near = difflib.get_close_matches(name, names, 1, 0)
            raise UserError(_NO_RESULT.format(path=path, id=question.id, name=name, near=near[0] if near else ""))
    results = [one for one in question.results if one.name not in change.ignore]
    results = [replace(one, required=True, free=False) if one.name in change.require else one for one in results]
    return replace(
        question,
        kind=question.kind if results else "written",
        is_program=question.is_program or (question.kind == "code" and not results),
        results=tuple(_within(one, change.tolerance) if change.tolerance else one for one in results),
        points=question.points if change.points is None else change.points,
        forbidden=tuple(dict.fromkeys((*question.forbidden, *change.forbid))),
        by_hand=question.by_hand or change.by_hand,
    )


def _within(result: Result, tolerance: float) -> Result:
    """The result with her tolerance, in place of all that was measured."""
    result = replace(result, tolerance=tolerance, why=_SET, imposed=True)
    if isinstance(result, WantedFunction):
        cases = (
            replace(case, margins=tuple(tolerance * max(map(abs, part)) for part in case.parts))
            for case in result.cases
        )
        return replace(result, cases=tuple(cases))
    if isinstance(result, Curve):
        return replace(result, margins=())
    return replace(result, margin=0.0) if isinstance(result, Number) else result


def _merged(first: Asked, second: Asked, moved: dict[str, str]) -> Asked:
    """The two questions as one. Notes in `moved` the new id and keys of the second."""
    taken = {one.name for one in first.results}
    more = [
        replace(
            one,
            name=f"{one.name} ({second.id})" if one.name in taken else one.name,
            group=one.group and one.group + second.id,
        )
        for one in second.results
    ]
    moved |= {
        f"{second.id}/{old.name}": f"{first.id}/{new.name}" for old, new in zip(second.results, more, strict=True)
    }
    moved[second.id] = first.id
    texts = {
        key: "\n\n".join(filter(None, (getattr(first, key), getattr(second, key))))
        for key in ("statement", "code", "answer", "starter")
    }
    return replace(
        first,
        points=first.points + second.points,
        results=(*first.results, *more),
        forbidden=tuple(dict.fromkeys((*first.forbidden, *second.forbidden))),
        by_hand=first.by_hand or second.by_hand,
        figures=first.figures + second.figures,
        hints=first.hints + second.hints,
        **texts,  # type: ignore[arg-type]
    )
