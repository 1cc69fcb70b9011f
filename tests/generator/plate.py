"""The second part of a made-up copy. Mistakes of one group exclude each other."""

from tests.generator.style import function, indent

_SWEEP = {
    "not-in-place": "delivery",
    "result-lost": "alone",
    "mask-ignored": "mask",
    "boundary-overwritten": "mask",
    "points-skipped": "range",
    "axes-swapped": "range",
    "early-return": "alone",
    "wrong-stencil": "formula",
    "wrong-coefficient": "formula",
    "wrong-sign": "formula",
}
JACOBI_MISTAKES = _SWEEP | {"no-copy": "delivery", "integer-array": "alone", "crash": "alone", "syntax": "alone"}
SOR_MISTAKES = (
    _SWEEP | {"sor-from-copy": "order"} | dict.fromkeys(["omega-one", "omega-out-of-range", "wrong-weights"], "formula")
)
ECART_MISTAKES = {
    "no-sqrt": "a",
    "no-mean": "b",
    "modifies-input": "c",
    "signed": "alone",
    "max-instead-of-rms": "alone",
}
DRIVER_MISTAKES = {"no-plot": "plot"} | dict.fromkeys(
    ["alias", "condition-reversed", "iteration-cap", "ignores-function", "ignores-precision", "never-stops"], "loop"
)
_NEEDS_LOOPS = {"no-copy", "mask-ignored", "points-skipped", "axes-swapped", "early-return"}


def omega(style, wrong):
    if "omega-one" in wrong:
        return "1"
    if "omega-out-of-range" in wrong:
        return style.rng.choice(["2*(1 + np.pi/{Nx})", "1/(1 + np.pi/{Nx})", "2.1"])
    return "1.8" if style.omega == "figure" else "2/(1 + np.pi/{Nx})"


def _mean(style, wrong, four):
    four[3] = four[2] if "wrong-stencil" in wrong else four[3]
    total = " + ".join(four[:3]) + (" - " if "wrong-sign" in wrong else " + ") + four[3]
    if "wrong-coefficient" in wrong:
        return style.rng.choice([f"({total})", f"({total})/2"])
    return style.rng.choice([f"({total})/4", f"0.25*({total})"])


def _loops(style, wrong, manner, update):
    rows, columns = ("{Ny}", "{Nx}") if "axes-swapped" in wrong else ("{Nx}", "{Ny}")
    over = "range({})"
    if manner == "inner" or wrong & {"mask-ignored", "early-return"}:
        over = "range(1, {} - 1)"
    over = "range(1, {} - 2)" if "points-skipped" in wrong else over
    over = f"reversed({over})" if manner == "reversed" else over
    free = style.rng.choice([f"{style.at('{B}')} == 0", f"not {style.at('{B}')}"])
    tests = [] if "mask-ignored" in wrong else [free]
    tests += ["(i + j) % 2 == couleur"] if manner == "red-black" else []
    body = [f"if {' and '.join(tests)}:", f"    {update}"] if tests else [update]
    inner = [
        f"for j in {over.replace('{}', columns)}:",
        *indent(body),
        *(["return {T}"] if "early-return" in wrong else []),
    ]
    lines = [f"for i in {over.replace('{}', rows)}:", *indent(inner)]
    return ["for couleur in (0, 1):", *indent(lines)] if manner == "red-black" else lines


def sweep(style, wrong, relaxed):
    """The lines of a sweep's body."""
    manner = style.sor if relaxed else style.jacobi
    manner = "loop" if manner in ("where", "roll") and wrong & _NEEDS_LOOPS else manner
    target = "nouveau" if wrong & {"not-in-place", "result-lost"} else "{T}"
    source = target if relaxed and "sor-from-copy" not in wrong else "{old}"
    lines = {"shape": ["{Nx}, {Ny} = {T}.shape"], "len": ["{Nx}, {Ny} = len({T}), len({T}[0])"], "globals": []}[
        style.sizes
    ]
    lines += [f"nouveau = {style.copy('{T}')}"] if target == "nouveau" else []
    lines += ["{old} = {T}" if "no-copy" in wrong else f"{{old}} = {style.copy('{T}')}"] if source == "{old}" else []
    lines += [f"avant = {style.copy('{T}')}"] if style.returns == "gap" else []
    if relaxed and style.omega in ("inside", "figure"):
        lines.append(f"{{omega}} = {omega(style, wrong)}")
    if manner == "where":
        mean = _mean(style, wrong, [f"{{old}}[{at}]" for at in ("2:, 1:-1", ":-2, 1:-1", "1:-1, 2:", "1:-1, :-2")])
        mean = f"({mean}).astype(int)" if "integer-array" in wrong else mean
        lines.append(f"{target}[1:-1, 1:-1] = np.where({{B}}[1:-1, 1:-1] == 0, {mean}, {{old}}[1:-1, 1:-1])")
    elif manner == "roll":
        mean = _mean(style, wrong, [f"np.roll({{old}}, {at})" for at in ("1, 0", "-1, 0", "1, 1", "-1, 1")])
        mean = f"({mean}).astype(int)" if "integer-array" in wrong else mean
        lines += ["libres = {B} == 0", f"{target}[libres] = ({mean})[libres]"]
    else:
        lines += _by_loops(style, wrong, manner, relaxed, source, target)
    if "boundary-overwritten" in wrong:
        lines += ["for j in range({Ny}):", f"    {style.at(target, '0')} = {style.at(target, '1')}"]
    lines += ["{T} = nouveau"] if "result-lost" in wrong else []
    lines = [line.replace("{old}", "{old}_", 1) if "crash" in wrong and " + " in line else line for line in lines]
    if "not-in-place" in wrong:
        return [*lines, "return nouveau"]
    endings = {"": [], "array": ["return {T}"], "gap": ["return {ecart}({T}, avant)"]}
    return lines + ([] if "result-lost" in wrong else endings[style.returns])


