"""What a line of a comment or of a Markdown cell is: a marker, a heading, code, a name, or words."""

from __future__ import annotations

import re
from dataclasses import dataclass

_WORD = re.compile(r"(?<![\w\\.])[^\W\d_]{2,}(?![\w(\[])")
_ANSWER = r"(?:r[ée]ponses?|answers?)"
_START = r"[\s#*_>%=-]{0,80}"
_MARKER = re.compile(rf"{_START}(?:{_ANSWER}[\s*_]*)?\\?\[\s*`?([\w\\.-]+?)`?\s*\\?\][\s*_]*:?(?:\*\*|__)?", re.I)
_NUMBER = re.compile(
    rf"{_START}(?:{_ANSWER}\s*(?:(?:à la|to)\s+)?(?:question|q)?|questions?|qu?)[\s._]*(?:n°\s*)?(\d{{1,3}})"
    r"(?:\.?[a-e]\b)?((?:\s*(?:et|and|&|,|-|/)\s*(?:q\s*)?\d{2}\b(?![.,]?\d|\s*[\^*]))*)(?!\w|[.,]\d)"
    r"(?:[\s*_]*[.:)=–—-](?!\d))*(?:\*\*|__)?",
    re.I,
)
_BARE_NUMBER = re.compile(rf"{_START}(\d{{1,3}})\s?(?:\)|[.:/°–-]\)?(?=[\s*]|$))(?:\*\*|__)?")
_UNNAMED = re.compile(rf"{_START}{_ANSWER}[\s*_]*(?::|$)(?:\*\*|__)?", re.I)
_HEADING = re.compile(r"\s*(?:#{1,6}\s|%%|In ?\[[\d ]*\]|<h\d|[-=*~]{3,}\s*[^-=*~\s].{0,100}[-=*~]{3}\s*$)")
_PART = re.compile(
    r"\W{0,9}(?:(?:partie|part|exercice|exercise|section)\s+[\dIVX]+\b|\d\.\d(?:\.\d)?\.?\s+[A-ZÉ][a-zé]{3})", re.I
)
_PLACEHOLDER = re.compile(
    r"[\W_]*(?:(?:(?:votre|ta|ma|your|my) (?:r[ée]ponse|answer)(?: ici| here)?|[àa] (?:compl[ée]ter|faire|finir)"
    r"|to ?do|to be completed)[\W_]*)?$|[^=]{1,30}=\s*(?:…|\.{3,}|\?+)[\s$`*]*$",
    re.I,
)
_BOILERPLATE = re.compile(
    r"!/|.{0,10}coding[:=]|\s*(?:Created on|Cr[ée]{2} le|Automatically generated|Original file is|Spyder Editor"
    r"|[ÉE]diteur de Spyder|This is a temporary script|Ceci est un script temporaire|@author|https?://\S+$|!\[.*\)$"
    r"|noqa|type: |pylint)|[\s*_-]*(?:noms?|pr[ée]noms?|names?|auteurs?|authors?|classe|groupe|bin[ôo]me|date"
    r"|[ée]l[èe]ves?|students?)(?:[ ,/]+(?:et )?pr[ée]noms?)?[\s*_]*:",
    re.I,
)
_CODE = re.compile(
    r"\s*(?:(?:def|class)\s+\w+\s*[(:]|import [\w.]+(?: as \w+|,.*)?$|from [\w.]+ import |for [\w, ()]+ in .*:"
    r"|(?:if|elif|while) .*[=<>(\[].*:|(?:else|try|except.*):$|return\b(?: \S+$|.*[(\[,*]|$)|print ?[(\"']"
    r"|[\w.]+\.\w+\(.*\)$|\w{3,}\(.*\)$"
    r"|[\w\[\], ]+(?:[-+*/]=|= *\w+\.(?!sqrt|exp|log)[a-z]\w*\()|(?:break|pass|continue)$|```)"
)
_ANNOUNCES = re.compile(
    r"[\W_\d]{0,20}(?:(?:en|in|pour|to|ma|notre) )?(?:conclu|ccl|interpr[ée]t|commentaire|bilan|observation|analys"
    r"|explication|explanation|justification|discussion|validation|comparaison)\w*(?: [^\s:]+){0,4}?[\s*_]*[:,.=–—-]",
    re.I,
)
# Words that report or argue, as a comment that names or describes code seldom does.
_ARGUES = re.compile(
    r"\b(?:donc|car|parce qu|puisqu|ainsi|d'o[ùu]|ce qui|cela|ceci|gr[âa]ce|[àa] cause|en accord|(?:in)?compatibles?"
    r"|(?:in)?coh[ée]rent|conforme|c'est|il s'agit|retenu|valid[ée]|(?:plus|moins|aussi) \w+(?: \w+)? qu"
    r"|(?:on|je|j'|nous) ?(?:ne |n'|en |peut |a )?"
    r"(?:observ|constat|remarqu|voi[ts]|voyons|conclu|d[ée]dui|retrouv|trouv|obtien|pense)"
    r"|because|therefore|hence|thus|since|which (?:is|means|shows)|agrees?\b|(?:in)?consistent|\w+er than"
    r"|(?:we|i) (?:can )?(?:see|observe|notice|find|get|conclude|think))(?!(?<=car)\w)",
    re.I,
)
_STATES = re.compile(
    r"\b(?:est|sont|vaut|valent|reste\w*|semble\w*|devien\w+|augmente\w*|diminue\w*|(?:d[ée])?cro[iî]t|tend\w*|d[ée]pend\w*"
    r"|(?:con|di)verge(?:nt|s)?|oscille\w*|oui|non|yes|no|is|are|stays?|remains?|seems?|grows?|(?:in|de)creases?)\b|\s[<>≈]\s",
    re.I,
)
_BAR = re.compile(r"([^=]{0,80}=)? *[-_—–─]{3,60}((?: [^-_—–─].{0,80})?) *")
_ASSIGNMENT = re.compile(r"\s*[\w.]+(?:\[[^=]*\]|(?:, ?\w+)*)\s*=")


