"""From a copy's bytes to its statements and its prose. Nothing here runs the student's code."""

from grader.reading.decoding import decode
from grader.reading.program import read

__all__ = ["decode", "read"]
