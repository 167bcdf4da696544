"""How --help is laid out: commands by who uses them, and arguments by name, with no Python types."""

from typing import Any

from typer.core import TyperCommand, TyperGroup

COMMANDS_BY_USER = {
    "To begin": ("demo", "template", "import", "run", "report", "cashflows"),
    "For the operator": ("schedule", "status", "backfill", "fetch", "revert", "settings", "db"),
    "For the analyst": ("sql", "allowances", "project", "stress", "price", "optimise", "simulate", "matrix", "study"),
    "For the validator": ("replay", "explain", "backtest", "validate", "approve"),
}
_LONGEST_SUMMARY = 200


class CommandsByUser(TyperGroup):
    """The top of the command line."""

    def format_commands(self, ctx: Any, formatter: Any) -> None:
        for heading, names in COMMANDS_BY_USER.items():
            with formatter.section(heading):
                formatter.write_dl([(name, self.commands[name].get_short_help_str(_LONGEST_SUMMARY)) for name in names])


class PlainCommand(TyperCommand):
    """Typer would put each argument's Python type after its name."""

    def collect_usage_pieces(self, ctx: Any) -> list[str]:
        arguments = self._parameters(ctx, "argument")
        return ["[OPTIONS]", *(each.metavar if each.required else f"[{each.metavar}]" for each in arguments)]

    def format_options(self, ctx: Any, formatter: Any) -> None:
        arguments = self._parameters(ctx, "argument")
        if arguments:
            with formatter.section("Arguments"):
                formatter.write_dl([(each.metavar, each.help) for each in arguments])
        with formatter.section("Options"):
            formatter.write_dl([each.get_help_record(ctx) for each in self._parameters(ctx, "option")])

    def _parameters(self, ctx: Any, kind: str) -> list[Any]:
        return [each for each in self.get_params(ctx) if each.param_type_name == kind]