@dataclass(frozen=True)
class Label:
    """What opens an answer: `Réponse [id] :`, `Q43`, `43)`, or a bare `Réponse :`."""

    end: int  # where the text after it starts
    name: str = ""
    numbers: tuple[int, ...] = ()
    is_answer: bool = False  # says "answer": what follows is one, however short
    is_bare: bool = False  # could be an item of a list


def label(line: str) -> Label | None:
    is_answer = bool(re.match(_START + _ANSWER, line, re.I))
    if found := _MARKER.match(line):
        return Label(found.end(), found[1].replace("\\", "").lower(), is_answer=is_answer, is_bare=not is_answer)
    if found := _NUMBER.match(line):
        numbers = [int(found[1]), *map(int, re.findall(r"\d+", found[2]))]
        together = all(0 < other - numbers[0] < 5 for other in numbers[1:])
        return Label(
            found.end() if together else found.end(1), "", tuple(numbers[: None if together else 1]), is_answer
        )
    if found := _BARE_NUMBER.match(line):
        return Label(found.end(), numbers=(int(found[1]),), is_bare=True)
    return Label(found.end(), is_answer=True) if (found := _UNNAMED.match(line)) else None


def count_words(text: str) -> int:
    """Words of two letters or more that are not called or indexed like code."""
    return len(_WORD.findall(text))


def is_heading(line: str) -> bool:
    """Whether it is a title. A long line after a `#` is none: some write a whole answer there."""
    return bool(_HEADING.match(line) or _PART.match(line)) and count_words(line) < 12 and not concludes(line)


def concludes(text: str) -> bool:
    """Whether it opens on `Conclusion :` or the like, and goes on."""
    rest = text[opening.end() :] if (opening := _ANNOUNCES.match(text)) else ""
    return states(rest) or argues(rest) or count_words(rest) > 5


def announces(heading: str) -> bool:
    return bool(_ANNOUNCES.match(heading + ":"))


def argues(text: str) -> bool:
    return bool(_ARGUES.search(text.replace("’", "'")))


def states(text: str) -> bool:
    """Whether it has the verb of a statement, which a title lacks."""
    return bool(_STATES.search(text))


def is_empty(line: str) -> bool:
    """Whether a line says nothing: a blank, a rule, a placeholder, a name or an editor's header."""
    return bool(_PLACEHOLDER.match(line) or _BOILERPLATE.match(line))


def is_code(line: str) -> bool:
    """Whether a line is commented-out code that could not be a formula."""
    return (
        bool(_CODE.match(line))
        and ("=" not in line or not re.match(r"\s*\w+\(.*\)\s*=", line))
        and not _has_sentence(line)
    )


def is_assignment(line: str) -> bool:
    """Whether a line has the form `name = …`, be it commented-out code or a formula."""
    return bool(_ASSIGNMENT.match(line)) and not _has_sentence(line)


def unstacked(rows: list[str]) -> list[str]:
    """The rows, with each fraction that is drawn on three of them written on the middle one."""
    rows = rows[:]
    for at in range(1, len(rows) - 1):
        if bar := _BAR.fullmatch(rows[at]):
            left, sign, top = (bar[1], "", rows[at - 1]) if bar[1] else rows[at - 1].rpartition("=")
            bottom = rows[at + 1].strip()
            is_plain = not (_has_sentence(top) or _has_sentence(bottom) or "=" in top + bottom or label(bottom))
            if (bar[1] or sign) and top.strip() and bottom and is_plain and not re.search(r"[^\W\d]{4}", bottom):
                rows[at - 1 : at + 2] = ["", f"{left}{sign} ({top.strip()})/({bottom}){bar[2]}", ""]
    return rows


def _has_sentence(line: str) -> bool:
    unquoted = re.sub(r"\"[^\"]*\"|(?<!\w)'[^']*'|#.*", "", line)
    words = r"\b(?!(?:for|in|if|else|and|or|not|is|import|as)\b)[^\W\d]+"
    return bool(re.search(rf"{words} {words} {words}", unquoted))
