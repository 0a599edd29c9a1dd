"""Writes the command reference from the help texts. `make generate` runs this.

It reads the commands' definitions and not their `--help`, whose layout depends on the terminal.
"""

import inspect
import re
import textwrap

import typer

from homeboard_cli import bundled
from homeboard_cli.main import app

PAGE = bundled.ROOT / "docs" / "commands.md"
LINE_LENGTH = 120
ROOT = typer.main.get_command(app)

INTRODUCTION = """\
<!-- `make generate` writes this page from the help texts in cli/homeboard_cli/commands. -->

# Commands

This page lists every command of `homeboard`. Add `--help` to a command to see the same in the terminal, and
run `homeboard --version` for the version. A command exits with 0 on success, with 1 on failure, and with 2
if it was mistyped.
"""

ENVIRONMENT = """\
## Keys and saved files

A *household* is one Amazon account with its devices, and the *operator* is whoever deployed Homeboard.
Commands use the household's key that `pair` saved, or the operator's key that `deploy` saved. These
environment variables take precedence:

| Variable | Meaning |
|---|---|
| `HOMEBOARD_URL` | The API's address. Without it or a saved one, commands call `homeboard local` |
| `HOMEBOARD_KEY` | A household's API key |
| `HOMEBOARD_OPERATOR_KEY` | The operator's key, for `broadcast` and `failed` |
| `XDG_CONFIG_HOME` | Keys, logins and choices are saved in its folder `homeboard`. By default `~/.config` |
| `XDG_CACHE_HOME` | Its folder `homeboard` holds SAM and the preview's engine. By default `~/.cache` |
"""

# For an option without a metavar, by what `--help` shows in angle brackets.
PLACEHOLDERS = {"str": "TEXT", "int": "NUMBER", "int range": "NUMBER", "path": "PATH"}

# What reads better as code. The first group matches what is code already, so that it is left alone.
CODE = re.compile(
    r"""(`[^`]*`) | (
        --[a-z][a-z-]*                       # A flag.
        | \b[A-Z]+(?:_[A-Z]+)+\b             # An environment variable.
        | (?<!\S)-(?=\ for\ standard\ input)
        | \#rrggbb
        | http://\S*\w                       # An example, which is no link.
    )""",
    re.VERBOSE,
)


def all_commands(command=ROOT, name="homeboard"):
    """Yield the full name and the definition of each command and group, in the order of `--help`."""
    for word, child in getattr(command, "commands", {}).items():
        if not child.hidden:
            yield f"{name} {word}", child
            yield from all_commands(child, f"{name} {word}")


def visible_parameters(command):
    return [parameter for parameter in command.params if not parameter.hidden]


def paragraphs_of(command):
    return [" ".join(each.split()) for each in inspect.cleandoc(command.help or "").split("\n\n")]


def markdown(text):
    return CODE.sub(lambda found: found[1] or f"`{found[2]}`", text)


def table(headings, rows):
    lines = [table_row(headings), "|" + "---|" * len(headings)]
    lines += [table_row(row) for row in rows]
    return "\n".join(lines)


def table_row(cells):
    return "| " + " | ".join(cell.replace("|", r"\|") for cell in cells) + " |"


def is_argument(parameter):
    return parameter.param_type_name == "argument"


def argument_name(argument):
    name = (argument.metavar or argument.name.upper()).strip("[].")
    if argument.nargs == -1:
        name += "..."
    return name if argument.required else f"[{name}]"


def option_name(option):
    flags = ", ".join(f"`{flag}`" for flag in (*option.opts[1:], *option.secondary_opts))
    first = option.opts[0]
    if not option.is_flag:
        first += f" {placeholder(option)}"
    return f"`{first}`, {flags}" if flags else f"`{first}`"


def placeholder(option):
    if option.metavar:
        return option.metavar
    usage, _ = option.get_help_record(typer.Context(ROOT))
    kind = re.search("<(.*)>", usage)[1]
    return PLACEHOLDERS.get(kind, kind)  # Choices stay as they are: own|alexa.


def default_of(parameter):
    """The default as it would be typed, or None if leaving the parameter out gives nothing."""
    if parameter.secondary_opts and parameter.default is not None:
        return parameter.opts[0] if parameter.default else parameter.secondary_opts[0]
    if parameter.default is None or parameter.default is False or parameter.default == "":
        return None
    return str(parameter.default)


def meaning(parameter):
    sentences = [markdown(parameter.help or "")]
    if parameter.required and not is_argument(parameter):
        sentences.append("Required.")
    if parameter.envvar:
        sentences.append(f"By default `{parameter.envvar}`.")
    if default := default_of(parameter):
        sentences.append(f"By default `{default}`.")
    return " ".join(sentences)


def parameter_rows(command):
    rows = []
    for parameter in sorted(visible_parameters(command), key=is_argument, reverse=True):
        name = f"`{argument_name(parameter)}`" if is_argument(parameter) else option_name(parameter)
        rows.append((name, meaning(parameter)))
    return rows


def link(name):
    return f"[`{name.removeprefix('homeboard ')}`](#{name.replace(' ', '-')})"


def index(commands):
    """A row for each top-level command, with links to its subcommands."""
    rows = []
    for name, command in commands.items():
        if name.count(" ") > 1:
            continue
        anchor = name.replace(" ", "-")
        children = [f"[`{word}`](#{anchor}-{word})" for word in getattr(command, "commands", ())]
        rows.append((link(name), markdown(paragraphs_of(command)[0]), ", ".join(children)))
    return table(("Command", "Purpose", "Subcommands"), rows)


def section(name, command, commands):
    level = "#" * (1 + name.count(" "))
    blocks = [f"{level} {name}"]
    arguments = [argument_name(each) for each in visible_parameters(command) if is_argument(each)]
    if arguments:
        blocks.append(f"`{name} {' '.join(arguments)}`")
    for paragraph in paragraphs_of(command):
        blocks.append(wrapped(markdown(paragraph)))

    rows = parameter_rows(command)
    if name == "homeboard card update":  # It would repeat twenty rows of the section before it.
        shared = parameter_rows(commands["homeboard card put"])
        lacking = [row_name for row_name, text in shared if (row_name, text) not in rows]
        rows = [row for row in rows if row not in shared]
        blocks.append(
            f"It takes the arguments of {link('homeboard card put')} except {', '.join(lacking)}, and:"
        )
    if [row_name for row_name, _ in rows] == ["`--json`"]:
        blocks[-1] = wrapped(blocks[-1] + " It takes `--json`.")
    elif rows:
        blocks.append(table(("Argument", "Meaning"), rows))
    return "\n\n".join(blocks) + "\n"


def wrapped(text):
    return textwrap.fill(text, LINE_LENGTH, break_on_hyphens=False, break_long_words=False)


def page():
    commands = dict(all_commands())
    sections = [section(name, command, commands) for name, command in commands.items()]
    return "\n".join([INTRODUCTION, index(commands) + "\n", ENVIRONMENT, *sections])


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8", newline="\n")
