"""The public surface of the installed release, as lines of text.

Each line is "owner" or "owner: fact". What a release offers must still be offered. A fact that begins with "needs" is
a demand on the user, and an owner that was released may not gain one.
"""

import csv
import dataclasses
import hashlib
import inspect
import io
import typing
from contextlib import redirect_stdout
from enum import Enum
from pathlib import Path

import typer

import xtreme
from xtreme.cli import main
from xtreme.cli.app import app
from xtreme.kinds import KINDS

SPECIAL_METHODS = ("__add__", "__call__", "__len__", "__iter__")


def surface():
    lines = [
        *commands(typer.main.get_command(app), "xtreme"),
        *settings(),
        *inputs(),
        *views(),
        *named_queries(),
        *python_names(),
        *revisions(),
    ]
    return list(dict.fromkeys(lines))


def broken_promises(released, current):
    """The released lines that no longer hold, and the new demands of released owners."""
    released, current = set(released), set(current)
    gone = {line for line in released - current if ": needs " not in line}
    new_demands = {line for line in current - released if ": needs " in line and line.split(": ")[0] in released}
    return sorted(gone | new_demands)


def cli_rows(*arguments):
    out = io.StringIO()
    with redirect_stdout(out):
        try:
            main([*arguments, "--format", "csv"])
        except SystemExit as stop:
            assert not stop.code
    return list(csv.DictReader(io.StringIO(out.getvalue())))


def commands(command, name):
    yield name
    arguments = [each for each in command.params if each.param_type_name == "argument"]
    for parameter in command.params:
        if parameter in arguments:
            flag = f"argument {arguments.index(parameter) + 1}"
            shape = "one value" if parameter.nargs == 1 else "several values"
        else:
            flag = " ".join(parameter.opts)
            shape = "several values" if parameter.multiple else "one value"
            if parameter.is_flag:
                shape = "no value"
        yield f"{name}: {flag} takes {shape}"
        default = parameter.default.value if isinstance(parameter.default, Enum) else parameter.default
        if parameter.required:
            yield f"{name}: needs {flag}"
        else:
            yield f"{name}: {flag} defaults to {default}"
        for choice in parameter.type_descriptor.choices or ():
            yield f"{name}: {flag} may be {getattr(choice, 'value', choice)}"
    for word, subcommand in getattr(command, "commands", {}).items():
        yield from commands(subcommand, f"{name} {word}")


def settings():
    for row in cli_rows("settings"):
        yield f"setting {row['setting']}"
        if row["setting"] != "db":  # it shows as a whole path
            yield f"setting {row['setting']}: defaults to {row['value']}"


def inputs():
    for name, kind in KINDS.items():
        yield f"input {name}"
        for field in kind.fields:
            yield f"input {name}: has {field.name}"
            if field.required:
                yield f"input {name}: needs {field.name}"


def views():
    for view in (row["view"] for row in cli_rows("sql", "--describe")):
        for place, row in enumerate(cli_rows("sql", "--describe", view), 1):
            yield f"{view}: {place} {row['column']} {row['type']}"


def named_queries():
    for row in cli_rows("sql", "--list"):
        yield f"query {row['name']}"
        yield from (f"query {row['name']}: takes {parameter}" for parameter in row["parameters"].split())


def revisions():
    """A released revision, and the types that it uses, never change."""
    folder = Path(xtreme.__file__).parent / "migrations"
    for path in [folder / "types.py", *sorted(folder.glob("versions/r*.py"))]:
        yield f"revision {path.name}: {hashlib.sha256(path.read_text(encoding='utf-8').encode()).hexdigest()[:16]}"


def python_names():
    """The names in __all__, and the members of every class of ours that they return."""
    public = {}
    for module, prefix in ((xtreme, "xtreme"), (xtreme.analytic, "analytic"), (xtreme.validation, "validation")):
        public |= {f"{prefix}.{name}": getattr(module, name) for name in sorted(module.__all__)}
    classes = []
    for name, value in public.items():
        yield name
        if inspect.isclass(value):
            classes.append(value)
            if issubclass(value, Exception):
                yield from (f"{name}: is a {base.__name__}" for base in value.__mro__[1:])
                continue
        if callable(value):
            yield from parameters(name, value)
            classes += returned_classes(value)
    seen = set()
    while classes:
        cls = classes.pop(0)
        if cls not in seen:
            seen.add(cls)
            yield from members(cls, classes)


def parameters(name, function):
    for place, parameter in enumerate(inspect.signature(function).parameters.values(), 1):
        if parameter.kind in (parameter.VAR_POSITIONAL, parameter.VAR_KEYWORD):
            yield f"{name}: takes any {parameter.kind.description} argument"
            continue
        yield f"{name}: takes {parameter.name}"
        if parameter.kind != parameter.KEYWORD_ONLY:
            yield f"{name}: takes {parameter.name} in place {place}"
        if parameter.default is parameter.empty:
            yield f"{name}: needs {parameter.name}"
        elif isinstance(parameter.default, str | int | float | tuple | None):
            yield f"{name}: {parameter.name} defaults to {parameter.default!r}"
        else:
            yield f"{name}: {parameter.name} has a default"


def members(cls, classes):
    """The class's lines. The classes that its members hold or return are added to ``classes``."""
    if issubclass(cls, tuple):
        yield f"{cls.__name__}: unpacks to {' '.join(cls._fields)}"
    if dataclasses.is_dataclass(cls):
        for field in dataclasses.fields(cls):
            if not field.name.startswith("_"):
                yield f"{cls.__name__}.{field.name}"
                classes += classes_in(typing.get_type_hints(cls)[field.name])
    for name in dir(cls):
        owner = next((base for base in cls.__mro__ if name in vars(base)), object)
        if owner.__module__.startswith("xtreme") and (not name.startswith("_") or name in SPECIAL_METHODS):
            yield f"{cls.__name__}.{name}"
            member = getattr(cls, name)
            if inspect.isroutine(member) and callable(member):
                yield from parameters(f"{cls.__name__}.{name}", member)
                classes += returned_classes(member)
            elif isinstance(member, property):
                classes += returned_classes(member.fget)


def returned_classes(function):
    return classes_in(inspect.signature(function).return_annotation)


def classes_in(hint):
    if inspect.isclass(hint) and hint.__module__.startswith("xtreme"):
        return [hint]
    return [cls for argument in typing.get_args(hint) for cls in classes_in(argument)]
