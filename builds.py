"""Which code made a number. A version names a release; a build id changes with any change to the source."""

import hashlib
import platform
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path

from .errors import TransientError
from .version import __version__

_PACKAGE = Path(__file__).parent
_NUMERICAL_LIBRARIES = ("llvmlite", "numba", "numpy", "pandas", "scipy")
_ID_LENGTH = 16


@dataclass(frozen=True)
class Build:
    """Two equal builds give the same bits on one kind of processor. Release 0.1.0 recorded only its version."""

    version: str
    id: str | None
    libraries: str | None
    """The versions of Python and of the numerical libraries, such as "python 3.11.7, llvmlite 0.50.0, ..."."""

    def __str__(self) -> str:
        return f"{self.version} (build {self.id})" if self.id else f"{self.version} (which recorded no build id)"


def source_checksum(package: Path) -> str:
    """The start of the SHA-256 of a package's Python files and their names.

    A checkout and a wheel of one commit give the same, wherever they lie and whatever their line endings.
    """
    digest = hashlib.sha256()
    files = {path.relative_to(package).as_posix(): path for path in _source_files(package)}
    for name in sorted(files):
        source = files[name].read_bytes().replace(b"\r\n", b"\n")
        digest.update(f"{name} {len(source)}\n".encode() + source)
    return digest.hexdigest()[:_ID_LENGTH]


def _source_files(package: Path) -> list[Path]:
    """In a checkout the package's folder also holds tests, docs and an environment, none of which is a subpackage."""
    files = [path for path in package.glob("*.py") if path.stem.isidentifier()]
    for marker in package.glob("*/__init__.py"):
        files += _source_files(marker.parent)
    return files


_ID_AT_IMPORT = source_checksum(_PACKAGE)


def this_build() -> Build:
    """The code that is running, and the libraries that it has loaded.

    Modules are imported when first needed. So once the files change, this process may hold a mix of old and new code,
    which no id describes, and it must not go on.
    """
    if source_checksum(_PACKAGE) != _ID_AT_IMPORT:
        raise TransientError(
            f"the code in {_PACKAGE} has changed since this process imported it; restart the process or notebook"
        )
    libraries = [f"python {platform.python_version()}"]
    libraries += [f"{name} {import_module(name).__version__}" for name in _NUMERICAL_LIBRARIES]
    return Build(__version__, _ID_AT_IMPORT, ", ".join(libraries))
