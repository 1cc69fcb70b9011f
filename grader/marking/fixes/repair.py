"""The search for one question's fix: which rows may change, what they may borrow, and who judges."""

from __future__ import annotations

import ast
import textwrap
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, replace

from grader.marking import Marking
from grader.marking.fixes import describing, measure
from grader.marking.fixes.borrowing import Borrower, borrowed
from grader.marking.fixes.dialect import Dialect
from grader.marking.fixes.lending import pattern
from grader.marking.fixes.merging import Merge
from grader.marking.fixes.model import Model, definitions
from grader.marking.fixes.moves import Move
from grader.marking.fixes.patch import Layout, Patch
from grader.marking.fixes.rows import Draft, parsed
from grader.marking.fixes.screen import Bench, Example, ScreenJudge, ticking
from grader.marking.fixes.search import Budget, DraftSearch
from grader.marking.fixes.sieve import Sieve
from grader.marking.fixes.stock import Stock
from grader.model.fix import Case, Lent
from grader.model.question import CodeQuestion
from grader.model.result import QuestionResult
from grader.model.settings import Settings
from grader.program.analysis.flow import Flow
from grader.sandbox import Runner

# A try takes about 0.5 ms when screened, 20 ms through a function's checks, and 200 ms through a script's.
SCREENED = Budget(tries=9000, first=600, each=500, merges=8, batch=64, enough=2)
FUNCTION = Budget(tries=260, first=50, each=25, merges=3, batch=1, enough=4)
# A script has much that no fix touches, so a share of it would let a whole method be replaced: one formula may go.
SCRIPT = Budget(tries=90, first=35, each=8, merges=2, batch=1, enough=10, most_lost=24)
_MOST_ROWS = 160  # a longer answer is not searched: the tries would hardly cover it
_LENDERS = 16  # right answers that are written in the student's names
_MOST_PROOFS = 12  # for one answer: each is a marking of the copy
_MOST_RANKED = 4000  # the cheapest moves, which are priced again: far more than there are tries
_SMALL = 6  # symbols: a fix of the screen's that is so small is not worth a second search
_SHOWING = ("print", "plt.", "pl.", "ax.", "fig")  # how a row starts that only prints or draws
# Many drafts never end. One is stopped once it takes so many seconds more than, and times as long as, the student's
# own code; it then counts as several tries.
_SPARE_SECONDS, _SLOWER, _OVERRUN = 0.2, 4, 5
_LONGEST = 0.3  # of the CPU limit, for the first try: that of the student's own code, which may be endless


@dataclass(frozen=True)
class Task:
    """What the search for one question's fix starts from."""

    question: CodeQuestion
    patch: Patch
    marking: Marking  # of the copy as the patch leaves it
    before: QuestionResult
    functions: dict[str, str]  # the student's, by question
    wrong: Sequence[str]  # the questions that are still wrong
    model: Model
    lent: tuple[Lent, ...]
    settings: Settings


@dataclass(frozen=True)
class Repaired:
    """A proved change: the patched copy, and the answer's rows before and after."""

    patch: Patch
    original: Draft
    draft: Draft
    case: Case | None = None
    is_solution: bool = False


