"""Reports in a terminal. Everything goes through rich's `Text`, so that users' words are never read as markup."""

from __future__ import annotations

from rich.console import Console
from rich.table import Table
from rich.text import Text as Styled

from grader.records.marks import Report, Sheet
from grader.records.result import Excerpt, Trial
from grader.reports.feedback import Answer, Feedback
from grader.reports.markup import CODE, plain_lines
from grader.reports.wording import SIGNS, VERDICTS, place, plural, points
from grader.text import NOTHING, Text, as_text, printable

COLOURS = {
    "correct": "green",
    "partial": "yellow",
    "wrong": "red",
    "missing": "dim",
    "manual": "blue",
    "fault": "magenta",
}
MOST_LINES = 14
MOST_NAMES = 8

_ASCII_SIGNS = str.maketrans("✓≈✗–│", "+~x-|")


class _Printer:
    def __init__(self, lang: str, console: Console | None) -> None:
        self.lang = lang
        self.console = console or Console(highlight=False)

    def safe(self, text: str) -> str:
        """A redirected output on Windows cannot write ✓ or ω."""
        encoding = self.console.encoding
        text = printable(text) if encoding.startswith("utf") else printable(text).translate(_ASCII_SIGNS)
        return text.encode(encoding, "replace").decode(encoding)

    def styled(self, text: Text | str, style: str = "") -> Styled:
        if isinstance(text, str):
            return Styled(self.safe(text), style)
        whole = Styled(style=style)
        for index, part in enumerate(CODE.split(text(self.lang))):
            whole.append(self.safe(part), "cyan" if index % 2 else "")
        return whole

    def say(self, text: Text | str, style: str = "", indent: int = 0) -> None:
        for line in self.styled(text, style).wrap(self.console, max(self.console.width - indent, 20)):
            line.rstrip()
            self.console.print(Styled(" " * indent) + line, soft_wrap=True)

    def table(self, *justify: str) -> Table:
        table = Table(box=None, show_header=False, pad_edge=False)
        for side in justify:
            table.add_column(justify="right" if side == "right" else "left", overflow="fold")
        return table


def print_report(report: Report, lang: str, console: Console | None = None) -> None:
    """The verdict on each question, then the one thing to fix next."""
    out, feedback, copy = _Printer(lang, console), Feedback.of(report), report.copy
    out.say(report.outline.title + as_text(f"· {', '.join(copy.files) or copy.student}"), "bold")
    if feedback.problem:
        out.say(feedback.problem, "red")
    out.say("")
    table = out.table("left", "left", "left", "left", *(() if report.self_check else ("right",)))
    for answer in feedback.answers:
        mark, colour = answer.mark, COLOURS[answer.mark.status]
        cells = [
            (SIGNS[mark.status], colour),
            (mark.id, "dim"),
            (answer.question.title, ""),
            (VERDICTS[mark.status], colour),
        ]
        if not report.self_check:
            cells.append((f"{points(mark.points, lang)} / {points(mark.out_of, lang)}", ""))
        table.add_row(*(out.styled(text, style) for text, style in cells))  # type: ignore[arg-type]
    out.console.print(table)
    out.say("")
    if first := feedback.next:
        out.say(Text("Next to fix:", "À reprendre d’abord :") + first.question.title, "bold")
        _explain(out, first)
    for answer in feedback.answers:
        unsure = answer.mark.status == "fault" or (
            answer.mark.status == "manual" and answer.question.kind == "function"
        )
        if answer is not first and not feedback.problem and (unsure or len(feedback.answers) == 1):
            out.say(answer.question.title, "bold")
            _explain(out, answer, brief=len(feedback.answers) > 1)
    out.say(_conclusion(feedback, lang), "bold")


def print_answer(answer: Answer, lang: str, console: Console | None = None) -> None:
    """The main message, the lines involved, the first check that fails, and the hint."""
    _explain(_Printer(lang, console), answer)


def _explain(out: _Printer, answer: Answer, brief: bool = False) -> None:
    if answer.message:
        out.say(answer.message, indent=2)
    if answer.mark.status == "missing":
        out.say(answer.question.statement, "dim", 2)
    if not brief:
        if answer.pointed and answer.mark.status != "correct":
            _code(out, answer.pointed)
        if answer.trials and not answer.trials[0].passed:
            _trial(out, answer.trials[0], answer.message)
        for remark in answer.result.remarks:
            out.say(Text("Remark:", "Remarque :") + remark, "dim", 2)
        if answer.hint:
            out.say(Text("Hint:", "Indice :") + answer.hint, "yellow", 2)
    out.say("")


