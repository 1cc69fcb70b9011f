"""Landlock, seccomp and rlimits. The server prepares them, so that a child only has to switch them on."""

from __future__ import annotations

import contextlib
import ctypes
import os
import signal
import struct
from collections.abc import Collection
from pathlib import Path
from typing import Any

from grader.sandbox.allowance import Allowance
from grader.sandbox.guest import audit, readable, rlimits

_PR_SET_PDEATHSIG, _PR_SET_DUMPABLE, _PR_SET_SECCOMP, _PR_SET_NO_NEW_PRIVS = 1, 4, 22, 38
_PR_SET_THP_DISABLE = 41


class Confinement:
    def __init__(self, guards: Collection[str], call_filter: bytes) -> None:
        self._guards = guards
        self._prctl = ctypes.CDLL(None, use_errno=True).prctl
        self._prctl.argtypes = [ctypes.c_int, *[ctypes.c_ulong] * 4]
        self._rulesets: dict[str, Any] = {}
        self._readable = [*readable.python_files(), *map(os.path.realpath, readable.shared_libraries())]
        self._server = self._size = 0
        self.descriptors = 0  # above every descriptor of the server
        self._filter = ctypes.create_string_buffer(call_filter)
        program = struct.pack("HP", len(call_filter) // 8, ctypes.addressof(self._filter))
        self._program = ctypes.create_string_buffer(program)
        # Both are inherited. Small pages count what is really used, and fill too slowly to outrun the watch on memory.
        self._prctl(_PR_SET_THP_DISABLE, 1, 0, 0, 0)
        with contextlib.suppress(OSError):
            Path("/proc/self/oom_score_adj").write_text("1000")  # short of memory, the kernel ends a copy first

    def prepare(self, folder: str) -> None:
        """In the server, before the fork."""
        if "landlock" in self._guards and folder not in self._rulesets:
            if len(self._rulesets) >= 32:
                os.close(self._rulesets.pop(next(iter(self._rulesets)))._fd)
            self._rulesets[folder] = self._file_rules(folder)
        self.descriptors = max(map(int, os.listdir("/proc/self/fd"))) + 8
        self._server, self._size = os.getpid(), rlimits.address_space()

    def _file_rules(self, folder: str) -> Any:
        from landlock import FSAccess, Ruleset

        ctypes.set_errno(0)  # the binding takes any earlier error for its own
        rules, read, listing = Ruleset(), FSAccess.READ_FILE, FSAccess.READ_DIR
        rules.allow(*filter(os.path.isdir, readable.search_path()), rules=listing)
        for path in filter(os.path.exists, self._readable):
            rules.allow(path, rules=read | listing if os.path.isdir(path) else read)
        write = FSAccess.WRITE_FILE | FSAccess.TRUNCATE
        rules.allow(os.devnull, rules=(read | write) & FSAccess.all())
        manage = FSAccess.MAKE_REG | FSAccess.MAKE_DIR | FSAccess.REMOVE_FILE | FSAccess.REMOVE_DIR | FSAccess.REFER
        rules.allow(folder, rules=(read | listing | write | manage) & FSAccess.all())
        return rules

    def apply(self, allowance: Allowance) -> None:
        """In the child, for good."""
        self._set(_PR_SET_PDEATHSIG, signal.SIGKILL)
        if os.getppid() != self._server:
            os._exit(1)
        self._set(_PR_SET_DUMPABLE, 0)  # a crash must not wake the system's crash reporter
        self._set(_PR_SET_NO_NEW_PRIVS, 1)
        if "landlock" in self._guards:
            ctypes.set_errno(0)
            self._rulesets[allowance.folder].apply()
        if "rlimits" in self._guards:
            rlimits.apply(allowance, self._size, allowance.most_cpu)
        if "seccomp" in self._guards:
            self._set(_PR_SET_SECCOMP, 2, ctypes.addressof(self._program))
        if "audit" in self._guards:
            audit.install(allowance.folder, self._readable)

    def _set(self, option: int, first: int, second: int = 0) -> None:
        if self._prctl(option, first, second, 0, 0):
            raise OSError(ctypes.get_errno(), f"prctl({option}) failed")
