import io
from dataclasses import asdict
from pathlib import Path

import numpy as np
import pytest
from matplotlib.image import imread

from grader.model.drawing import Drawing
from grader.model.settings import Limits
from grader.sandbox.guest import REAL_PLOTS
from grader.sandbox.guest.plots import imports

PRELUDE = "import numpy as np, matplotlib.pyplot as plt\nfrom grader.sandbox.guest.plots import take\n"


@pytest.fixture
def drawn(native, run):
    def drawn(code, **limits):
        drawings = run(native, PRELUDE + code + "\nx = take(); assert not take()", **limits)
        assert isinstance(drawings, list), drawings
        return drawings

    return drawn


def test_curves_are_copied_when_drawn(drawn):
    first, second, third, fourth = drawn("""
T = np.array([1, 2])
plt.plot([5, 6], T, 'r--', label='t = 0'); T[:] = 0
plt.semilogy(range(7, 9)); plt.show()
plt.plot([0, 1], [[1, 2], [3, 4]])
""")
    assert (first["kind"], first["label"], list(first["x"]), list(first["y"])) == ("plot", "t = 0", [5, 6], [1, 2])
    assert (second["kind"], list(second["x"]), list(second["y"])) == ("semilogy", [0, 1], [7, 8])
    assert (list(third["y"]), list(fourth["y"]), first["y"].dtype) == ([1, 3], [2, 4], float)
    assert first["figure"] == second["figure"] != third["figure"]


def test_maps_through_every_interface(drawn):
    drawings = drawn("""
from mpl_toolkits.mplot3d import Axes3D
from matplotlib import cm
import pylab
Z = np.arange(6).reshape(2, 3); X, Y = np.meshgrid(range(3), range(2))
fig, ((a, b), (c, d)) = plt.subplots(2, 2, figsize=(4, 4))
fig.colorbar(a.contourf(X, Y, Z, 20, cmap=cm.hot), ax=a).set_label('T')
b.clabel(b.contour(Z, 10)); c.pcolormesh(X, Y, Z); plt.subplots(1, 2)[1][1].imshow(Z)
plt.figure().add_subplot(111, projection='3d').plot_surface(X, Y, Z)
Axes3D(plt.figure()).plot_wireframe(X, Y, Z); pylab.matshow(Z)
""")
    kinds = ["contourf", "contour", "pcolormesh", "imshow", "plot_surface", "plot_wireframe", "matshow"]
    assert [drawing["kind"] for drawing in drawings] == kinds
    assert all(drawing["z"].tolist() == [[0, 1, 2], [3, 4, 5]] for drawing in drawings)


@pytest.mark.parametrize(
    ("frames", "count"), [("7", 7), pytest.param("iter(range(10**9))", 20_000, marks=pytest.mark.slow), ("None", 100)]
)
def test_an_animation_runs_at_once_and_updates_its_drawing(drawn, frames, count):
    line, mesh = drawn(f"""
import matplotlib.animation as animation
fig, ax = plt.subplots(); line, = ax.plot([], []); mesh = ax.pcolormesh(np.zeros((2, 2)))
def update(n, step):
    line.set_data([0], [n + step]); mesh.set_array(np.full(4, n + step))
animation.FuncAnimation(fig, update, frames={frames}, fargs=(1,), blit=True).save('a.gif')
""")
    assert list(line["y"]) == [count] and np.array_equal(mesh["z"], np.full((2, 2), count))


@pytest.mark.slow
def test_the_first_and_the_last_drawings_are_kept(drawn):
    drawings = drawn("for n in range(400): plt.figure(); plt.plot([n]); plt.pause(1)", figures=1)
    assert [drawing["y"][0] for drawing in drawings] == [0, 1, 398, 399]


@pytest.mark.slow
def test_large_drawings_are_bounded(drawn):
    drawings = drawn("for n in range(30): plt.imshow(np.full((800, 800), n))")
    assert (drawings[0]["z"][0, 0], drawings[-1]["z"][0, 0]) == (0, 29)
    assert sum(drawing["z"].nbytes for drawing in drawings) <= 12 << 20


