"""Landlock, seccomp and rlimits. The server prepares them, so that a child only has to switch them on."""

from __future__ import annotations

import ctypes
import errno
import math
import os
import signal
import struct
from collections.abc import Collection
from typing import Any

from grader.records.settings import Limits
from grader.sandbox.guest import LIFETIME_BUDGETS, audit, readable

OPEN_FILES = 64
_PR_SET_PDEATHSIG, _PR_SET_DUMPABLE, _PR_SET_SECCOMP, _PR_SET_NO_NEW_PRIVS = 1, 4, 22, 38

# Every other call fails: sockets, processes and threads, signals, tracing, links, changes of mode or owner.
_ALLOWED = """
    read write readv writev pread64 pwrite64 lseek _llseek close close_range dup dup2 dup3 fsync fdatasync
    stat lstat fstat newfstatat statx stat64 lstat64 fstat64 fstatat64 access faccessat faccessat2
    readlink readlinkat getdents getdents64 getcwd chdir fchdir ftruncate ftruncate64
    mkdir mkdirat rmdir unlink unlinkat rename renameat renameat2
    brk mmap mmap2 munmap mremap mprotect futex futex_time64
    rt_sigaction rt_sigprocmask rt_sigreturn sigreturn sigaltstack restart_syscall setitimer getitimer alarm pause
    clock_gettime clock_gettime64 clock_getres gettimeofday time times getrusage getrlimit ugetrlimit
    nanosleep clock_nanosleep clock_nanosleep_time64 select _newselect pselect6 poll ppoll sched_yield
    getpid gettid getppid getuid geteuid getgid getegid uname sysinfo sched_getaffinity getrandom exit exit_group
"""


class Confinement:
    def __init__(self, guards: Collection[str]) -> None:
        import resource

        self._guards = guards
        self._resource = resource
        self._prctl = ctypes.CDLL(None, use_errno=True).prctl
        self._prctl.argtypes = [ctypes.c_int, *[ctypes.c_ulong] * 4]
        self._rulesets: dict[str, Any] = {}
        self._readable = [*readable.python_files(), *readable.shared_libraries()]
        self._server = os.getpid()
        self._size = 0
        self.descriptors = 0  # above every descriptor of the server
        if "seccomp" in guards:
            self._filter = ctypes.create_string_buffer(code := _system_call_filter())
            self._program = ctypes.create_string_buffer(
                struct.pack("HP", len(code) // 8, ctypes.addressof(self._filter))
            )

    def prepare(self, folder: str) -> None:
        """In the server, before the fork."""
        if "landlock" in self._guards and folder not in self._rulesets:
            if len(self._rulesets) >= 32:
                os.close(self._rulesets.pop(next(iter(self._rulesets)))._fd)
            self._rulesets[folder] = self._file_rules(folder)
        self.descriptors = max(map(int, os.listdir("/proc/self/fd"))) + 8
        with open("/proc/self/statm", "rb") as statm:
            self._size = int(statm.read().split()[0]) * self._resource.getpagesize()

    def _file_rules(self, folder: str) -> Any:
        from landlock import FSAccess, Ruleset

        ctypes.set_errno(0)  # the binding takes any earlier error for its own
        rules, read, listing = Ruleset(), FSAccess.READ_FILE, FSAccess.READ_DIR
        rules.allow(*filter(os.path.isdir, readable.search_path()), rules=listing)
        for path in filter(os.path.exists, self._readable):
            rules.allow(path, rules=read | listing if path.is_dir() else read)
        write = FSAccess.WRITE_FILE | FSAccess.TRUNCATE
        rules.allow(os.devnull, rules=(read | write) & FSAccess.all())
        manage = FSAccess.MAKE_REG | FSAccess.MAKE_DIR | FSAccess.REMOVE_FILE | FSAccess.REMOVE_DIR | FSAccess.REFER
        rules.allow(folder, rules=(read | listing | write | manage) & FSAccess.all())
        return rules

    def apply(self, folder: str, limits: Limits) -> None:
        """In the child, for good."""
        self._set(_PR_SET_PDEATHSIG, signal.SIGKILL)
        if os.getppid() != self._server:
            os._exit(1)
        self._set(_PR_SET_DUMPABLE, 0)  # a crash must not wake the system's crash reporter
        self._set(_PR_SET_NO_NEW_PRIVS, 1)
        if "landlock" in self._guards:
            ctypes.set_errno(0)
            self._rulesets[folder].apply()
        if "rlimits" in self._guards:
            self._limit(limits)
        if "seccomp" in self._guards:
            self._set(_PR_SET_SECCOMP, 2, ctypes.addressof(self._program))
        if "audit" in self._guards:
            audit.install(folder, self._readable)

    def _limit(self, limits: Limits) -> None:
        resource = self._resource
        for which, most in (
            (resource.RLIMIT_CPU, math.ceil(LIFETIME_BUDGETS * limits.cpu_seconds) + 2),
            (resource.RLIMIT_AS, self._size + (limits.memory_mb << 20)),
            (resource.RLIMIT_FSIZE, limits.file_mb << 20),
            (resource.RLIMIT_NOFILE, OPEN_FILES),
            (resource.RLIMIT_CORE, 0),
        ):
            hard = resource.getrlimit(which)[1]
            resource.setrlimit(which, (most if hard == resource.RLIM_INFINITY else min(most, hard),) * 2)

    def _set(self, option: int, first: int, second: int = 0) -> None:
        if self._prctl(option, first, second, 0, 0):
            raise OSError(ctypes.get_errno(), f"prctl({option}) failed")


def _system_call_filter() -> bytes:
    import fcntl
    import termios

    import pyseccomp as seccomp

    rules = seccomp.SyscallFilter(seccomp.ERRNO(errno.EPERM))

    def allow(name: str, *conditions: Any) -> None:
        if seccomp.resolve_syscall(seccomp.Arch.NATIVE, name) != -1:  # unknown to an older libseccomp
            rules.add_rule(seccomp.ALLOW, name, *conditions)

    for name in _ALLOWED.split():
        allow(name)
    for name, flags in (("open", 1), ("openat", 2)):
        # Before Linux 6.2, Landlock lets a file opened for reading be truncated.
        allow(name, seccomp.Arg(flags, seccomp.MASKED_EQ, os.O_TRUNC, 0))
        for mode in (os.O_WRONLY, os.O_RDWR):
            allow(name, seccomp.Arg(flags, seccomp.MASKED_EQ, os.O_ACCMODE, mode))
    # Not F_SETOWN, with which the kernel would send a signal for us.
    for command in (fcntl.F_DUPFD, fcntl.F_DUPFD_CLOEXEC, fcntl.F_GETFD, fcntl.F_SETFD, fcntl.F_GETFL):
        allow("fcntl", seccomp.Arg(1, seccomp.EQ, command))
        allow("fcntl64", seccomp.Arg(1, seccomp.EQ, command))
    for request in (termios.TCGETS, termios.FIOCLEX, termios.FIONCLEX):
        allow("ioctl", seccomp.Arg(1, seccomp.EQ, request))
    for advice in (4, 8, 14):  # DONTNEED, FREE, HUGEPAGE
        allow("madvise", seccomp.Arg(2, seccomp.EQ, advice))
    allow("prlimit64", seccomp.Arg(0, seccomp.EQ, 0), seccomp.Arg(2, seccomp.EQ, 0))  # reading its own limits
    with open(os.memfd_create("filter"), "w+b", buffering=0) as exported:
        rules.export_bpf(exported)
        exported.seek(0)
        return exported.read()
