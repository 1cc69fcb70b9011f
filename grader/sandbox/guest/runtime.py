"""Runs the student's statements and our calls to them, and reports what happened. It judges nothing."""

from __future__ import annotations
import __future__

from collections.abc import Callable
from types import CodeType
from typing import Any

import numpy as np

from grader.sandbox import wire
from grader.sandbox.guest import Overtime, habits, keyboard, plots, screening, standins
from grader.sandbox.guest.scene import Leave, Tools

OURS = -1  # the id of the lines that the grader writes


class Runtime:
    def __init__(self, call_back: Callable[[Any], Any]) -> None:
        self._call_back = call_back
        self._compiled: dict[tuple[int, str], CodeType] = {}
        self._namespace: dict[str, Any] = {}
        self._reset({})

    def handle(self, request: dict[str, Any]) -> dict[str, Any]:
        if "reset" in request:
            self._reset(request["reset"])
        return dict(getattr(self, f"_{request['op']}")(request))

    def _reset(self, request: dict[str, Any]) -> dict[str, Any]:
        self._namespace.clear()  # functions and their globals hold each other, and would keep their arrays for long
        self._namespace = habits.namespace()
        self._namespace["_tp"] = Tools(self._namespace)
        self._standins: dict[str, standins.StandIn] = {}
        if "figures" in request:
            plots.limit(request["figures"])
        if request.get("real_plots"):
            plots.use_real()
        self._attempt(OURS, request.get("code", ""))
        return {}

    def _exec(self, request: dict[str, Any]) -> dict[str, Any]:
        return {"error": self._attempt(request.get("id", 0), request["code"])}

    def _get(self, request: dict[str, Any]) -> dict[str, Any]:
        names = [name for name in request["names"] if name in self._namespace]
        return {"values": {name: wire.plain(self._namespace[name]) for name in names}}

    def _run(self, request: dict[str, Any]) -> dict[str, Any]:
        """Sets the inputs, runs the `before` steps whatever happens, then `step`, and `read`s expressions after it.

        With `times`, the `each` steps and `step` are run so many times, and `trace` is read after each. The reply
        leaves out what is empty, `error` and `values` aside.
        """
        self._namespace.update(request.get("inputs", {}))
        for standin in self._standins.values() if request.get("afresh") else ():
            standin.calls = 0
        for name, spec in request.get("standins", {}).items():
            self._namespace[name] = self._standins[name] = standins.StandIn(spec, self._namespace, self._call_back)
        if "typed" in request:
            keyboard.supply(request["typed"])
        failures: list[dict[str, Any]] = []
        error, trace = self._attempt_all(request.get("before", ()), failures), []
        for _ in range(request.get("times", 1)):
            error = error or self._attempt_all(request.get("each", ()), failures) or self._attempt(*request["step"])
            if error or ("trace" in request and (error := self._attempt(OURS, f"_tp_read = {request['trace']}"))):
                break
            trace += [_floats(self._namespace["_tp_read"])] if "trace" in request else []
        if not error and request.get("play", True) and plots.has_animations():
            self._namespace["_tp_play"] = plots.play
            error = self._attempt(OURS, "_tp_play()")
        values = {name: self._read(code) for name, code in request.get("read", {}).items()}
        seldom = {
            "prompts": keyboard.take(),
            "failures": failures[:100],
            "figures": plots.take(),
            "standins": {name: standin.report() for name, standin in self._standins.items()},
        }
        traced = {"trace": _floats(trace)} if trace else {}
        return {"error": error, "values": values, **traced, **{key: one for key, one in seldom.items() if one}}

    def _attempt_all(self, steps: Any, failures: list[dict[str, Any]]) -> dict[str, Any] | None:
        """Only the end of the time allowed stops them: that error then tells how many were tried."""
        for tried, step in enumerate(steps, 1):
            if failure := self._attempt(*step):
                failures.append(failure)
                if failure["type"] == "Overtime":
                    return failure | {"tried": tried}
        return None

    def _screen(self, request: dict[str, Any]) -> dict[str, Any]:
        return {"found": screening.handle(self._namespace, request)}

    def _pictures(self, request: dict[str, Any]) -> dict[str, Any]:
        return {"pictures": [np.frombuffer(png, np.uint8) for png in plots.pictures()]}

    def _axes(self, request: dict[str, Any]) -> dict[str, Any]:
        return {"axes": list(plots.axes().items())}

    def _attempt(self, number: int, code: str) -> dict[str, Any] | None:
        try:
            exec(self._compile(number, code), self._namespace)
        except Leave:
            pass
        except BaseException as error:
            return _described(error, number)
        finally:
            for name, standin in self._standins.items() if number != OURS else ():
                standin.hold(name)
        return None

    def _compile(self, number: int, code: str) -> CodeType:
        if (number, code) not in self._compiled:
            lazy_annotations = __future__.annotations.compiler_flag  # a fanciful annotation is no mistake
            self._compiled[number, code] = compile(code, f"<copy:{number}>", "exec", lazy_annotations, True)
        return self._compiled[number, code]

    def _read(self, expression: str) -> Any:
        if expression in self._namespace:
            return wire.plain(self._namespace[expression])
        if self._attempt(OURS, f"_tp_read = {expression}"):
            return None
        return wire.plain(self._namespace["_tp_read"])


def _floats(values: Any) -> np.ndarray | None:
    try:
        return np.array(values, dtype=float)
    except (TypeError, ValueError, OverflowError):
        return None


def _described(error: BaseException, number: int) -> dict[str, Any]:
    frames, trace = [], error.__traceback__
    while trace:
        file = trace.tb_frame.f_code.co_filename
        if file.startswith("<copy:") and file != f"<copy:{OURS}>":
            frames.append((int(file[6:-1]), trace.tb_lineno or 1))
        trace = trace.tb_next
    if isinstance(error, SyntaxError) and not frames and number != OURS:
        frames.append((number, error.lineno or 1))
    try:
        message = str(error)[:400]
    except BaseException:
        message = ""
    kinds = [kind for kind in (Overtime, MemoryError, standins.Enough) if isinstance(error, kind)]
    name = getattr(error, "name", "") if isinstance(error, NameError | ImportError) else ""
    return {
        "type": (kinds[0] if kinds else type(error)).__name__,
        "message": message,
        "name": name if isinstance(name, str) else "",
        "frames": frames[:4] + frames[4:][-4:],
        "statement": number,
    }