def _code(out: _Printer, excerpt: Excerpt) -> None:
    lines = list(enumerate(plain_lines(excerpt.text), excerpt.line))
    focus = min(excerpt.marked, default=excerpt.line)
    start = max(0, min(focus - excerpt.line - MOST_LINES // 2, len(lines) - MOST_LINES))
    out.say("")
    out.say(place(excerpt, focus), "dim", 2)
    for number, line in lines[start : start + MOST_LINES]:
        marked = number in excerpt.marked
        out.console.print(out.styled(f"  {'>' if marked else ' '}{number:4} │ {line}", "bold" * marked), soft_wrap=True)
    out.say("")


def _trial(out: _Printer, trial: Trial, said: Text) -> None:
    out.say(as_text(SIGNS["wrong"]) + trial.title, indent=2)
    if trial.detail.en not in said.en:
        out.say(trial.detail, indent=4)
    for name, value in ((Text("Expected:", "Attendu :"), trial.expected), (Text("Got:     ", "Obtenu  :"), trial.got)):
        if value:
            lines = value(out.lang).replace("\n", "\n" + " " * 14)
            out.console.print(out.styled(f"    {name(out.lang)} {lines}"), soft_wrap=True)


def _conclusion(feedback: Feedback, lang: str) -> Text:
    copy = feedback.report.copy
    if not feedback.report.self_check:
        mark = Text("Provisional mark:", "Note provisoire :") if copy.provisional else Text("Mark:", "Note :")
        return mark + as_text(f"{points(copy.points, lang)} / {points(copy.out_of, lang)}")
    passed, checked = feedback.count("correct"), feedback.count("correct", "partial", "wrong", "missing")
    if not checked:
        return Text("Nothing could be checked automatically.", "Rien n’a pu être vérifié automatiquement.")
    tally = Text(
        "Questions that pass the public checks: {n} of {of}.", "Questions qui passent les tests publics : {n} sur {of}."
    )
    return tally.format(n=passed, of=checked) + (
        NOTHING if feedback.next else Text("Nothing to fix.", "Rien à reprendre.")
    )


def print_class(sheet: Sheet, lang: str, console: Console | None = None) -> None:
    """A summary whose length does not grow with the class."""
    from grader.reports.overview import Overview

    out, overview = _Printer(lang, console), Overview(sheet)
    out.say(
        sheet.outline.title + as_text("· " + plural(len(sheet.copies), "copy|copies", "copie|copies", lang)), "bold"
    )
    statuses = [status for status in VERDICTS if status != "fault" or overview.faults]
    table = out.table("left", *["right"] * (len(statuses) + 1))
    signs = [out.styled(SIGNS[status], COLOURS[status]) for status in statuses]
    table.add_row(out.styled("Question"), *signs, out.styled(Text("Mean", "Moyenne")), style="bold")
    for column in overview.columns:
        counts = [out.styled(str(column.statuses[status] or ""), COLOURS[status]) for status in statuses]
        mean = f"{points(column.mean, lang)} / {points(column.out_of, lang)}"
        table.add_row(out.styled(column.question.title), *counts, out.styled(mean))
    out.say("")
    out.console.print(table)
    out.say("  ".join(f"{SIGNS[status]}\u00a0{VERDICTS[status](lang).lower()}" for status in statuses), "dim")
    out.say("")
    if overview.totals:
        name = Text("Provisional mean", "Moyenne provisoire") if overview.provisional else Text("Mean", "Moyenne")
        mean, median, out_of = (points(value, lang) for value in (overview.mean, overview.median, overview.out_of))
        figures = Text("{mean} / {out_of}, median {median}.", "{mean} / {out_of}, médiane {median}.")
        out.say(name + figures.format(mean=mean, median=median, out_of=out_of), "bold")
    if overview.waiting:
        out.say(
            Text("Answers left for you to mark: {n}.", "Réponses qu’il vous reste à noter : {n}.").format(
                n=overview.waiting
            )
        )
    mistakes = [f"{mistake.label} ({len(mistake.copies)})" for mistake in overview.mistakes[:5]]
    for title, names in (
        (Text("Commonest mistakes:", "Erreurs les plus fréquentes :"), mistakes),
        (Text("Attachments to open:", "Pièces jointes à ouvrir :"), [c.student for c in sheet.copies if c.attachments]),
        (Text("Handed in nothing:", "N’ont rien rendu :"), [line.name for line in overview.absent]),
        (Text("Several copies could be theirs:", "Copie à identifier :"), [line.name for line in overview.ambiguous]),
        (Text("Not on the class list:", "Hors de la liste de classe :"), [copy.student for copy in overview.strangers]),
    ):
        if names:
            more = f"… (+{len(names) - MOST_NAMES})" if len(names) > MOST_NAMES else ""
            out.say(f"{title(lang)} {', '.join(names[:MOST_NAMES])}{more}")
    unreadable = [copy for copy in sheet.copies if copy.problem]
    for copy in unreadable[:MOST_NAMES]:
        out.say(
            Text("Could not be read, {name}:", "Copie illisible, {name} :").format(name=copy.student) + copy.problem,
            "yellow",
        )
    if len(unreadable) > MOST_NAMES:
        out.say(
            Text("… and {n} more on the class page.", "… et {n} de plus sur la page de la classe.").format(
                n=len(unreadable) - MOST_NAMES
            )
        )
    if sheet.look_alikes:
        pairs = Text("Look-alike pairs to look at: {n}.", "Paires de copies ressemblantes, à regarder : {n}.")
        out.say(pairs.format(n=len(sheet.look_alikes)))
