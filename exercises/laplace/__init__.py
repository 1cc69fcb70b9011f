"""Laplace's equation at work."""

from grader.authoring import Assignment, Text

assignment = Assignment("laplace", Text("Laplace’s equation at work", "L’équation de Laplace en pratique"))
