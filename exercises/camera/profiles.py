"""The profiles of the starter and of the checks. None is a measurement: each is the model, plus noise."""

from __future__ import annotations

import numpy as np

from reference import camera

T_0, T_EXT = 70.0, 20.0  # °C
SCALE = 2e-3  # m per pixel
PIXELS = np.arange(0, 220, 5)


def clean(pixels: np.ndarray, length: float, offset: float = camera.OFFSET, air: float = T_EXT) -> np.ndarray:
    """`length` is δ, in pixels."""
    return air + (T_0 - air) * np.exp(-(pixels + offset) / length)


def _listed(name: str, metal: str, seed: int) -> str:
    T = camera.made_up_profile(metal, SCALE, seed=seed, T0=T_0, T_ext=T_EXT)[1][PIXELS]
    rows = "".join(f"    {', '.join(f'{value:.1f}' for value in row)},\n" for row in T.reshape(4, -1))
    return f"{name} = np.array([\n{rows}])"


PREAMBLE = f"""import matplotlib.pyplot as plt
import numpy as np

T_0 = {T_0}
T_ext = {T_EXT}
echelle = 2e-3
# Profils fictifs, générés avec du bruit / Made-up profiles, generated with noise
pixels = np.arange(0, 220, 5)
{_listed("T_cu", "copper", 0)}
{_listed("T_al", "aluminium", 1)}"""
