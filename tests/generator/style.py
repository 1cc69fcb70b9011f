"""One student's habits, drawn at random."""

import random

_SLOTS = ["T", "B", "old", "jacobi", "sor", "ecart", "driver", "step", "eps", "omega", "Nx", "Ny", "ht", "hx", "air"]
_VOCABULARIES = [
    "T B Tcopy jacobi surrelaxation ecart resolution evolution precision omega Nx Ny h_tau h_x T_ext",
    "u mask prev jacobi_sweep sor_sweep rms_change solve method tol w nx ny dt dx T_air",
    "plaque bords ancien étape_Jacobi étape_SOR écart itère méthode ε ω lignes colonnes hτ hx Text",
    "f CL f0 evolution_2 evolution_3 distance calcul fonction seuil w n m ht hx Te",
    "Temp limites memo non_optimisee optimisee erreur carte algo epsilon om N_x N_y pas_t pas_x Tamb",
    "a b c fa fb fc fd g z k p q r s t0",
    "grid fixed before methodeJacobi gaussSeidel residu laplace update threshold relax rows cols tau h ambient",
]
_CHOICES = {
    "imports": ["np"] * 4 + ["pylab", "math"],
    "layout": ["functions"] * 6 + ["globals", "switch", "class"],
    "lists": [False] * 6 + [True],
    "mask_passed": [True, True, False],
    "mask_first": [False, False, True],
    "mask_type": ["float", "int", "bool"],
    "sizes": ["shape", "globals", "len"],
    "rod": ["loop", "loop", "slices", "roll", "helper"],
    "far_end": ["", "insulated", "imposed"],
    "study": ["for", "for", "while", "function", "animation"],
    "jacobi": ["loop", "loop", "inner", "where", "roll", "helper"],
    "sor": ["loop", "loop", "inner", "reversed", "red-black", "increment", "helper"],
    "omega": ["inside", "global", "default", "figure", "argument"],
    "returns": ["", "", "", "array", "gap"],
    "ecart": ["mean", "sum", "loops", "norm", "lambda"],
    "loop": ["while", "while", "forever", "for", "capped"],
    "plot": ["plain", "axes", "helper"],
    "shape": [(12, 12), (20, 20), (15, 22), (18, 11)],
}


class Style:
    def __init__(self, rng: random.Random):
        self.rng = rng
        self.names = dict(zip(_SLOTS, rng.choice(_VOCABULARIES).split(), strict=True))
        for habit, options in _CHOICES.items():
            setattr(self, habit, rng.choice(options))
        if self.lists:
            self.rod, self.sizes = rng.choice(["loop", "helper"]), rng.choice(["globals", "len"])
            self.jacobi, self.ecart = rng.choice(["loop", "inner", "helper"]), "loops"
        if self.layout in ("globals", "class"):
            self.mask_passed, self.returns = False, ""
        if self.layout in ("switch", "class"):
            self.omega = rng.choice(["inside", "global", "figure"])

    def at(self, array, i="i", j="j"):
        return f"{array}[{i}][{j}]" if self.lists else f"{array}[{i}, {j}]"

    def copy(self, array):
        return f"[ligne[:] for ligne in {array}]" if self.lists else f"{array}.copy()"

    @property
    def step_arguments(self):
        if self.layout in ("globals", "class"):
            return []
        both = ["{B}", "{T}"] if self.mask_first else ["{T}", "{B}"]
        return both if self.mask_passed else ["{T}"]


def function(header, lines):
    return "\n".join([f"def {header}:", *indent(lines)])


def indent(lines):
    return [f"    {line}" for line in lines]
