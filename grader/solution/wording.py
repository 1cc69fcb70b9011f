"""What a statement's words ask for, in French or in English."""

from __future__ import annotations

import re

from grader.authoring.results import units
from grader.model.text import fold

_COMPUTE = (
    r"calcul(?:e|er|ez|ons)?|determin(?:er|ez|e)|dedui(?:re|sez)|affich(?:er|ez)|donn(?:er|ez)|estim(?:er|ez|ate)"
    r"|evalu(?:er|ez|ate)|trouv(?:er|ez)|mesur(?:er|ez)|quel(?:le)?s?|combien|compute|calculate|find|print|deduce"
)
_DRAW = (
    r"trac(?:er|ez|e)|represent(?:er|ez)|superpos(?:er|ez|e)|dessin(?:er|ez)|visualis(?:er|ez)|plot|draw"
    r"|histogrammes?|diagrammes?|affich(?:er|ez)[^.]{0,20}(?:courbe|carte|figure|graph|image|trajectoire)\w*"
)
_WRITE = (
    r"ecri(?:re|vez)|defini(?:r|ssez)|programm(?:er|ez)|cod(?:er|ez)|implement(?:er|ez)?|complet(?:er|ez)|simul(?:er"
    r"|ez|ate)"
    r"|resou(?:dre)|resolvez|li(?:re|sez)|test(?:er|ez)|cre(?:er|ez)|construi(?:re|sez)|fai(?:re|tes)|renvoyer|write"
    r"|define|solve"
    r"|verifi(?:er|ez)|compar(?:er|ez)|integr(?:er|ez)|realis(?:er|ez)|effectu(?:er|ez)|ajust(?:er|ez)|repren(?:dre|ez)"
)
_DISCUSS = (
    r"conclu(?:re|ez|sion|de)|comment(?:er|ez|aire)|interpret(?:er|ez|ation)?|expliqu(?:er|ez)|justifi(?:er|ez)"
    r"|discut(?:er|ez)"
    r"|pourquoi|que (?:constate|remarque|observe|peut|se passe|penser|dire|devient)\w*|qu.(?:en|observe)\w*|explain"
    r"|discuss|why|comment on"
)
_COUNTS = {"deux": 2, "trois": 3, "quatre": 4, "cinq": 5, "two": 2, "three": 3, "four": 4}
_ARTICLE = r"\b(les?\b|la\b|l['’]|s(?:on|a|es)\b|leurs?\b|cel(?:ui|le)\b|the\b|it(?=s\b))\s*(\w*)"
_CORRECTED = re.compile(  # as a phrase of its own: "la correction de dérive" is kept
    r"\s*\((?:corrig[ée]|correction|solution)[^)]*\)"
    r"|(?:^|[\s:,.–—-]*(?:[:,.–—]|\s-)\s*)"
    r"(?:(?:[ée]l[ée]ments de )?correction|version (?:du |de l.)?(?:prof\w*|enseignant)|corrig[ée]e?|solution)\.?\s*$"
    r"|^(?:corrig[ée]|correction|solution)\s*(?:[:–—-]|du\b|de la\b)\s*|\s+corrig[ée]\s*$",
    re.I,
)
_POINTS = re.compile(r"[(\[]\s*(?:sur\s+)?/?(\d+(?:[.,]\d+)?)\s*(?:pts?|points?|marks?)\.?\s*[)\]]", re.I)
_NUMBER = re.compile(
    r"(?<![\w.^])(?:10\s*(?:\^|\*\*)\(?(-?\d+)\)?"
    r"|(\d{1,3}(?: \d{3})+|\d+(?:[.,]\d+)?(?:e[-+]?\d+)?)(?:\s*[x×*.·]\s*10\s*(?:\^|\*\*)\(?(-?\d+)\)?)?)"
)
_BANNED = re.compile(
    r"(?:\bsans\b|\bwithout\b|interdit|pas (?:utiliser|le droit)|n.utilis\w+ pas|do not use)([^;\n]{0,90})", re.I
)
_ROUTINES = ("sorted", "polyfit", "linregress", "odeint", "solve_ivp", "quad", "bisect", "std")
_ALSO_WORDS = ("sort", "max", "min", "sum", "mean")  # as in "la hauteur max" or "the mean speed"
_BEFORE_NAME = r"(?:^|[`,:]|\b(?:utilis\w+|fonctions?|méthodes?|ni|ou|et|use|using|functions?|methods?|n?or|and))\s*"
_MOST_POINTS = 20  # of one question, as marks are out of 20: "(500 points)" is the size of a grid


def _has(pattern: str, text: str) -> bool:
    return bool(re.search(rf"\b(?:{pattern})\b", fold(text)))


def wants_number(text: str) -> bool:
    return _has(_COMPUTE, text)


def wants_figure(text: str) -> bool:
    return _has(_DRAW, text)


def how_many(text: str, figures: bool) -> int:
    """How many numbers, or curves, the statement lists: "the range and the duration" is 2, and a plural at least 2."""
    own, total = _DRAW if figures else _COMPUTE, 0
    verbs = list(re.finditer(rf"\b(?:({own})|{_DRAW}|{_COMPUTE}|{_WRITE}|{_DISCUSS})\b", text := fold(text)))
    for verb, after in zip(verbs, [*verbs[1:], None], strict=True):
        is_joined = (
            after and after[1] and re.fullmatch(r" (?:l.|l\w+ |une? |the |a )", text[verb.end() : after.start()])
        )
        if verb[1] and not is_joined and (figures or not re.match(_DRAW, verb[0])):
            sentence = re.split(r"[.?!;](?:\s|$)", text[verb.end() : after.start() if after else None])[0]
            first, *others = re.split(r",\s|\b(?:et|puis|ainsi que|and|then)\b", re.sub(r" \(.*?\)", "", sentence))
            said = (_COUNTS[word] for word in re.findall(r"\b[ld]es (\w+)", first) if word in _COUNTS)
            total += next(said, 0) or _listed(re.search(_ARTICLE, first)) or 1
            total += sum(_listed(re.match(rf"\s*{_ARTICLE}", one)) or _is_symbol(one) for one in others)
    return total