def _by_loops(style, wrong, manner, relaxed, source, target):
    four = [style.at(source, *at) for at in (("i+1", "j"), ("i-1", "j"), ("i", "j+1"), ("i", "j-1"))]
    mean, here, lines = _mean(style, wrong, four), style.at(target), []
    if manner == "helper":
        lines, mean = ["def moyenne(i, j):", f"    return {mean}"], "moyenne(i, j)"
    if "wrong-weights" in wrong:
        mean = style.rng.choice([f"{here} + {{omega}}*{mean}", f"(1 + {{omega}})*{here} + {{omega}}*{mean}"])
    elif relaxed:
        increment = f"{here} + {{omega}}*({mean} - {here})"
        mean = increment if manner == "increment" else f"(1 - {{omega}})*{here} + {{omega}}*{mean}"
    mean = f"int({mean})" if "integer-array" in wrong else mean
    return lines + _loops(style, wrong, manner, f"{here} = {mean}")


def ecart(style, wrong):
    difference, lines = "np.array(U1) - np.array(U2)" if style.lists else "U1 - U2", []
    if "modifies-input" in wrong:
        lines = ["for i in range(len(U1)):", "    for j in range(len(U1[0])):", "        U1[i][j] -= U2[i][j]"]
        difference = "np.array(U1)"
    count = "({Nx}*{Ny})" if style.sizes == "globals" else "(len(U1)*len(U1[0]))"
    total = f"np.linalg.norm({difference})**2" if style.ecart == "norm" else f"np.sum(({difference})**2)"
    if style.ecart == "loops" and not lines:
        lines = ["total = 0", "for i in range(len(U1)):", "    for j in range(len(U1[0])):"]
        lines, total = [*lines, "        total += (U1[i][j] - U2[i][j])**2"], "total"
    value = (
        total if "no-mean" in wrong else f"np.mean(({difference})**2)" if style.ecart == "mean" else f"{total}/{count}"
    )
    value = value if "no-sqrt" in wrong else style.rng.choice([f"np.sqrt({value})", f"({value})**0.5"])
    value = f"np.mean({difference})" if "signed" in wrong else value
    value = f"np.max(np.abs({difference}))" if "max-instead-of-rms" in wrong else value
    if style.ecart == "lambda" and not lines:
        return f"{{ecart}} = lambda U1, U2: {value}"
    return function("{ecart}(U1, U2)", [*lines, f"return {value}"])


def driver(style, wrong, arguments, hard_coded, returned):
    """`returned`: a sweep of this copy is not in place, and the driver makes do with that."""
    call = f"{hard_coded if 'ignores-function' in wrong else '{step}'}({', '.join(style.step_arguments)})"
    keep = "{old} = {T}" if "alias" in wrong else f"{{old}} = {style.copy('{T}')}"
    turn = [f"{{T}}[:] = {call}" if returned else call, "mesure = {ecart}({T}, {old})"]
    if style.returns == "gap" and not returned and not wrong & {"alias", "never-stops", "ignores-function"}:
        turn, keep = [f"mesure = {call}"], "pass"
    before, turn = ([keep], turn) if "never-stops" in wrong else ([], [keep, *turn])
    limit = "0.05" if "ignores-precision" in wrong else "{eps}"
    above, below = ("<", ">") if "condition-reversed" in wrong else (">", "<")
    cap = style.rng.choice([20, 50, 100, 200] if "iteration-cap" in wrong else [10**4, 10**6])
    manner = "capped" if "iteration-cap" in wrong and style.loop != "for" else style.loop
    manner = "while" if "never-stops" in wrong else manner
    stop = [f"if mesure {below} {limit}:", "    break"]
    loop = {
        "while": ["mesure = 1", f"while mesure {above} {limit}:", *indent(turn)],
        "capped": [
            "mesure, tours = np.inf, 0",
            f"while mesure {above} {limit} and tours < {cap}:",
            *indent([*turn, "tours += 1"]),
        ],
        "forever": ["while True:", *indent(turn + stop)],
        "for": [f"for tour in range({cap}):", *indent(turn + stop)],
    }[manner]
    plot = {
        "plain": ["plt.contourf(list(range({Ny})), list(range({Nx})), {T}, 20)", "plt.colorbar()", "plt.show()"],
        "axes": ["fig, ax = plt.subplots()", "fig.colorbar(ax.contourf({T}, levels=20))"],
        "helper": ["dessine({T})"],
    }[style.plot]
    return function(f"{{driver}}({', '.join(arguments)})", [*before, *loop, *([] if "no-plot" in wrong else plot)])


def set_up(style):
    lines = [f"{{Nx}}, {{Ny}} = {style.shape[0]}, {style.shape[1]}"]
    if style.lists:
        inner = "0 if 0 < i < {Nx} - 1 and 0 < j < {Ny} - 1 else 1"
        lines += [f"{{B}} = [[{inner} for j in range({{Ny}})] for i in range({{Nx}})]"]
        return "\n".join([*lines, "{T} = [[300.0]*{Ny} for _ in range({Nx})]", "{T}[0] = [400.0]*{Ny}"])
    lines += [f"{{B}} = np.ones(({{Nx}}, {{Ny}}), dtype={style.mask_type})", "{B}[1:-1, 1:-1] = 0"]
    return "\n".join([*lines, "{T} = np.full(({Nx}, {Ny}), 300.0)", "{T}[0, :] = 400"])