SNIPPETS = {
    one.partition("\n")[0][2:]: one
    for one in (Path(__file__).parent / "data/plotting.py").read_text("utf-8").split("\n\n")[1:]
}
SETTING = """
import numpy as np, matplotlib.pyplot as plt
t = np.linspace(0, 1, 6); X, Y = np.meshgrid(range(4), range(3)); Z = X * Y / 2; x = None
"""
AFRESH = "from grader.sandbox.guest import plots; plots.limit(24)"


def outcome(child, code, real):
    child.ask({"op": "reset", "code": AFRESH})
    child.ask({"op": "reset", "code": AFRESH.partition(";")[0], "real_plots": real})
    reply = child.ask({"op": "run", "step": (0, SETTING + code), "read": {"x": "x", "real": "plots.is_real()"}})
    assert reply["error"] is None
    drawings = [asdict(Drawing.parse(raw)) for raw in reply.get("figures", ())]
    for key in ("figure", "axes"):  # only which drawings share one matters
        numbers = [drawing[key] for drawing in drawings]
        for drawing in drawings:
            drawing[key] = numbers.index(drawing[key])
    return reply["values"]["x"], drawings, reply["values"]["real"]


@pytest.mark.slow
@pytest.mark.parametrize("name", SNIPPETS)
def test_the_stand_in_gives_what_matplotlib_gives(native, name):
    with native.start(Limits(), preload=[REAL_PLOTS, "pandas"]) as child:
        *ours, loaded = outcome(child, SNIPPETS[name], real=False)
        *theirs, _ = outcome(child, SNIPPETS[name], real=True)
    np.testing.assert_equal(ours, theirs)
    assert loaded != name.startswith("fast")


def test_captions_error_bars_and_histograms_are_recorded(drawn):
    points, counts = map(
        Drawing.parse,
        drawn("""
a, b = plt.subplots(1, 2)[1]; a.errorbar([1], [2], [3]); b.hist([0, 1, 4], 2); a.set_xlabel("t (s)"); plt.yscale("log")
"""),
    )
    assert (points.xlabel, points.yscale, list(points.yerr)) == ("t (s)", "linear", [3])
    assert (counts.yscale, list(counts.x), list(counts.y), list(counts.values)) == ("log", [1, 3], [2, 1], [0, 1, 4])
    assert points.figure == counts.figure and points.axes != counts.axes


@pytest.mark.slow
def test_real_figures_come_back_as_pictures_and_loading_is_free(either):
    code = (
        "plt.figure(facecolor='k'); plt.imshow([[[1.0, 0, 0]]]); plt.show(); plt.figure(figsize=(30, 3)); plt.plot(t)"
    )
    with either.start(Limits()) as child:
        child.ask({"op": "reset", "real_plots": True}, cpu=0.3)
        assert child.ask({"op": "run", "step": (0, SETTING + code)})["error"] is None
        first, second = (imread(io.BytesIO(png.tobytes())) for png in child.ask({"op": "pictures"})["pictures"])
    assert list(first[240, 320]) == [1, 0, 0, 1] and second.shape[:2] == (90, 900)


@pytest.mark.slow
def test_the_stars_bring_the_names_of_the_real_ones():
    import pylab

    public = {name for name, value in vars(pylab.plt).items() if getattr(value, "__module__", "") == pylab.plt.__name__}
    assert set(imports.PYPLOT) <= {*vars(pylab.plt), "AxLine", "Colormap", "grouped_bar", "pie_label"} and set(
        imports.PYLAB
    ) <= set(vars(pylab))
    assert not {name for name in public if name[0] != "_"} - {*imports.PYPLOT, "plot_date"}


def test_the_copy_s_input_is_typed_for_it(native):
    with native.start(Limits()) as child:
        reply = child.ask(
            {"op": "run", "typed": [5], "step": (0, "n = input('N ?'); input('p ?')"), "read": {"n": "n"}}
        )
    assert (reply["values"], reply["prompts"], reply["error"]["type"]) == ({"n": "5"}, ["N ?", "p ?"], "EOFError")
