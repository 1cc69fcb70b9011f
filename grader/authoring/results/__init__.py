"""Questions judged by their results: this number, this curve, this distribution, wherever the copy gives them.

`wanted` describes the results, and `checks` makes a question of them. For each copy, `watching` runs it whole and lists
its observations; `matching` and `calls` compare them with each result; `search` and `attempts` say which is the answer,
or the attempt; `judging` and `charging` decide, with `reruns` as their witnesses. "Ours" is always the solution's, and
"theirs" the copy's.
"""

from grader.authoring.results.checks import computed
from grader.authoring.results.wanted import Array, Curve, Histogram, Map, Number

__all__ = ["Array", "Curve", "Histogram", "Map", "Number", "computed"]
