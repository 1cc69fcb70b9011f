"""Every result that the sources publish, beside the same number computed here."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from reference import freezer, neumann, rod, studies
from reference.cases import bar, fin, point_effect
from reference.laplace import frame, omega_opt, rms_gap, sor

Words = tuple[str, str]  # English, French

ROUNDED = "Half a unit of the last digit printed.", "Une demi-unité du dernier chiffre imprimé."
ABOUT = (
    "Given as “about”, to a single digit: we allow 15 %.",
    "Donné comme « environ », avec un seul chiffre : nous admettons 15 %.",
)
ASYMPTOTIC = (
    "True as N tends to infinity; measured on N = 20, 40 and 80, hence 10 %.",
    "Vrai quand N tend vers l’infini ; mesuré pour N = 20, 40 et 80, d’où 10 %.",
)
EXACT = "An exact value: rounding errors only.", "Valeur exacte : seules restent les erreurs d’arrondi."
SAFE = (
    "A safe bound: it agrees if the true limit, computed here, is at least as large.",
    "Une borne prudente : elle est juste si la vraie limite, calculée ici, est au moins aussi grande.",
)
IN_WORDS = (
    "Stated in words (middle, end, proportional): we allow 0.05.",
    "Énoncé en toutes lettres (milieu, bout, proportionnel) : nous admettons 0,05.",
)
SCAN = "The step between the values of ω that we try.", "Le pas entre les valeurs de ω essayées."
TIP = (
    "Cannot be reproduced: the value depends on the pixels of the rounded tip, which the article does not give. "
    "Ours is a half-disc of diameter d, included in the height h.",
    "Non reproductible : la valeur dépend des pixels du sommet arrondi, que l’article ne donne pas. "
    "Le nôtre est un demi-disque de diamètre d, compris dans la hauteur h.",
)


class Claim(NamedTuple):
    id: str
    label: Words
    published: float
    computed: float
    tolerance: float | None
    reason: Words

    @property
    def agrees(self) -> bool | None:
        """None when the source leaves out what is needed to decide."""
        if self.reason is SAFE:
            return bool(self.computed >= self.published)
        return None if self.tolerance is None else bool(abs(self.computed - self.published) <= self.tolerance)

    def plain(self) -> dict[str, Any]:
        words = {name: dict(zip(("en", "fr"), getattr(self, name), strict=True)) for name in ("label", "reason")}
        return {**self._asdict(), **words, "computed": float(self.computed), "agrees": self.agrees}


def claims() -> Iterator[Claim]:
    for part in _methods, _point_effect, _bar, _fin, _freezer:
        yield from part()


def _methods() -> Iterator[Claim]:
    label = "Rod: limit on h_τ/h_x²", "Barre chauffée : limite de h_τ/h_x²"
    yield Claim("rod.stability", label, 0.1, rod.stability_limit() / rod.H_X**2, None, SAFE)

    sizes = 20, 40, 80
    sweeps = {method: [studies.history(method, N).sweeps for N in sizes] for method in studies.METHODS}
    for method, name, power in ("jacobi", "Jacobi", 2), ("sor", "SOR", 1):
        label = f"{name}: exponent of N in the sweep count", f"{name} : exposant de N du nombre de balayages"
        yield Claim(f"{method}.exponent", label, power, studies.slope(sizes, sweeps[method]), power / 10, ASYMPTOTIC)
    label = "Gauss-Seidel: gain over Jacobi", "Gauss-Seidel : gain sur Jacobi"
    yield Claim("gauss_seidel.gain", label, 2, sweeps["jacobi"][-1] / sweeps["gauss_seidel"][-1], 0.2, ASYMPTOTIC)

    omegas = np.arange(170, 198) / 100
    best = omegas[np.argmin(studies.sweeps_by_omega(40, omegas.tolist()))]
    label = "SOR: best ω for N = 40", "SOR : meilleur ω pour N = 40"
    yield Claim("sor.omega_opt", label, round(omega_opt(40, 40), 3), best, 0.01, SCAN)
    limit = next(omega for omega in np.arange(190, 220) / 100 if _growth(omega) > 1 - 1e-9)
    label = "SOR: first ω that does not converge", "SOR : premier ω qui ne converge pas"
    yield Claim("sor.omega_limit", label, 2, limit, 0.01, SCAN)


def _growth(omega: float, N: int = 6) -> float:
    """The spectral radius of one sweep, called without its guard, which refuses ω ≥ 2."""
    B = frame(N, N)
    errors = np.eye(N * N)[B.ravel() == 0].reshape(-1, N, N)
    for error in errors:
        sor.__wrapped__(error, B, omega)  # type: ignore[attr-defined]
    return float(np.abs(np.linalg.eigvals(errors[:, B == 0])).max())


def _point_effect() -> Iterator[Claim]:
    V, B = point_effect.setup()
    neumann.relax(V, B, [], 1e-3, gap=rms_gap)
    peak = point_effect.peak_field(V, B)
    label = "Point effect: peak field (V/m)", "Effet de pointe : champ maximal (V/m)"
    yield Claim("point_effect.e_max", label, 508, peak, None, TIP)
    label = "Point effect: gain over the calm field", "Effet de pointe : amplification du champ"
    yield Claim("point_effect.gain", label, 5, peak / point_effect.CALM_FIELD, 0.5, ROUNDED)

    converged = point_effect.peak_field(*point_effect.solve(200, 25, 5))
    peaks = point_effect.by_precision([1e-1, 1e-2, 1e-3, 1e-4])
    enough = max(eps for eps, peak in peaks.items() if abs(peak / converged - 1) < 1e-3)
    label = "Point effect: ε enough for 0.1 % (V)", "Effet de pointe : ε suffisant à 0,1 % près (V)"
    yield Claim("point_effect.eps", label, 1e-3, enough, None, SAFE)
    boxes = point_effect.by_size([100, 200, 400, 600])
    size = min(N for N, peak in boxes.items() if abs(peak / boxes[600] - 1) < 0.01)
    label = "Point effect: N enough for 1 %", "Effet de pointe : N suffisant à 1 % près"
    reason = "Among N = 100, 200 and 400, against N = 600.", "Parmi N = 100, 200 et 400, comparés à N = 600."
    yield Claim("point_effect.size", label, 400, size, 0, reason)


def _bar() -> Iterator[Claim]:
    for end, (en, fr), sweeps, error, digit, worst in (
        ("fixed", ("Bar, fixed end", "Barre, T imposée"), 7000, 5.6e-5, 1e-6, 0.5),
        ("flux", ("Bar, flux", "Barre, flux imposé"), 20000, 2e-4, 1e-4, 1),
        ("newton", ("Bar, Newton", "Barre, Newton"), 20000, 2e-4, 1e-4, 1),
    ):
        T, B, edges = bar.setup(end)
        coarse = neumann.relax(T, B, edges, 1e-5, bar.DELTA).sweeps
        coarse_error = bar.error(end, T)
        count = coarse + neumann.relax(T, B, edges, 1e-7, bar.DELTA).sweeps
        power = studies.slope([1e-5, 1e-7], [coarse_error, bar.error(end, T)])
        y = bar.DELTA * np.arange(T.shape[1])
        where = y[np.abs(T[5] - bar.profile(end, y, y[-1])).argmax()] / y[-1]
        spread = np.ptp(T[:, 1:-1], axis=0).max() / 1e-7
        rows: tuple[tuple[Any, ...], ...] = (
            ("sweeps", "sweeps", "balayages", sweeps, count, 0.15 * sweeps, ABOUT),
            ("max_error", "largest error (°C)", "erreur maximale (°C)", error, bar.error(end, T), digit / 2, ROUNDED),
            ("error_at", "where it is (y/L)", "sa position (y/L)", worst, where, 0.05, IN_WORDS),
            ("error_exponent", "exponent of ε in the error", "exposant de ε dans l’erreur", 1, power, 0.05, IN_WORDS),
            (
                "lateral_spread",
                "spread across a section, over ε",
                "variation latérale sur ε",
                4.5,
                spread,
                0.05,
                ROUNDED,
            ),
        )
        for name, english, french, *numbers in rows:
            yield Claim(f"bar.{end}.{name}", (f"{en}: {english}", f"{fr} : {french}"), *numbers)
        if end == "fixed":
            label = f"{en}: drop per cell (°C)", f"{fr} : chute par cellule (°C)"
            yield Claim("bar.fixed.drop", label, 0.8, T[5, 49] - T[5, 50], 0.05, ROUNDED)


def _fin() -> Iterator[Claim]:
    converged = (
        "Half a unit of the last digit, on the converged field (at ε = 10⁻⁵ the 1 mm fin has not quite converged).",
        "Une demi-unité du dernier chiffre, sur le champ convergé (à ε = 10⁻⁵, l’ailette à 1 mm ne l’est pas encore).",
    )
    for step, delta, alpha, beta, skin, error, digit in (
        ("1 cm", 0.01, 13, 0.49, 203, 1.2e-3, 1e-4),
        ("1 mm", 0.001, 41, 0.15, 643, 1.8e-4, 1e-5),
    ):
        model, gap = fin.model(31 * delta, 99 * delta), fin.error(fin.solve(delta=delta)[0], delta)
        rows: list[tuple[Any, ...]] = [
            ("alpha", "α", "α", alpha, model.alpha, 0.5, ROUNDED),
            ("beta", "β", "β", beta, model.beta, 0.005, ROUNDED),
            ("skin_cells", "δ_p in cells", "δ_p en cellules", skin, model.skin / delta, 0.5, ROUNDED),
            ("relative_error", "gap to the 1D model", "écart au modèle 1D", error, gap, digit / 2, converged),
        ]
        if delta == fin.DELTA:
            sweeps = neumann.relax(*fin.setup(), 1e-5, delta).sweeps
            rows.append(("sweeps", "sweeps", "balayages", 5000, sweeps, 0.15 * 5000, ABOUT))
        for name, en, fr, *numbers in rows:
            label = f"Fin, {step} step: {en}", f"Ailette, pas de {step} : {fr}"
            yield Claim(f"fin.{step.replace(' ', '')}.{name}", label, *numbers)


def _freezer() -> Iterator[Claim]:
    label = "Freezer: sweeps of the printed program", "Congélateur : balayages du programme imprimé"
    yield Claim("freezer.sweeps", label, 20, freezer.as_printed().sweeps, 0, EXACT)
