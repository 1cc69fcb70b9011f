"""The numerical practical: the rod, then Laplace's equation. After the handout of the Lycée Thiers (MPI, 2024-2025)."""

from exercises.conduction import driver, ecart, rod_steady, rod_step, sweeps
from exercises.conduction.questions import assignment

__all__ = ["assignment", "driver", "ecart", "rod_steady", "rod_step", "sweeps"]
