"""All that the author of an assignment imports. docs/author.md is the guide."""

from grader.analysis.traits import Traits
from grader.marking.calling.answer import Answer
from grader.marking.calling.crash import Crash
from grader.marking.calling.probing import probe
from grader.marking.scripts.run import Run
from grader.spec.assignment import Assignment
from grader.spec.blanks import Blank
from grader.spec.parts import Input, Mistake, Spy, Unsure
from grader.text import Text

__all__ = [
    "Answer",
    "Assignment",
    "Blank",
    "Crash",
    "Input",
    "Mistake",
    "Run",
    "Spy",
    "Text",
    "Traits",
    "Unsure",
    "probe",
]
