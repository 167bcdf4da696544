"""Whether the disk has room for an upgrade."""

import shutil
from pathlib import Path

import sqlalchemy as sa

from ..errors import InputError
from .database import Database

PACKING_REVISION = "0012"
"""It writes every run's rows by exposure anew, and frees the old ones only at its end."""
_UNPACKED_TABLES = ("run_book", "run_exposures", "run_allowances", "run_revaluations", "run_risk_contributions")
_PACKED_SHARE = 0.5
"""About the most of their old size that those rows take. On SQLite a fifth is usual; runs of one level take more."""
_THIS_MACHINE = (None, "127.0.0.1", "::1")  # a connection by a socket has no address


def check_room(db: Database, revision: str) -> str | None:
    """Raise if the disk is too full to upgrade from this revision. If it cannot be seen, return what is needed."""
    packs = revision < PACKING_REVISION
    if db.path:
        _check_beside_file(db.path, packs)
    elif packs:
        return _check_server(db)
    return None


def _check_beside_file(path: Path, packs: bool) -> None:
    files = [path, path.with_name(f"{path.name}-wal")]
    size = sum(file.stat().st_size for file in files if file.exists())
    if packs:  # the new rows are written to the log, and from there to the file
        _require(path.parent, size + 2 * _PACKED_SHARE * size, "the backup, the write-ahead log and the new tables")
    else:
        _require(path.parent, size, "the backup")


def _check_server(db: Database) -> str | None:
    sizes = " + ".join(f"coalesce(pg_total_relation_size(to_regclass('{name}')), 0)" for name in _UNPACKED_TABLES)
    with db.reading() as connection:
        new_tables = _PACKED_SHARE * connection.exec_driver_sql(f"SELECT {sizes}").scalar_one()
        longest_log = connection.exec_driver_sql("SELECT pg_size_bytes(current_setting('max_wal_size'))").scalar_one()
        folder = _server_folder(connection)
    needed = new_tables + min(new_tables, longest_log)
    purpose = "the new tables and the write-ahead log"
    if folder is None:
        return f"The server's disk cannot be seen from here. It needs about {_in_words(needed)} free, for {purpose}."
    _require(folder, needed, purpose)
    return None


def _server_folder(connection: sa.Connection) -> Path | None:
    """Where new tables go, if the server is on this machine and tells this role. A tablespace could be anywhere."""
    found = connection.exec_driver_sql(
        "SELECT setting, host(inet_server_addr()) AS address FROM pg_settings WHERE name = 'data_directory' "
        "AND current_setting('default_tablespace') = '' AND EXISTS (SELECT 1 FROM pg_database d JOIN pg_tablespace t "
        "ON t.oid = d.dattablespace WHERE d.datname = current_database() AND t.spcname = 'pg_default')"
    ).first()
    if found is None or found.address not in _THIS_MACHINE:
        return None
    try:
        return Path(found.setting) if Path(found.setting).is_dir() else None
    except PermissionError:
        return None


def _require(folder: Path, needed: float, purpose: str) -> None:
    free = shutil.disk_usage(folder).free
    if free < needed:
        raise InputError(
            f"the upgrade needs about {_in_words(needed)} free in {folder}, for {purpose}, and there is only "
            f"{_in_words(free)}. Nothing was changed. Make room, or try all the same with: "
            "xtreme db upgrade --no-space-check"
        )


def _in_words(size: float) -> str:
    return f"{size / 1e9:,.1f} GB" if size >= 1e9 else f"{size / 1e6:,.1f} MB"
