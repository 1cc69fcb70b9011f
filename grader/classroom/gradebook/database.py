"""The file itself: its transactions, its checks, its migration and its backups."""

from __future__ import annotations

import contextlib
import os
import secrets
import sqlite3
import threading
from collections.abc import Iterator
from datetime import datetime, timedelta
from pathlib import Path
from typing import Any

from grader.classroom.gradebook import contents, errors
from grader.classroom.gradebook.backups import Backup, backups, prune
from grader.classroom.gradebook.errors import DamagedError, damaged
from grader.classroom.gradebook.schema import APPLICATION, FILE, FORMAT, tables_after
from grader.model import codec
from grader.model.errors import UserError, cause

__all__ = ["FILE", "FORMAT", "Database"]

_READ_THROUGH = 10_000_000  # bytes, or some 400 copies; in a larger file, each copy is checked when it is used
_TOKENS_KEPT = 2000  # far more than there are backups, as a synced drive may bring a deleted one back


class Database:
    """One connection, which threads take in turn.

    The journal is SQLite's default one, not WAL: a gradebook at rest is then a single file, which opens on a full
    disk and on a school's network drive. With `adopt`, a file that has replaced the gradebook is accepted.
    """

    def __init__(self, out: Path, create: bool, adopt: bool = False) -> None:
        self.path = out / FILE
        self.migrated = False
        self._lock = threading.RLock()
        self._facts: dict[tuple[str, Any], tuple[str, Any]] = {}  # the last text of each, and what it decodes to
        earlier = backups(out)  # listed first: another process records a backup's token before it writes the file
        if not self.path.is_file():
            if earlier:
                raise damaged(self.path, errors.GONE)
            if not create:
                raise UserError(errors.ABSENT.format(out=out))
        with self._explained():
            if create:
                out.mkdir(parents=True, exist_ok=True)
            self._connection = sqlite3.connect(self.path, timeout=60, isolation_level=None, check_same_thread=False)
            self._file = self.path.stat()
        try:
            self._open(earlier, adopt)
        except BaseException:
            self.close()
            raise

    def close(self) -> None:
        with self._lock:
            self._connection.close()

    def run(self, statement: str, *values: object) -> list[Any]:
        with self._lock, self._explained():
            return self._connection.execute(statement, values).fetchall()

    @contextlib.contextmanager
    def transaction(self, writing: bool = True) -> Iterator[None]:
        """All or nothing; readers see one state throughout. An inner transaction joins the outer one."""
        with self._lock:
            if self._connection.in_transaction:
                yield
                return
            if writing and not self._in_place():
                raise UserError(errors.SWAPPED.format(path=self.path))
            changes = self._connection.total_changes
            with self._atomic("BEGIN IMMEDIATE" if writing else "BEGIN"):
                yield
                if self._connection.total_changes != changes:
                    self.set_fact("backed_up", False)

    def fact(self, name: str, kind: Any, default: Any = None) -> Any:
        rows = self.run("SELECT value FROM facts WHERE name = ?", name)
        if rows and self._facts.get((name, kind), ("",))[0] != rows[0][0]:  # the set-up is asked for at every turn
            self._facts[name, kind] = rows[0][0], self.decoded(rows[0][0], kind)
        return self._facts[name, kind][1] if rows else default

    def set_fact(self, name: str, value: object, kind: Any = None) -> None:
        text = codec.dumps(value, kind)
        if self.run("SELECT value FROM facts WHERE name = ?", name) != [(text,)]:
            with self.transaction():
                self.run("REPLACE INTO facts VALUES (?, ?)", name, text)

    def decoded(self, text: str | bytes, kind: Any) -> Any:
        try:
            return codec.loads(text, kind)
        except ValueError as error:
            raise self.damaged() from error

    def damaged(self) -> DamagedError:
        return damaged(self.path, errors.GARBLED)

    def back_up(self, unless_within: timedelta = timedelta()) -> None:
        """Make a backup if anything has changed since the last. A failure does not stop the teacher's work."""
        with self._lock, contextlib.suppress(UserError):
            latest = next((found for found in backups(self.path.parent) if not found.before_migration), None)
            if self._connection.in_transaction or not self._in_place() or not self.run("SELECT 1 FROM copies LIMIT 1"):
                return
            if latest and timedelta() <= datetime.now() - latest.made < unless_within:
                return
            if latest and self.fact("backed_up", bool) and self._tokens()[-1:] == (latest.token,):
                return
            self._check_sound()  # a damaged file must not push the sound backups out
            token = secrets.token_hex(4)
            with self._atomic("BEGIN IMMEDIATE"):
                self._add_tokens([token])
                self.set_fact("backed_up", True)
            self._copy_to(Backup.new(self.path.parent, token).path)
            prune(self.path.parent)

    def _open(self, earlier: list[Backup], adopt: bool) -> None:
        with self._atomic("BEGIN"):
            blank, used = self._blank(), earlier or self.path.with_name("results.json").exists()
        if blank and used:  # otherwise, it was left by a run killed at its very start
            raise damaged(self.path, errors.EMPTY)
        if blank:
            self._upgrade()
        if self.run("PRAGMA application_id") != [(APPLICATION,)]:
            raise self.damaged()
        if (found := self._format()) > FORMAT:
            raise UserError(errors.NEWER.format(path=self.path, found=found, known=FORMAT))
        self._check_sound()
        tokens = self._tokens()
        unknown = [backup.token for backup in earlier if not backup.before_migration and backup.token not in tokens]
        if unknown and not adopt:
            raise damaged(self.path, errors.REPLACED)
        if found < FORMAT:
            self._migrate(found)
        if unknown:
            self._add_tokens(unknown)

    def _migrate(self, found: int) -> None:
        try:
            self._copy_to(Backup.new(self.path.parent, f"format-{found}").path)
            self._upgrade()
            self.migrated = True
        except DamagedError:
            raise
        except UserError:  # a full or read-only disk: the marks can still be read and exported
            for table in tables_after(self._format()):
                self.run(f"CREATE TEMP TABLE {table}")
            self.run("PRAGMA query_only = ON")

    def _upgrade(self) -> None:
        with self._atomic("BEGIN IMMEDIATE"):
            for table in tables_after(self._format()):  # none, if another run got there first
                self.run(f"CREATE TABLE {table}")
            self.run(f"PRAGMA application_id = {APPLICATION}")
            self.run(f"PRAGMA user_version = {FORMAT}")

    def _check_sound(self) -> None:
        with self.transaction(writing=False), self._explained():
            [(pages,)], [(size,)] = self.run("PRAGMA page_count"), self.run("PRAGMA page_size")
            if self.path.stat().st_size < pages * size:  # SQLite would read what is missing as zeros
                raise damaged(self.path, errors.CUT)
            if self.run("PRAGMA quick_check(1)") != [("ok",)]:
                raise self.damaged()
            if pages * size <= _READ_THROUGH and not contents.intact(self.run):
                raise self.damaged()

    def _copy_to(self, path: Path) -> None:
        draft = path.with_name(f".{secrets.token_hex(8)}.tmp")
        with self._explained():
            path.parent.mkdir(exist_ok=True)
            for stale in path.parent.glob(".*.tmp*"):  # of a killed run; another process's draft is only one less
                with contextlib.suppress(OSError):
                    stale.unlink()
            try:
                with contextlib.closing(sqlite3.connect(draft)) as target:
                    target.execute("PRAGMA journal_mode = OFF")
                    self._connection.backup(target)
                draft.replace(path)
            finally:
                draft.unlink(missing_ok=True)

    def _tokens(self) -> tuple[str, ...]:
        return self.fact("backups", tuple[str, ...], ())

    def _add_tokens(self, tokens: list[str]) -> None:
        self.set_fact("backups", (*self._tokens(), *tokens)[-_TOKENS_KEPT:], tuple[str, ...])

    def _format(self) -> int:
        return self.run("PRAGMA user_version")[0][0]

    def _blank(self) -> bool:
        return not self.run("SELECT 1 FROM sqlite_master LIMIT 1")

    def _in_place(self) -> bool:
        try:
            # Windows lets nobody move an open file, and its network drives have no steady file numbers.
            return os.name == "nt" or os.path.samestat(self._file, self.path.stat())
        except OSError:
            return False

    @contextlib.contextmanager
    def _atomic(self, begin: str) -> Iterator[None]:
        try:
            self.run(begin)
            yield
            self.run("COMMIT")
        finally:
            if self._connection.in_transaction:
                self.run("ROLLBACK")

    @contextlib.contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except (sqlite3.OperationalError, OSError) as error:
            if str(error).startswith(("Could not decode", "no such", "unsupported file format")):
                raise self.damaged() from error
            raise UserError(errors.FAILED.format(path=self.path, cause=cause(error))) from error
        except UnicodeDecodeError as error:  # SQLite's own message quotes a garbled table
            raise self.damaged() from error
        except sqlite3.DatabaseError as error:
            if type(error) is not sqlite3.DatabaseError:  # its subclasses are mistakes of ours
                raise
            raise self.damaged() from error