def _listed(article: re.Match[str] | None) -> int:
    """How many things an article announces: 1 for "la", 2 for "les", 3 for "les trois"."""
    return _COUNTS.get(article[2], 2 if article[1].endswith("s") else 1) if article else 0


def _is_symbol(text: str) -> bool:
    return bool(
        re.fullmatch(r"\s*(?:(?!(?:en|on|de|du|y|to|so)\b)\w{1,2}|\S*[\d_(]\S*)\s*", text)
        and re.match(r"\s*[^\W\d]", text)
    )


def wants_function(text: str) -> bool:
    return _has(
        r"(?<!en )(?<!as a )(?:fonction|function)s?(?! de transfert\b(?!.*\())|renvo(?:yer|ie)|retourne|returns?", text
    )


def wants_code(text: str) -> bool:
    return _has(f"{_COMPUTE}|{_DRAW}|{_WRITE}", text)


def wants_words(text: str) -> bool:
    return _has(_DISCUSS, text)


def asks(text: str) -> bool:
    """Whether this is a task, rather than a lesson or an answer."""
    return (
        _has(rf"(?=\w+(?:er|ez|re|ir)\b)(?:{_COMPUTE}|{_DRAW}|{_WRITE}|{_DISCUSS})|compute|plot|write", text)
        or "?" in text
    )


def leaves_choice(text: str) -> bool:
    """Whether a figure or a number will do, as in "from the graphs or from the coefficients"."""
    shown = r"(?:graph\w*|courbes?|figures?|trace\w*|plots?)"
    return _has(rf"{shown}[^.]{{0,20}} (?:ou|or)|(?:ou|or) [^.]{{0,20}}{shown}", text)


def allows_reading(text: str) -> bool:
    """Whether a value may be read on a figure."""
    return _has(
        r"graphiquement|(?:lire|lisez|lecture|relever|relevez)[^.]{0,30}(?:graph\w*|courbe|figure)|read off", text
    )


def is_given(text: str) -> bool:
    """Whether these words say that the code below them is handed out."""
    return _has(
        r"(?:code|fonctions?|cellule) (?:est |sont )?(?:fourni|donne)e?s?|ne pas modifier|a executer|do not (?:edit"
        r"|modify)",
        text,
    )


def points(text: str) -> tuple[float | None, str]:
    """The points written as "(2 pts)", and the text without them."""
    found = []

    def taken(written: re.Match[str]) -> str:
        if (value := float(written[1].replace(",", "."))) > _MOST_POINTS:
            return written[0]
        found.append(value)
        return ""

    rest = re.sub(r"^[\s.:]+", "", _POINTS.sub(taken, text)).strip()
    return sum(found) if found else None, rest


def forbidden(text: str) -> tuple[str, ...]:
    """The functions that a statement forbids, as in "sans utiliser `np.polyfit`", but not "sans frottement, …"."""
    name = rf"(?:(?:np|numpy|scipy)\.[\w.]*\w|{'|'.join((*_ROUTINES, *_ALSO_WORDS))})\b"
    found = []
    for said in _BANNED.findall(text):
        clause = re.split(rf"\.\s|\b(?:mais|puis|avec|but|then|with)\b|,(?!\s*(?:ni\b|n?or\b|`?{name}))", said)[0]
        for one in re.finditer(rf"(?<![\w.]){name}", clause):
            is_code = re.search(rf"{_BEFORE_NAME}$", clause[: one.start()]) or clause[one.end() :].startswith("(")
            if one[0] not in _ALSO_WORDS or is_code:
                found.append(one[0])
    return tuple(dict.fromkeys(found))


def without_html(text: str) -> str:
    """Markdown without its HTML tags. A `tpgrader:` comment is kept, on a line of its own."""
    text = re.sub(r"<!--\s*(tpgrader\s*:.*?)-->", r"\n\1\n", text)
    text = re.sub(r"<h([1-6])[^>]*>", lambda tag: "#" * int(tag[1]) + " ", text)
    return re.sub(r"</?(?:font|center|b|i|u|em|strong|span|div|p|br|h[1-6])\b[^>]*>", "", text)


def for_students(line: str) -> str:
    """A line of the heading, without the words that say that this is the solution."""
    return _CORRECTED.sub("", line)


def plain(text: str) -> str:
    """The text without LaTeX's signs."""
    text = (
        re.sub(r"\\(?:times|cdot)", "×", text.replace("{,}", ",")).translate(
            str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹−\u202f\xa0", "-0123456789-  ")
        )
        if "10" in text or "{,}" in text
        else text
    )
    return re.sub(r"\\(?:mathrm|text|[,; ])|[${}`\\]", "", text)


def numbers(text: str) -> list[float]:
    """Every number of a text, as it is written and in SI units."""
    text = plain(re.sub("10(?=[⁻⁰¹²³⁴⁵⁶⁷⁸⁹])", "10^", text))
    found = []
    for match in _NUMBER.finditer(text):
        power = max(-99, min(99, int(match[1] or match[3] or 0)))
        value = float((match[2] or "1").replace(" ", "").replace(",", ".")) * 10.0**power
        unit = units.parse(units.after(text[match.end() :][:30]))
        found += [value, *([value * unit.scale] if unit else [])]
        found += [float(one) for one in (match[2] or "").split(",") if one.isdigit() and "," in match[2]]  # 1,2,5
    return found
