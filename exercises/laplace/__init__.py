"""Beyond the basic sweep, then five worked cases. After M. Melzani's article on Laplace's equation."""

from exercises.laplace import electrostatics, gradient, omega, sweeps, thermal
from exercises.laplace.questions import assignment

__all__ = ["assignment", "electrostatics", "gradient", "omega", "sweeps", "thermal"]
