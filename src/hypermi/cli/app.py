"""The table of commands, and the parsing of a command line."""

import importlib
from typing import Annotated, Any

import typer

from hypermi import __version__
from hypermi.cli.terminal import show
from hypermi.errors import InputError

HELP = ["-h", "--help"]

# Each command is the module of its name; this is the function or sub-application in it.
COMMANDS = {
    "cluster": "cluster",
    "assign": "assign",
    "info": "info",
    "score": "score",
    "scan": "scan",
    "generate": "generate_app",
    "reproduce": "reproduce",
}


def run(arguments: list[str]) -> int:
    """Run the command that `arguments` name; with none, show the help."""
    named = [name for name in COMMANDS if arguments[:1] == [name]]
    command = typer.main.get_command(application(named or list(COMMANDS)))  # building each one takes time
    _show_no_value_for_switches(command)
    try:
        with command.make_context("hypermi", list(arguments) or ["--help"], obj=arguments) as context:
            command.invoke(context)
    except typer.Exit as done:
        return done.exit_code
    except typer.TyperException as error:
        place = getattr(getattr(error, "ctx", None), "command_path", "hypermi")
        cause = (
            " ".join(error.format_message().replace("Value error, ", "").split()).rstrip(".")
            or "a command is missing"
        )
        raise InputError(f"{cause[0].lower()}{cause[1:]} (see '{place} --help')") from None
    return 0


def application(names: list[str]) -> typer.Typer:
    """The Typer application with these commands."""
    app = typer.Typer(add_completion=False, context_settings={"help_option_names": HELP})
    app.callback()(_hypermi)
    for name in names:
        command: Any = getattr(importlib.import_module(f"hypermi.cli.{name}"), COMMANDS[name])
        if isinstance(command, typer.Typer):
            app.add_typer(command, name=name)
        else:
            app.command(name)(command)
    return app


def _show_no_value_for_switches(command: Any) -> None:
    """Typer's help would show "<bool>" after each, as if it took one."""
    for parameter in command.get_params(typer.Context(command, help_option_names=HELP)):
        if getattr(parameter, "is_flag", False):
            parameter.metavar = ""
    for subcommand in getattr(command, "commands", {}).values():
        _show_no_value_for_switches(subcommand)


def _show_version(asked: bool) -> None:
    if asked:
        show(f"hypermi {__version__}")
        raise typer.Exit


def _hypermi(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version and exit."),
    ] = False,
) -> None:
    """Find communities in hypergraphs by compression. Try: hypermi cluster --example"""
