"""The first part of a made-up copy."""

from tests.generator.style import function, indent

STEP_MISTAKES = {
    "no-copy": "order",
    "not-in-place": "delivery",
    "result-lost": "alone",
    "boundary-overwritten": "range",
    "points-skipped": "range",
    "early-return": "alone",
    "wrong-coefficient": "formula",
    "wrong-stencil": "formula",
    "missing-loss-term": "loss",
    "wrong-sign": "loss",
    "caret-power": "formula",
    "crash": "alone",
    "syntax": "alone",
}
STUDY_MISTAKES = {"integer-array": "alone", "too-short": "a", "no-comparison": "b"}


def step(style, wrong):
    by_loop = style.rod in ("loop", "helper") or wrong & {
        "no-copy",
        "boundary-overwritten",
        "points-skipped",
        "early-return",
    }
    if by_loop:
        here, left, right = "{old}[i]", "{old}[i-1]", "{old}[i+1]"
    elif style.rod == "slices":
        here, left, right = "{old}[1:-1]", "{old}[:-2]", "{old}[2:]"
    else:
        here, left, right = "{old}[1:-1]", "np.roll({old}, 1)[1:-1]", "np.roll({old}, -1)[1:-1]"
    left = right if "wrong-stencil" in wrong else left
    square = "{hx}^2" if "caret-power" in wrong else "{hx}**2"
    square = style.rng.choice(["{hx}", "(2*{hx})"]) if "wrong-coefficient" in wrong else square
    loss = (
        style.rng.choice([f" + {here} - {{air}}", f" - {here} - {{air}}"])
        if "wrong-sign" in wrong
        else f" - {here} + {{air}}"
    )
    change = f"({right} + {left} - 2*{here})/{square}" + ("" if "missing-loss-term" in wrong else loss)
    change = change.replace("{old}", "{old}_", 1) if "crash" in wrong else change
    target = "nouveau" if wrong & {"not-in-place", "result-lost"} else "{T}"
    wrong -= {"no-copy"} if target == "nouveau" else set()
    lines = ["{old} = {T}" if "no-copy" in wrong else "{old} = {T}.copy()"]
    lines += ["nouveau = {T}.copy()"] if target == "nouveau" else []
    if by_loop:
        if style.rod == "helper":
            lines += ["def pente(i):", f"    return {change}"]
            change = "pente(i)"
        first, last = "0" if "boundary-overwritten" in wrong else "1", "2" if "points-skipped" in wrong else "1"
        lines += [f"for i in range({first}, len({{T}}) - {last}):", f"    {target}[i] = {here} + {{ht}}*({change})"]
        lines += ["    return {T}"] if "early-return" in wrong else []
    else:
        lines.append(f"{target}[1:-1] = {here} + {{ht}}*({change})")
    lines += {"": [], "insulated": [f"{target}[-1] = {target}[-2]"], "imposed": [f"{target}[-1] = {{air}}"]}[
        style.far_end
    ]
    lines += ["return nouveau"] if "not-in-place" in wrong else ["{T} = nouveau"] if "result-lost" in wrong else []
    code = function("evolution_1({T})", lines)
    return code.replace("):", ")", 1) if "syntax" in wrong else code


def study(style, wrong, returned, demos):
    start = "[300.0]*60" if style.lists else style.rng.choice(["np.full(60, 300.0)", "{air}*np.ones(60)"])
    start = style.rng.choice(["np.array([300]*60)", "np.full(60, 300)"]) if "integer-array" in wrong else start
    steps = style.rng.choice([100, 500, 1000] if "too-short" in wrong else [4000, 6000, 10000] if demos else [3000])
    call = "{T} = evolution_1({T})" if returned else "evolution_1({T})"
    lines = [f"{{T}} = {start}", "{T}[0] = 400"]
    shown = ["x = np.linspace(0, 5.9, 60)", "plt.plot(x, {T}, 'o')"]
    shown += [] if "no-comparison" in wrong else ["plt.plot(x, {air} + 100*np.exp(-x))"]
    if style.study == "while":
        lines += ["instant = 0", f"while instant < {steps / 1000}:", *indent([call, "instant += {ht}"])]
    elif style.study == "animation" and not returned:
        moving = function("animate(_)", [call, "line.set_data(x, {T})"])
        started = f"film = animation.FuncAnimation(plt.gcf(), animate, frames={steps}, repeat=False)"
        shown[1] = f"line, = {shown[1]}"
        return "\n".join(["from matplotlib import animation", *lines, *shown, moving, started, "plt.show()"])
    else:
        lines += [f"for _ in range({steps}):", f"    {call}"]
    lines += [*shown, "plt.show()"]
    return function("etude()", lines) + "\n\netude()" if style.study == "function" else "\n".join(lines)
