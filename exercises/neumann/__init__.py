"""Boundary conditions on the flux."""

from grader.authoring import Assignment, Text

assignment = Assignment("neumann", Text("Neumann boundary conditions", "Conditions aux bords de Neumann"))