class Repair:
    """Sets up and runs the search for one question's fix."""

    def __init__(self, task: Task, runner: Runner, proof: Callable[[Patch, bool], QuestionResult | None]) -> None:
        """`proof` marks a patched copy, and is told whether only the answer's own function has changed."""
        self.task, self._runner, self._proof = task, runner, proof
        flow, found = task.marking.survey.flow, task.marking.found[task.question.id]
        self._name = task.functions.get(task.question.id, "")
        others = {*task.functions.values()} - {self._name}
        own, places = _places(task, self._name)
        self._own = {flow.statements[at].index for at in own}
        needed = (flow.statements[at] for at in places)
        self._statements = sorted(
            (one for one in needed if one.name not in others and not isinstance(one.node, ast.Import | ast.ImportFrom)),
            key=lambda one: one.index,
        )
        self._layout = Layout(task.patch, self._statements)
        # Where the whole copy is run for each try, the computations that serve other questions are left out.
        spare = (flow.statements[at] for at in {*found.places} - places if task.question.whole and _computes(flow, at))
        self._lean = Layout(task.patch.without(spare), self._statements)
        self._dialect = Dialect(
            (one.node for one in flow.statements if one.node), "\n".join(one.code for one in flow.statements)
        )
        self._student = Borrower(self._layout.rows, self._dialect, task.functions, task.question.id)
        self._proofs: dict[Draft, QuestionResult | None] = {}

    def run(self) -> Repaired | None:
        task, rows = self.task, self._layout.rows
        if not 0 < len(rows) <= _MOST_ROWS:
            return None
        if task.before.status == "missing":
            return self._written()
        lent = self._borrowed(task.lent)
        stock = Stock(self._student, lent, task.marking.survey.flow.binders)
        if not (examples := self._examples()):
            return self._repaired(self._retried(stock, lent))
        varies = any(check.hidden for check in task.question.checks)
        budget = replace(SCREENED, tries=SCREENED.tries // 3) if varies else SCREENED  # the checks come next
        with closing(Bench(self._runner, task.settings.limits, self._context())) as bench:
            screen = ScreenJudge(bench, self._name, examples, rows, self._budget(budget), self.proves)
            if screen.is_blind:
                return self._repaired(self._retried(stock, lent))
            draft = (search := DraftSearch(screen, stock, lent)).run()
            # The screen asks for the model's very results, and the checks may be content with a smaller change. But
            # where they never vary, our own inputs are all that stops a change from merely suiting them.
            if varies and not (draft and measure.cost(rows, draft) <= _SMALL):
                draft = self._retried(stock, lent, draft, search.nearest())
            return self._repaired(draft, describing.called_case(self._name, screen.mended(draft)) if draft else None)

    def _retried(
        self, stock: Stock, lent: list[Draft], screened: Draft | None = None, near: Sequence[Draft] = ()
    ) -> Draft | None:
        """The search with the question's own checks as its judge, from the screen's fix and near misses if any."""
        task = self.task
        if task.marking.found[task.question.id].piece:
            return DraftSearch(ChecksJudge(self, self._budget(FUNCTION), stock, None), stock, lent).run(screened, near)
        with closing(Bench(self._runner, task.settings.limits, (), task.marking.survey.program.data)) as bench:
            return DraftSearch(ChecksJudge(self, self._budget(SCRIPT), stock, self._sieve(bench)), stock, lent).run()

    def patched(self, draft: Draft, lean: bool = False) -> Patch:
        """The copy with these rows. A `lean` one lacks the computations that serve other questions."""
        return (self._lean if lean else self._layout).patched(self._dialect.with_imports(draft, self._layout.rows))

    def proves(self, draft: Draft) -> bool:
        if len(self._proofs) >= _MOST_PROOFS:
            return False
        rows, seats = self._layout.rows, self._layout.seats
        inside = {one.index for one in self._statements if one.name == self._name}
        outside = {row for row in rows if seats[row.origin].statement not in inside}
        self._proofs[draft] = self._proof(self.patched(draft), bool(self._name) and outside <= {*draft})
        return self._proofs[draft] is not None

    def doubts(self, draft: Draft) -> list[float | None]:
        """For each row, what to add to the price of changing it.

        The values only set an order: a crash's line, then the answer, what it relies on, and what only prints or draws.
        """
        layout, excerpts = self._layout, self.task.before.excerpts
        marked = {layout.row_at((one.file, one.cell), line) for one in excerpts for line in one.marked}
        elsewhere = 0.8 if self.task.question.whole else 0.4  # there, it has served the earlier questions
        found: list[float | None] = []
        for row in draft:
            if row.origin in marked or parsed(row.text).is_broken:
                found.append(-0.8)
            else:
                is_own = row.origin < 0 or layout.seats[row.origin].statement in self._own
                found.append(elsewhere * (not is_own) + 0.7 * row.text.startswith(_SHOWING))
        return found

    def _repaired(self, draft: Draft | None, case: Case | None = None) -> Repaired | None:
        if not draft or not (after := self._proofs[draft]):
            return None
        case = case or describing.checked_case(self.task.before, after)
        return Repaired(self.patched(draft), self._layout.rows, draft, case)

    def _written(self) -> Repaired | None:
        """The model answer in the student's names, for an empty function: it has no approach to keep."""
        merges = (Merge(self._layout.rows, rows, self._name) for rows in self._borrowed(()))
        draft = next(filter(self.proves, (merge.draft(merge.changes) for merge in merges)), None)
        return Repaired(self.patched(draft), self._layout.rows, draft, is_solution=True) if draft else None

    def _borrowed(self, lent: Sequence[Lent]) -> list[Draft]:
        model = self.task.model
        patterns = (pattern(one, model.code) for one in (model.lent(self.task.question.id), *lent) if one)
        return borrowed([one for one in patterns if one], self._student, _LENDERS)

    def _budget(self, budget: Budget) -> Budget:
        """The budget, cut down for a self-check and for an answer left to the teacher."""
        if self.task.settings.public_only:  # the student is waiting, and needs only a line: any fix ends the search
            return replace(budget, tries=budget.tries // 5, first=budget.first // 2, merges=1, enough=10**5)
        # An answer left to the teacher may well be right.
        return replace(budget, tries=budget.tries // 3) if self.task.before.status == "manual" else budget

    def _examples(self) -> list[Example]:
        """The model's examples, in the student's order of arguments; none unless it is called like the model."""
        task, id, parameters = self.task, self.task.question.id, self._student.parameters
        if not self._name or id not in task.model.functions or len(parameters) != len(task.model.parameters(id)):
            return []
        if any(one.own for one in task.question.inputs):  # the student's choice is not the model's
            return []
        asked, examples = task.model.parameters(id), task.model.examples(id, task.lent, task.settings, self._runner)
        if sorted(parameters) != sorted(asked):
            return examples
        return [replace(one, given=tuple(one.given[asked.index(name)] for name in parameters)) for one in examples]

    def _sieve(self, bench: Bench) -> Sieve | None:
        if not (model := self.task.model.lent(self.task.question.id)):
            return None
        kinds, statements = (ast.Import, ast.ImportFrom, ast.FunctionDef), self.task.marking.survey.flow.statements
        others = (one.code for one in statements if isinstance(one.node, kinds) and one not in self._statements)
        context = "\n".join(f"try:\n{textwrap.indent(ticking(code), ' ')}\nexcept Exception: pass" for code in others)
        return Sieve(bench, model, context, self._layout.rows, self.task.before)

    def _context(self) -> list[str]:
        """The rest of the copy's definitions; the model's stand in for those that are wrong, as in the marking."""
        task, models = self.task, "\n".join(self.task.model.definitions)
        return definitions(task.marking.survey.flow) + [
            f"exec({models!r}, _tp_model := {{}}); {task.functions[id]} = _tp_model[{task.model.functions[id]!r}]"
            for id in task.question.uses
            if id in task.wrong and id in task.functions and id in task.model.functions
        ]


def _places(task: Task, function: str) -> tuple[set[int], set[int]]:
    """The statements of the answer itself; and with them, those that it needs."""
    flow, found = task.marking.survey.flow, task.marking.found[task.question.id]
    own = {found.piece.at} if found.piece else {*flow.binders.get(function, ())[-1:]}
    if not found.assessment:
        return own, own
    if not (task.question.whole and found.shown) or found.assessment.crash:
        own |= {*found.shown, *found.targets}
        # A change to the student's calls would only alter how we call the function.
        return own, own | {at for at in found.places if not (found.piece and found.piece.at in flow.runs(at))}
    own |= {*found.shown}
    reads = ((flow.names[at].reads | flow.names[at].reads_later, at) for at in own)
    return own, own.union(*(flow.slice(names, at, slow=True) for names, at in reads))


def _computes(flow: Flow, at: int) -> bool:
    """Whether a statement runs a loop or one of the copy's functions, and so may be slow."""
    loops = any(isinstance(node, ast.For | ast.While | ast.comprehension) for node in flow.nodes(at))
    return not flow.defines_code(at) and (loops or bool(flow.runs(at)))


class ChecksJudge:
    """The judge of any answer: the question's own checks, on the patched copy."""

    def __init__(self, repair: Repair, budget: Budget, stock: Stock, sieve: Sieve | None) -> None:
        self.budget, self.spent = budget, 0.0
        self.doubts, self.proves = repair.doubts, repair.proves
        self._repair, self._task, self._stock = repair, repair.task, stock
        self._sieve = sieve if sieve and not sieve.is_blind else None
        self._cpu = _LONGEST * self._task.settings.limits.cpu_seconds

    def ranked(self, draft: Draft, moves: list[Move]) -> Iterator[Move]:
        price = self._stock.pricing(draft)
        moves = sorted((move._replace(price=price(move)) for move in moves[:_MOST_RANKED]), key=lambda move: move.price)
        return self._sieve.sifted(draft, moves) if self._sieve and self._sieve.has_aim else iter(moves)

    def rate(self, drafts: Sequence[Draft]) -> list[float]:
        return [self._rate(draft) for draft in drafts]

    def _rate(self, draft: Draft) -> float:
        if broken := sum(parsed(row.text).is_broken for row in draft):
            return -0.1 * broken
        if self._sieve and self._sieve.breaks(draft):
            self.spent += 0.1  # a run in the sieve is far quicker than a try
            return 0
        question, copy = self._task.question, self._repair.patched(draft, lean=True).copy()
        passed, is_right, account = self._task.marking.retry(question.id, copy, self._cpu)
        if not self.spent:
            is_endless = account.overruns and self._task.marking.found[question.id].piece
            self._cpu = min(self._cpu, _SPARE_SECONDS + (0 if is_endless else _SLOWER * account.seconds))
        self.spent += 1 + _OVERRUN * bool(account.overruns)
        nearness = self._sieve.share(draft) if self._sieve else 0
        return 1.0 if is_right else (passed + nearness) / (len(question.checks) + 1)
