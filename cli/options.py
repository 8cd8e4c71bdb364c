"""The case file and the flags that override it, shared by the commands."""

import functools
import inspect
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any

import typer

from ..common.errors import InputError, require_choice
from .output import note
from .weld_options import WELD_FLAGS

Settings = dict[str, Any]
AsJson = Annotated[bool, typer.Option("--json", help="Print one JSON object instead of a table.")]
Force = Annotated[bool, typer.Option("--force", help="Replace files that exist.")]
PictureFormat = Annotated[str, typer.Option("--format", help="png, svg or pdf.")]
Sheet = Annotated[
    str | None, typer.Option(metavar="NAME", help="A workbook's sheet, by name or number.")
]
Workers = Annotated[int | None, typer.Option(help="Jobs at once. Default: one for each core.")]

_FLAGS = {
    "Specimen": {
        "specimen": "bar (default), shoulder, double-edge, single-edge or centre.",
        "width": "A shaft's outer diameter, or a plate's full width.",
        "length": "Full length. Default: 6 widths.",
        "depth": "Of the notch or step; for centre, from the plate's centre to the root.",
        "angle": "Full opening angle in degrees, 0 to below 180.",
        "root_radius": "0 (default) is sharp.",
        "units": "mm-MPa, m-Pa or in-ksi: the units of bare numbers and of results.",
    },
    "Load and material": {
        "load": "tension (default), bending, or on a shaft torsion or combined.",
        "stress": "Nominal stress, or shear stress in torsion. Default: 1.",
        "tension": "combined: the nominal stress of the axial force. Default: 0.",
        "bending": "combined: that of the bending moment. Default: 0.",
        "torsion": "combined: the nominal shear stress of the torque. Default: 0.",
        "nominal": "The section that stress, kt and kf refer to: net (default) or gross.",
        "state": "Plates: plane-strain (default) or plane-stress.",
        "young": "Young's modulus. Default: 1.",
        "poisson": "Poisson's ratio. Default: 0.3.",
        "control_radius": "Radius of the control volume; repeat the flag for several.",
        "plain_limit": "Plain strength or fatigue limit.",
        "threshold": "Toughness or threshold, such as '6.5 MPa*sqrt(m)'.",
        "torsion_limit": "Plain limit in shear, where plain_limit is the axial one.",
        "torsion_threshold": "Mode III threshold, to go with torsion_limit.",
        "torsion_radius": "Mode III control radius, to go with torsion_limit.",
    },
    "Mesh": {
        "mesh": "graded (default), mapped or free.",
        "control_volume": "Whether the mesh follows the control volume. Default: it does.",
        "element_size": "mapped and free: size at the notch. Default: radius / 8.",
        "order": "mapped and free: polynomial order. Default: 2.",
        "tolerance": "graded: the relative SED error to reach. Default: 1e-6.",
    },
}
_WORDS = ("specimen", "load", "nominal", "state", "mesh", "units", "joint", "material")


def with_lists(command: Callable[..., None]) -> Callable[..., None]:
    """As `with_case`, but a repeated flag makes a list, where it would keep its last value."""
    return with_case(command, lists=True)


def with_weld_lists(command: Callable[..., None]) -> Callable[..., None]:
    """As `with_lists`, with a weld's flags too."""
    return with_case(command, lists=True, panels=_FLAGS | WELD_FLAGS)


def with_case(
    command: Callable[..., None], lists: bool = False, panels: dict[str, dict[str, str]] = _FLAGS
) -> Callable[..., None]:
    """Give a command the case file and every case flag, merged into its `settings` argument.

    The command's own options that default to None may be keys of the case file too. One that
    has the name of a case key replaces that flag. If the command has a `table` argument, it
    gets the path of a table that is given in place of the case file.
    """
    parameters = dict(inspect.signature(command).parameters)
    tables = "table" in parameters
    has_flag = tables and parameters["table"].annotation != Path | None
    own = {
        name: parameter.replace(kind=inspect.Parameter.KEYWORD_ONLY)
        for name, parameter in parameters.items()
        if name != "settings" and (has_flag or name != "table")
    }
    flags = [
        _flag(key, text, panel, lists)
        for panel, texts in panels.items()
        for key, text in texts.items()
        if key not in own
    ]

    @functools.wraps(command)
    def merged(case_file: Path | None = None, **arguments: Any) -> None:
        from ..studies.model.settings import is_table, read_settings

        settings = {}
        if tables and case_file and is_table(case_file):
            if arguments.get("table"):
                raise InputError(f"two tables are given: {case_file} and {arguments['table']}")
            arguments["table"] = case_file
        elif case_file:
            settings = read_settings(case_file, note)
        for flag in flags:
            value = arguments.pop(flag.name)
            if value == "":
                note(f"--{flag.name.replace('_', '-')} is empty, so it counts as not given")
            elif value not in (None, []):
                settings[flag.name] = value
        for name in [name for name in own if name in settings and own[name].default is None]:
            from_file = settings.pop(name)
            if arguments[name] is None:
                arguments[name] = _like_a_flag(own[name], from_file)
        command(settings=settings, **arguments)

    text = "A flat TOML case file; flags override it."
    text += " Or a table with one case a row; flags fill in what it lacks." * tables
    case_file = optional_parameter("case_file", Annotated[Path | None, typer.Argument(help=text)])
    return with_parameters(merged, [case_file, *own.values(), *flags])


def with_parameters(
    command: Callable[..., None], parameters: list[inspect.Parameter]
) -> Callable[..., None]:
    """Show Typer these parameters in place of the function's own."""
    command.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    command.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return command


def _flag(key: str, text: str, panel: str, lists: bool) -> inspect.Parameter:
    name = "--" + key.replace("_", "-")
    names = {"width": (name, "--diameter"), "control_volume": (f"{name}/--no-control-volume",)}
    # Numbers come as text, because they may carry a unit.
    kind: Any = {"control_volume": bool, "control_radius": list[str]}.get(
        key, list[str] if lists else str
    )
    metavar = None if kind is bool else "WORD" if key in _WORDS else "NUMBER"
    option = typer.Option(
        *names.get(key, (name,)), help=text, metavar=metavar, rich_help_panel=panel
    )
    return optional_parameter(key, Annotated[kind | None, option])


def optional_parameter(name: str, annotation: Any) -> inspect.Parameter:
    return inspect.Parameter(
        name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=annotation
    )


def _like_a_flag(parameter: inspect.Parameter, value: Any) -> Any:
    """A case file's value, as the type that the flag would have given."""
    from ..common.units import parse_quantity

    kind = parameter.annotation.__origin__
    text = ",".join(map(str, value)) if isinstance(value, list) else str(value)
    if kind in (float | None, int | None):
        number = parse_quantity(parameter.name, value, "number")
        return int(number) if kind == int | None and number.is_integer() else number
    return Path(text) if kind == Path | None else text if kind == str | None else value


def picture_suffix(picture_format: str) -> str:
    require_choice("--format", suffix := picture_format.lower(), ("png", "svg", "pdf"))
    return suffix
