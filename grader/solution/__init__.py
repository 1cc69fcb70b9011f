"""An assignment derived from a teacher's ordinary solution. docs/author.md says what is understood, and how.

`derivation` leads. `sections` (or `unmarked`) cuts her file, and `wording` reads her statements; `asking` finds each
section's results, through `shown` and `cases`; `tolerances` measures them; `questions` makes the questions. All ends in
a `record`, which `loading` caches and `proof` tries on the solution itself. "She" is the teacher.
"""

from grader.solution.record import from_record, public_record, record_of
from grader.solution.understanding import understood

__all__ = ["from_record", "public_record", "record_of", "understood"]
