"""A platform's own table of the hand-ins, found among the copies: it says when each came, and who is in each team."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

from grader.classroom.intake import messages
from grader.classroom.intake.dates import read_date
from grader.classroom.intake.entries import FileEntry
from grader.classroom.intake.handin import Handin
from grader.classroom.intake.names import letters_of, sorted_words
from grader.classroom.intake.tables import HEADINGS_WITHIN, parse_csv
from grader.model.errors import UserError
from grader.model.text import Text

_ROLES = {
    **dict.fromkeys(("dernieremodificationtravailremis", "lastmodifiedsubmission", "dernieremodif"), "date"),
    **dict.fromkeys(("nomcomplet", "fullname", "eleve"), "name"),
    **dict.fromkeys(("identifiant", "identifier"), "number"),
    **dict.fromkeys(("groupe", "group"), "team"),
}

Listed = dict[str, str]  # by role


def read_listing(entry: FileEntry) -> list[Listed]:
    """The lines of Moodle's grading worksheet or of Capytale's list; none for any other file."""
    if len(entry.parts) > 1 or not entry.name.lower().endswith(".csv"):
        return []
    try:
        table = parse_csv(entry.data, entry.name).rows
    except UserError:
        return []
    for at, headings in enumerate(table[:HEADINGS_WITHIN]):
        if "date" in (roles := [_ROLES.get(letters_of(heading), "") for heading in headings]):
            rows = table[at + 1 :]
            break
    else:
        return []
    french = letters_of(headings[roles.index("date")]).startswith("derniere")
    lines = [defaultdict(str, zip(roles, row, strict=False)) for row in rows]
    for line in lines:
        date = read_date(line["date"], french)
        line["date"] = f"{date:%Y-%m-%dT%H:%M}" if date else ""
    return list(lines)


def complete(handins: Sequence[Handin], lines: Sequence[Listed], file: str, notes: list[Text]) -> None:
    found: dict[object, list[Listed]] = defaultdict(list)
    for line in lines:
        name = sorted_words(line["name"])
        number = letters_of(line["number"]).removeprefix("participant")
        for sign in (("team", letters_of(line["team"])), ("number", number), name):
            found[sign].append(line)
    teams, dated = any(line["team"] for line in lines), 0
    for handin in handins:
        own = found[sorted_words(handin.student)]
        if team := handin.participant and found["team", letters_of(handin.student)]:
            members = tuple(filter(None, (line["name"].strip() for line in team)))
            handin.members, own = members, team[:1]
        elif handin.participant and not teams:  # a team's number is no participant's
            own = found["number", handin.participant]
        if len(own) == 1 and own[0]["date"]:
            handin.handed_in, dated = own[0]["date"], dated + 1
    notes.append(messages.DATED.format(name=file, count=dated))
