"""Which copy belongs to each line of a Moodle worksheet."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import replace

from grader.classroom.exports.cautions import about
from grader.classroom.exports.worksheet import Worksheet, WorksheetLine
from grader.classroom.intake.matching import match_roster
from grader.classroom.intake.names import letters_of, sorted_words
from grader.model.errors import UserError
from grader.model.marks import MarkedCopy, Sheet
from grader.model.text import Text, fold

_NO_GROUP = ("", "-", "default group", "groupe par defaut")

_ANOTHER = Text(
    "{file} names none of the participants whose copies were marked. Is it the worksheet of another assignment?",
    "{file} ne contient aucun des participants dont les copies ont été corrigées. Est-ce le formulaire d’évaluation "
    "d’un autre devoir ?",
)
_BY_NAME = Text(
    "Found by their name, not by their Moodle number ({count}): {names}.",
    "Retrouvés par leur nom, et non par leur numéro Moodle ({count}) : {names}.",
)
_UNSURE = Text(
    "Left blank, as it is not certain which copy is theirs ({count}): {names}.",
    "Laissés sans note, faute de savoir avec certitude quelle copie est la leur ({count}) : {names}.",
)
_NO_LINE = Text(
    "Copies without a line in the worksheet, whose mark is not sent ({count}): {names}.",
    "Copies sans ligne dans le formulaire d’évaluation, dont la note n’est pas transmise ({count}) : {names}.",
)
_NO_COPY = Text(
    "Lines without a copy, left as they were ({count}): {names}.",
    "Lignes sans copie, laissées telles quelles ({count}) : {names}.",
)


def find_owners(worksheet: Worksheet, sheet: Sheet) -> tuple[dict[WorksheetLine, MarkedCopy], list[Text]]:
    """Each line's copy, found by Moodle's number, then by group, then by name; and what to warn of."""
    submitted = [copy for copy in sheet.copies if from_moodle(copy)]
    if by_team(worksheet, sheet):
        teams = Counter(map(team_of, submitted))
        folders = {team_of(copy): copy for copy in submitted if teams[team_of(copy)] == 1}
        owners = {line: folders[team] for line in worksheet.lines if (team := letters_of(line.group)) in folders}
    else:
        numbered = {copy.participant: copy for copy in submitted}
        owners = {line: numbered[line.participant] for line in worksheet.lines if line.participant in numbered}
        owners |= _by_group(worksheet, owners)
    if submitted and not owners:
        raise UserError(_ANOTHER.format(file=worksheet.name))
    named, unsure = _by_name(worksheet, sheet, owners)
    owners |= named
    if not owners and not unsure:
        raise UserError(_ANOTHER.format(file=worksheet.name))
    sent = {copy.key for copy in owners.values()}
    return owners, [
        *about(_BY_NAME, [line.label for line in named]),
        *about(_UNSURE, [line.label for line in unsure]),
        *about(_NO_LINE, [copy.student for copy in sheet.copies if copy.key not in sent]),
        *about(_NO_COPY, [line.label for line in worksheet.lines if line not in owners and line not in unsure]),
    ]


def by_team(worksheet: Worksheet, sheet: Sheet) -> bool:
    """Whether the number in a folder's name is a group's, as it is for teams in recent versions of Moodle.

    Groups and participants are numbered apart, so a team's number is often some participant's too. Only a download
    that is seen to bear the participants' own names and numbers shows that this Moodle is an older one.
    """
    if not any(line.group for line in worksheet.lines):
        return False
    submitted, groups = [*filter(from_moodle, sheet.copies)], {letters_of(line.group) for line in worksheet.lines}
    names = {line.participant: letters_of(line.name) for line in worksheet.lines}
    personal = any(copy.participant in names and names[copy.participant] in team_of(copy) for copy in submitted)
    return not personal or any(team_of(copy) in groups for copy in submitted)


def team_of(copy: MarkedCopy) -> str:
    """The letters of the name on its folder."""
    return letters_of(copy.folder.rpartition(f"_{copy.participant}_assignsubmission_")[0])


def _by_group(worksheet: Worksheet, owners: dict[WorksheetLine, MarkedCopy]) -> dict[WorksheetLine, MarkedCopy]:
    """Gives a team's copy to its other members, who have the same group and status in the worksheet."""
    teams: dict[tuple[str, str], list[MarkedCopy]] = {}
    for line, copy in owners.items():
        if fold(line.group) not in _NO_GROUP:
            teams.setdefault((line.group, line.status), []).append(copy)
    return {
        line: copies[0]
        for line in worksheet.lines
        if line not in owners and len(copies := teams.get((line.group, line.status), [])) == 1
    }


def _by_name(
    worksheet: Worksheet, sheet: Sheet, owners: dict[WorksheetLine, MarkedCopy]
) -> tuple[dict[WorksheetLine, MarkedCopy], list[WorksheetLine]]:
    sharers = Counter(line.copy for line in sheet.roster)
    # Moodle says whose a copy is: it can be someone else's too only if it is a pair's.
    free = {
        copy.key: copy
        for copy in sheet.copies
        if not from_moodle(copy) or len(copy.owners or copy.members) > 1 or sharers[copy.key] > 1
    }
    listed = Counter(_words(line.name) for line in sheet.roster)
    settled = {_words(line.name): line for line in sheet.roster if listed[_words(line.name)] == 1}
    lines = [line for line in worksheet.lines if line.name]
    signed = [replace(copy, members=copy.owners or copy.members) for copy in sheet.copies]
    namesakes = Counter(_words(line.name) for line in lines)
    named, unsure = {}, []
    # Every line takes part, so that a copy does not go to someone whose name is merely close to its owner's.
    for line, guess in zip(lines, match_roster([line.name for line in lines], signed), strict=True):
        match = settled.get(_words(line.name), guess)
        if line in owners:
            continue
        if match.copy in free and namesakes[_words(line.name)] == 1:
            named[line] = free[match.copy]
        elif free.keys() & {match.copy, *match.candidates}:
            unsure.append(line)
    return named, unsure


def from_moodle(copy: MarkedCopy) -> bool:
    return bool(copy.participant) and "_assignsubmission_" in copy.folder


def _words(name: str) -> tuple[str, ...]:
    return sorted_words(re.sub(r"\(\d+\)$", "", name))
