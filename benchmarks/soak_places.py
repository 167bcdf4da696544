"""Where the soak test keeps its database: a disk that can be filled, and a PostgreSQL server that is its alone."""

import os
import resource
import shutil
import socket
import subprocess
import tempfile
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from xtreme.errors import TransientError
from xtreme.store import Database

_DISK_BYTES = 4 * 2**30
"""A tmpfs takes only the memory that its files need."""
_NIGHT_CONNECTIONS = "FROM pg_stat_activity WHERE application_name = 'night'"
_SECONDS_TO_RECOVER = 120


class Disk:
    """A folder, with a tmpfs on it if this user may mount one."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.is_mounted = self._mount(f"size={_DISK_BYTES},mode=700")
        self._is_full = False

    def fill(self, bytes_left: int) -> None:
        """Shrink the file system to what it holds, and so much more."""
        while not self._mount(f"remount,size={shutil.disk_usage(self.folder).used + bytes_left + 1}"):
            time.sleep(0.01)  # the server has written more meanwhile
        self._is_full = True

    def make_room(self) -> None:
        if self._is_full and not self._mount(f"remount,size={_DISK_BYTES}"):
            raise SystemExit(f"The tmpfs on {self.folder} could not be enlarged again")
        self._is_full = False

    def unmount(self) -> None:
        if self.is_mounted:
            subprocess.run(["umount", "--lazy", self.folder], check=True)

    def _mount(self, options: str) -> bool:
        command = ["mount", "-t", "tmpfs", "-o", options, "tmpfs", str(self.folder)]
        return subprocess.run(command, capture_output=True).returncode == 0


class Server:
    """A new PostgreSQL cluster on loopback, with its tables and its write-ahead log in one folder."""

    def __init__(self, folder: Path, programs: Path) -> None:
        self._folder, self._programs = folder, programs
        self._user = "nobody" if os.geteuid() == 0 else None  # the server refuses to run as root
        if self._user:
            shutil.chown(folder, self._user)
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            self._port = probe.getsockname()[1]
        self.address = f"postgresql://soak@127.0.0.1:{self._port}/postgres"
        self._call("initdb", "--username=soak", "--auth=trust", "--encoding=UTF8", "--no-sync").check_returncode()

    def start_if_down(self) -> None:
        """A server that cannot write its log shuts down, and stays so."""
        if self._call("pg_ctl", "status").returncode:
            options = f"-p {self._port} -c listen_addresses=127.0.0.1 -c unix_socket_directories=''"
            self._call("pg_ctl", "start", "--wait", "--log", os.devnull, "-o", options)

    def limit_files(self, pid: int, most_bytes: int) -> None:
        """Those of one of its processes, whose limits only its own user may set."""
        subprocess.run(["prlimit", f"--pid={pid}", f"--fsize={most_bytes}"], user=self._user)

    def stop(self) -> None:
        self._call("pg_ctl", "stop", "--mode=immediate")

    def _call(self, program: str, *arguments: str) -> subprocess.CompletedProcess[bytes]:
        command = [str(self._programs / program), "-D", str(self._folder / "cluster"), *arguments]
        return subprocess.run(command, user=self._user, cwd=self._folder, stdout=subprocess.DEVNULL)


class Place:
    """The database, and the faults that come from outside a night's process."""

    def __init__(self, disk: Disk, server: Server | None) -> None:
        self._disk, self._server = disk, server
        self.db = Database(server.address if server else str(disk.folder / "soak.db"))
        self.night_address = f"{self.db.address}?application_name=night" if server else self.db.address
        self.full_disk_is = "real, on a tmpfs" if disk.is_mounted else "RLIMIT_FSIZE, since no tmpfs can be mounted"

    def fill_disk(self, night_pid: int, bytes_left: int) -> None:
        """Until ``recover``."""
        if self._disk.is_mounted:
            self._disk.fill(bytes_left)
        elif self._server:
            for pid in self.db.frame(f"SELECT pid {_NIGHT_CONNECTIONS}")["pid"]:
                self._server.limit_files(pid, bytes_left)
        else:
            resource.prlimit(night_pid, resource.RLIMIT_FSIZE, (bytes_left, bytes_left))

    def cut_connections(self) -> None:
        """All of the night's."""
        self.db.frame(f"SELECT pg_terminate_backend(pid) {_NIGHT_CONNECTIONS}")

    def recover(self) -> None:
        """Make room on the disk, and wait until the server answers and has done with the night's connections."""
        self._disk.make_room()
        deadline = time.monotonic() + _SECONDS_TO_RECOVER
        while self._server:
            try:
                if self.db.frame(f"SELECT pid {_NIGHT_CONNECTIONS}").empty:
                    return
            except TransientError:
                self._server.start_if_down()
            if time.monotonic() > deadline:
                raise SystemExit("The PostgreSQL server did not recover")
            time.sleep(0.01)


@contextmanager
def place_for(database: str, postgres_programs: Path | None) -> Iterator[Place]:
    """It leaves nothing behind."""
    with ExitStack() as stack:
        disk = Disk(Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="xtreme-soak-"))))
        stack.callback(disk.unmount)
        server = None
        if database == "postgres":
            server = Server(disk.folder, postgres_programs or _postgres_programs())
            stack.callback(server.stop)
        place = Place(disk, server)
        stack.enter_context(place.db)
        place.recover()
        yield place


def _postgres_programs() -> Path:
    """On the PATH, or where Debian puts them."""
    found = shutil.which("initdb") or max(Path("/usr/lib/postgresql").glob("*/bin/initdb"), default=None)
    if found is None:
        raise SystemExit("initdb was not found: give its folder with --postgres-bin")
    return Path(found).resolve().parent
