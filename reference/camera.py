"""Two rods in a hot bath, seen by a thermal camera: the table of metals, τ, δ, and the fit of a profile."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from reference.errors import ProblemError
from reference.guards import finite, guarded, one_of
from reference.profiles import read_profile

__all__ = ["METALS", "Fit", "Ratio", "delta", "fit", "made_up_profile", "ratio", "read_profile", "tau"]


class Metal(NamedTuple):
    conductivity: float  # λ, in W/m/K
    diffusivity: float  # D = λ / (ρ c), in m²/s


METALS = {
    "aluminium": Metal(237, 99e-6),
    "copper": Metal(390, 117e-6),
    "steel": Metal(46, 15e-6),
    "brass": Metal(121, 33e-6),
}
H = 10.0  # W/m²/K
RADIUS = 5e-3  # m; our choice, as the handout gives none
OFFSET = 20  # pixels hidden between the bath's surface and the first measurement

_METAL = one_of("metal", *METALS)


@guarded(_METAL)
def tau(metal: str, radius: float = RADIUS, h: float = H) -> float:
    """τ = R ρ c / 2h, in s. The table gives ρ c as λ / D."""
    rho_c = METALS[metal].conductivity / METALS[metal].diffusivity
    return radius * rho_c / (2 * h)


@guarded(_METAL)
def delta(metal: str, radius: float = RADIUS, h: float = H) -> float:
    """δ = √(R λ / 2h), in m."""
    return float(np.sqrt(radius * METALS[metal].conductivity / (2 * h)))


@guarded(_METAL)
def made_up_profile(
    metal: str, scale: float = 2e-3, noise: float = 0.2, seed: int = 0, T0: float = 70.0, T_ext: float = 20.0
) -> tuple[np.ndarray, np.ndarray]:
    """(pixels, temperatures): the model plus Gaussian noise, not a measurement. `scale` is in m per pixel."""
    pixels = np.arange(220.0)
    clean = T_ext + (T0 - T_ext) * np.exp(-(pixels + OFFSET) * scale / delta(metal))
    return pixels, clean + np.random.default_rng(seed).normal(0, noise, pixels.size)


class Fit(NamedTuple):
    delta: float  # m
    u_delta: float  # its standard uncertainty, from the scatter of the points alone
    T0: float  # at the bath's surface
    T_ext: float
    scatter: float  # standard deviation of the residuals


def _a_profile(values: dict[str, Any]) -> None:
    pixels, measured = finite("pixels", values["pixels"]), finite("measured", values["measured"])
    if pixels.ndim != 1 or pixels.shape != measured.shape or len(np.unique(pixels)) < 5:
        raise ProblemError(
            f"A profile is two lists of the same length, at least 5 pixels: got {pixels.shape} and {measured.shape}.",
            f"Un profil est fait de deux listes de même longueur, d’au moins 5 pixels : reçu {pixels.shape} "
            f"et {measured.shape}.",
        )
    if not np.ptp(measured):
        raise ProblemError("The profile is flat: it gives no δ.", "Le profil est plat : il ne donne pas δ.")


@guarded(_a_profile)
def fit(pixels: Any, measured: Any, scale: float, offset: float = OFFSET, T_ext: float | None = None) -> Fit:
    """Least squares on T = T_ext + (T0 − T_ext) exp(−x/δ). Give T_ext if it was measured: δ is then much sharper."""
    from scipy.optimize import curve_fit

    x, T = (np.asarray(pixels) + offset) * scale, np.asarray(measured, dtype=float)

    def model(x: np.ndarray, rate: float, excess: float, ambient: Any = T_ext) -> np.ndarray:
        return ambient + excess * np.exp(-rate * (x - x.min()))

    near, far = T[x.argmin()], T[x.argmax()]
    guess = [2 / np.ptp(x), near - far, far] if T_ext is None else [2 / np.ptp(x), near - T_ext]
    try:
        best, covariance = curve_fit(model, x, T, guess, maxfev=5000)
        rate, u_rate = float(best[0]), float(np.sqrt(covariance[0, 0]))
    except RuntimeError:
        rate = u_rate = np.nan
    if not rate > 2 * u_rate:
        raise ValueError(
            "Ce profil ne donne pas δ : mesurez T_ext, et vérifiez que les pixels partent du bain.\n"
            "[en] This profile gives no δ: measure T_ext, and check that the pixels start from the bath."
        )
    ambient = float(best[2] if T_ext is None else T_ext)
    T0 = float(ambient + best[1] * np.exp(rate * x.min()))
    scatter = float(np.sqrt(np.sum((T - model(x, *best)) ** 2) / (T.size - best.size)))
    return Fit(1 / rate, u_rate / rate**2, T0, ambient, scatter)


class Ratio(NamedTuple):
    measured: float
    uncertainty: float
    expected: float

    @property
    def z_score(self) -> float:
        """Below 2, the measurement agrees with the table."""
        return abs(self.measured - self.expected) / self.uncertainty


def ratio(copper: Fit, aluminium: Fit) -> Ratio:
    """δ_Cu / δ_Al beside √(λ_Cu / λ_Al): R, h and the scale cancel out."""
    measured = copper.delta / aluminium.delta
    relative = np.hypot(copper.u_delta / copper.delta, aluminium.u_delta / aluminium.delta)
    expected = np.sqrt(METALS["copper"].conductivity / METALS["aluminium"].conductivity)
    return Ratio(measured, float(measured * relative), float(expected))
