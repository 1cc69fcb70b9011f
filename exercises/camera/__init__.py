"""Two rods seen by a thermal camera. After part 1 of the handout of the Lycée Thiers (MPI, 2024-2025)."""

from exercises.camera import fit, ratio
from exercises.camera.questions import assignment

__all__ = ["assignment", "fit", "ratio"]
