"""Euler's method on a pendulum: the running example of docs/author.md."""

import numpy as np

from grader.authoring import Assignment, Blank, Input, Mistake

assignment = Assignment("pendulum", "The pendulum", "Its state is y = (θ, dθ/dt), and w0 = √(g/l).")


def pendulum(y: np.ndarray, w0):
    return np.array([y[1], -(w0**2) * np.sin(y[0])])


def euler(f, y0, h, n):
    y = np.array(y0, dtype=float)
    for _ in range(n):
        y = y + h * f(y)
    return y


SLOPE = assignment.function(
    "slope", 2, "The equation of motion", pendulum, statement="Write `pendulum(y, w0)`: dy/dt, at any amplitude."
)
EULER = assignment.function(
    "euler",
    4,
    "Euler's method",
    euler,
    statement="Write `euler(f, y0, h, n)`, which returns the state after n steps h of dy/dt = f(y), from y0.",
    inputs=(Input("f", "function"), Input("y0", "array"), Input("h", names=("dt", "pas")), Input("n")),
)
assignment.formula("period", 1, "The period at small angles", Blank("T", "2*pi/w0"), symbols={"w0": ["ω0", "omega0"]})
assignment.written("energy", 1, "The energy", statement="How does the computed energy change with time, and why?")


@SLOPE.check("A large angle")
def large_angle(answer, rng):
    y, w0 = rng.uniform(1, 3, 2), rng.uniform(2, 5)
    answer.expect(answer(y=y, w0=w0).returned, pendulum(y, w0))


@SLOPE.mistake(Mistake("small-angles", "sin θ is replaced by θ, which holds for small angles only.", cost=0.5))
def linear(y, w0):
    return np.array([y[1], -(w0**2) * y[0]])


def end(answer, **inputs):
    """The last state, since the whole trajectory is a fair answer too."""
    returned = answer(**inputs).returned
    try:
        return np.atleast_2d(np.array(returned, dtype=float))[-1]
    except (TypeError, ValueError, IndexError):
        return None


@EULER.check("Three steps of the pendulum")
def three_steps(answer, rng):
    inputs = {"f": lambda y: pendulum(y, 2.0), "y0": np.array([1.0, 0.5]), "h": 0.1, "n": 3}
    answer.expect(end(answer, **inputs), euler(**inputs))


@EULER.check("Halving the step halves the error", hidden=True)
def first_order(answer, rng):
    y0, steps = np.array([rng.uniform(0.5, 2), 0]), np.array([20, 40, 80])
    ends = [end(answer, f=lambda y: np.array([y[1], -y[0]]), y0=y0, h=1 / n, n=int(n)) for n in steps]
    assert all(np.shape(y) == (2,) for y in ends), "The result is not a state."
    errors = np.linalg.norm(ends - y0[0] * np.array([np.cos(1), -np.sin(1)]), axis=1)
    answer.curves("Error at t = 1, for small oscillations", ("Yours", 1 / steps, errors), x="h", y="error", log="xy")
    answer.expect(np.log2(errors[1] / errors[2]), 1, tolerance=0.1, name="order")


@EULER.mistake(Mistake("one-step-short", "One step is missing.", cost=0.25, hint="What should n = 1 give?"))
def short(f, y0, h, n):
    return euler(f, y0, h, n - 1)
