"""Checks and diagnosis of the fit. A function is called on our profiles; a script is run again on them."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from exercises.camera import profiles
from exercises.camera.questions import FIT
from exercises.camera.readings import left_by, near, numbers_in, own_array
from grader.authoring import Answer, Mistake, Run, Text, Unsure

Subject = Answer | Run
NO_SCALE = Mistake(
    "units",
    Text(
        "δ is not in metres: the size of a pixel is left out, or wrongly applied.",
        "δ n’est pas en mètres : la taille d’un pixel est oubliée, ou mal appliquée.",
    ),
    1 / 3,
    Text("What is the unit of your abscissas?", "Quelle est l’unité de vos abscisses ?"),
)
NO_OFFSET = Mistake(
    "no-offset",
    Text(
        "The bath's temperature is imposed in the wrong place: the first pixel is 20 pixels above the bath.",
        "La température du bain est imposée au mauvais endroit : le premier pixel est à 20 pixels au-dessus du bain.",
    ),
    1 / 3,
    Text("What is x at pixel 0?", "Que vaut x au pixel 0 ?"),
)
NO_AMBIENT = Mistake(
    "no-ambient",
    Text(
        "The model tends to 0 °C far from the bath, whereas the rod tends to the air's temperature.",
        "Le modèle tend vers 0 °C loin du bain, alors que la barre tend vers la température de l’air.",
    ),
    1 / 2,
    Text("Which quantity decays exponentially?", "Quelle grandeur décroît exponentiellement ?"),
)
INVERSE = Mistake(
    "inverse",
    Text(
        "The result is the decay rate, in m⁻¹, and not the length δ.",
        "Le résultat est le taux de décroissance, en m⁻¹, et non la longueur δ.",
    ),
    1 / 3,
    Text("What is the unit of what you return?", "Quelle est l’unité de ce que vous renvoyez ?"),
)
NEGATIVE = Mistake(
    "wrong-sign",
    Text("δ comes out negative, whereas it is a length.", "δ est négatif, alors que c’est une longueur."),
    1 / 4,
    Text("What is the sign of the slope?", "Quel est le signe de la pente ?"),
)
DECIMAL_LOG = Mistake(
    "decimal-log",
    Text(
        "δ is 2.3 times too large: the decimal logarithm was taken for the natural one.",
        "δ est 2,3 fois trop grand : le logarithme décimal a été pris pour le logarithme népérien.",
    ),
    1 / 4,
    Text("Which function is the inverse of `exp`?", "Quelle est la fonction réciproque de `exp` ?"),
)
NO_FIT = Mistake(
    "no-fit",
    Text(
        "δ is right on a smooth profile, but follows the noise: it does not rest on all the points.",
        "δ est juste sur un profil lisse, mais il suit le bruit : il ne s’appuie pas sur tous les points.",
    ),
    1 / 2,
    Text("How many points does your result depend on?", "De combien de points votre résultat dépend-il ?"),
)
_UNIT = Text("δ is given in {unit}, and not in metres.", "δ est donné en {unit}, et non en mètres.")
_OWN_DATA = Text(
    "The fit works on data of its own, which could not be replaced by ours.",
    "L’ajustement porte sur des données propres à la copie, qui n’ont pas pu être remplacées.",
)
_ELSEWHERE = Text(
    "The function gives δ in the unit of its abscissas, which may be converted elsewhere.",
    "La fonction donne δ dans l’unité de ses abscisses, qui sont peut-être converties ailleurs.",
)
_CLOSE = Text(
    "δ is off by {gap:.0f} %, for a reason that was not identified.",
    "δ s’écarte de {gap:.0f} % de la valeur attendue, pour une raison qui n’a pas été identifiée.",
)
_TOLERANCE = 0.03
_UNITS = {"": 1, "cm": 100, "mm": 1000}
_PROFILES = ("T_cu", "T_al", "T")


def _pixels(subject: Subject) -> np.ndarray:
    """A script keeps its own, since it may rely on their number."""
    if isinstance(subject, Answer):
        return profiles.PIXELS
    size = next(filter(None, (len(own_array(subject, key)) for key in _PROFILES)), 0)
    if not size:
        raise Unsure(_OWN_DATA)
    pixels = own_array(subject, "pixels")
    return pixels if len(pixels) == size and 20 < np.ptp(pixels) < 1000 else np.arange(size)


def _results(subject: Subject, T: np.ndarray, scale: float = profiles.SCALE) -> list[float]:
    if isinstance(subject, Answer):
        return numbers_in(subject(pixels=profiles.PIXELS, T=T, scale=scale).returned)
    keys = [key for key in _PROFILES[:2] if subject.takes(key)] or ["T"]
    given: dict[str, Any] = {key: T.tolist() if isinstance(subject.own(key), list) else T for key in keys}
    other = subject.again(**given, scale=scale, T_ext=profiles.T_EXT, T_0=profiles.T_0)
    before = set(left_by(subject))  # what does not follow the profile is no fit of it
    return [value for value in left_by(other) if value not in before]


def _in_any_unit(values: list[float], delta: float) -> tuple[str, float] | None:
    found = ((unit, near(values, delta * size, _TOLERANCE), size) for unit, size in _UNITS.items())
    return next(((unit, value / size) for unit, value, size in found if value), None)


def _length(subject: Subject, rng: np.random.Generator) -> float:
    """δ in pixels: the profile falls clearly, and stays well above the air, where a logarithm would fail."""
    return float(np.ptp(_pixels(subject)) * rng.uniform(0.62, 0.68) + 2)


def _zigzag(subject: Subject) -> np.ndarray:
    """Neighbours err in turn upwards and downwards, so that any fit finds δ, and two points do not."""
    count = len(_pixels(subject))
    return 0.7 * (-1.0) ** np.arange(count) * (count >= 40)


def _expect(subject: Subject, length: float, noise: np.ndarray, scale: float = profiles.SCALE) -> None:
    pixels, delta = _pixels(subject), length * scale
    T = profiles.clean(pixels, length) + noise
    values = _results(subject, T, scale)
    found = _in_any_unit(values, delta)
    best = found[1] if found else min(values, key=lambda value: abs(np.log(abs(value) / delta)), default=None)
    if isinstance(subject, Run) and best and not 1 / 3 < best / delta < 3:  # any of a script's numbers
        best = None
    shown = Text("δ = {delta:.3g} m", "δ = {delta:.3g} m")
    subject.observed(
        shown.format(delta=best) if best else Text("no such length", "aucune longueur proche"),
        shown.format(delta=delta),
    )
    if not subject.pictures:
        curves: list[Any] = [(Text("Made-up profile", "Profil fictif"), pixels, T, "points")]
        if best and best > 0:
            curves.append(
                (Text("The model with your δ", "Le modèle avec votre δ"), pixels, profiles.clean(pixels, best / scale))
            )
        subject.curves(Text("Your fit", "Votre ajustement"), *curves, x="pixel", y="T (°C)")
    assert found
    if found[0]:
        subject.remark(_UNIT, unit=found[0])


@FIT.check(Text("δ of a made-up profile, within 3 %", "δ d’un profil fictif, à 3 % près"))
def one_profile(subject: Subject, rng: np.random.Generator) -> None:
    _expect(subject, _length(subject, rng), rng.normal(0, 0.04, len(_pixels(subject))))


@FIT.check(Text("δ of a noisier profile", "δ d’un profil plus bruité"))
def noisy_profile(subject: Subject, rng: np.random.Generator) -> None:
    _expect(subject, 0.85 * _length(subject, rng), _zigzag(subject))


@FIT.check(Text("Another rod, at another scale", "Une autre barre, à une autre échelle"), hidden=True)
def another_rod(subject: Subject, rng: np.random.Generator) -> None:
    scale = profiles.SCALE * (rng.uniform(1.2, 1.5) if subject.takes("scale") else 1)
    _expect(subject, 0.7 * _length(subject, rng), rng.normal(0, 0.01, len(_pixels(subject))), scale)
    _expect_offset(subject, _length(subject, rng))


def _expect_offset(subject: Subject, length: float) -> None:
    """A few pixels move δ too little to show through noise, but a fit is exact on the profile that it assumes."""

    def is_exact(hidden: int) -> bool:
        values = _results(subject, profiles.clean(_pixels(subject), length, hidden))
        return any(near(values, length * profiles.SCALE * size, 1e-5) for size in _UNITS.values())

    assert is_exact(20) or not any(map(is_exact, (19, 21, 18, 22))), NO_OFFSET


@FIT.diagnosis(NO_SCALE, NO_OFFSET, NO_AMBIENT, INVERSE, NEGATIVE, DECIMAL_LOG, NO_FIT)
def diagnose(subject: Subject, rng: np.random.Generator) -> Iterator[Mistake]:
    """Looks for the profile that the answer gets right, and for what it then gives in place of δ."""
    pixels, length, scale = _pixels(subject), _length(subject, rng), profiles.SCALE
    forms = {(): length * scale, (NEGATIVE,): -length * scale, (DECIMAL_LOG,): length * scale * np.log(10)}
    forms |= {(NO_SCALE,): length, (NO_SCALE, NO_SCALE): length / scale, (NO_SCALE, NEGATIVE): -length}
    forms |= {(INVERSE,): 1 / (length * scale), (INVERSE, INVERSE): -1 / (length * scale)}
    forms |= {(INVERSE, NO_SCALE): 1 / length, (NO_SCALE, INVERSE): -1 / length}
    models = [((), 20, profiles.T_EXT), ((NO_OFFSET,), 0, profiles.T_EXT), ((NO_OFFSET,), -20, profiles.T_EXT)]
    models += [((NO_AMBIENT,), 20, 0), ((NO_AMBIENT, NO_OFFSET), 0, 0)]
    for causes, offset, air in models:
        values = _results(subject, profiles.clean(pixels, length, offset, air))
        for slips, value in forms.items():
            if any(near(values, value * size, 0.01) for size in (_UNITS.values() if not slips else (1,))):
                if NO_SCALE in slips and isinstance(subject, Answer) and not subject.takes("scale"):
                    raise Unsure(_ELSEWHERE)
                yield from (*causes, *slips) or _fragile(subject, length)
                return
    if isinstance(subject, Run) and not subject.crashes and not (subject.takes("scale") and subject.takes("pixels")):
        raise Unsure(_OWN_DATA)
    if close := near(_results(subject, profiles.clean(pixels, length)), length * scale, 0.3):
        raise Unsure(_CLOSE.format(gap=100 * abs(close / length / scale - 1)))


def _fragile(subject: Subject, length: float) -> list[Mistake]:
    """It is right on a smooth profile at the statement's scale."""
    scale = 1.3 * profiles.SCALE
    values = _results(subject, profiles.clean(_pixels(subject), length), scale)
    if subject.takes("scale") and not _in_any_unit(values, length * scale):
        return [NO_SCALE]
    T = profiles.clean(_pixels(subject), 0.85 * length) + _zigzag(subject)
    return [] if _in_any_unit(_results(subject, T), 0.85 * length * profiles.SCALE) else [NO_FIT]
