"""Brings together the answers that the teacher can judge at one look. It gives no mark."""

from grader.classroom.grouping.groups import Gist, groups

__all__ = ["Gist", "groups"]
