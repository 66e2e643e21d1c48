"""The command line's flags."""

import argparse
from pathlib import Path

from app import desktop, plan_command, solve_command
from core.export.save import WRITERS
from core.instances.solving import KINDS
from core.planning.request import GOALS
from core.profiles.activities import PROFILES
from core.solvers.rtpp.settings import SETTINGS


def build_parser() -> argparse.ArgumentParser:
    # No abbreviations: a flag added later would make a script's abbreviation ambiguous.
    parser = argparse.ArgumentParser(
        prog="loopwright",
        description="Plans round trips. With no command, opens the window.",
        allow_abbrev=False,
    )
    parser.set_defaults(run=desktop.run)
    commands = parser.add_subparsers(title="commands", metavar="COMMAND")
    about = "plan up to three loops and print their figures"
    _add_plan_flags(commands.add_parser("plan", help=about, description=about, allow_abbrev=False))
    about = "solve an instance file of RTPP or Pc-TSP"
    _add_solve_flags(commands.add_parser("solve", help=about, description=about, allow_abbrev=False))
    return parser


def _add_plan_flags(plan: argparse.ArgumentParser) -> None:
    plan.set_defaults(run=plan_command.run)
    plan.add_argument(
        "--map", type=Path, metavar="FILE", help="an OpenStreetMap file (default: the demo region)"
    )
    plan.add_argument("--start", metavar="LAT,LON", help="(default on the demo region: its demo start)")
    size = plan.add_mutually_exclusive_group()
    size.add_argument(
        "--length", metavar="INTERVAL", help="such as 9-10km, 800-1200m, 3-4mi, or 5km (within 5%%)"
    )
    size.add_argument(
        "--duration", metavar="INTERVAL", help="such as 30-40min, at the activity's usual speed"
    )
    plan.add_argument(
        "--activity", type=str.lower, choices=list(PROFILES), default="bike", help="(default: bike)"
    )
    plan.add_argument("--goal", type=str.lower, choices=GOALS, default="scenic", help="(default: scenic)")
    plan.add_argument("--max-way-home", metavar="DISTANCE", help="from every point of the loop, such as 2km")
    plan.add_argument(
        "--prefer",
        action="append",
        default=[],
        metavar="NAME=VALUE",
        help="how much quiet, nature, sights, smooth or few-turns matters, from 0 to 2 (default: 1)",
    )
    _add_effort_flags(plan)
    plan.add_argument(
        "--prove", action="store_true", help="go on to the exact solver, and say how good the loop is"
    )
    plan.add_argument(
        "--prove-limit", type=float, metavar="SECONDS", help="for the proof (default: the time limit, or 60)"
    )
    plan.add_argument(
        "-o",
        "--output",
        type=Path,
        action="append",
        default=[],
        metavar="FILE",
        help=f"write the best loop as {' or '.join(WRITERS)}; may be repeated",
    )
    plan.add_argument("--json", action="store_true", help="print the figures as JSON")


def _add_solve_flags(solve: argparse.ArgumentParser) -> None:
    solve.set_defaults(run=solve_command.run)
    solve.add_argument("file", type=Path, metavar="FILE")
    methods = "; ".join(f"{name}: {', '.join(kind.methods)}" for name, kind in KINDS.items())
    solve.add_argument(
        "--method", type=str.lower, default="search", metavar="M", help=f"{methods} (default: search)"
    )
    solve.add_argument(
        "--setting", type=str.lower, choices=SETTINGS, help="for rtpp: the rules of a related problem"
    )
    _add_effort_flags(solve)
    solve.add_argument("--json", action="store_true", help="print the result as JSON")


def _add_effort_flags(command: argparse.ArgumentParser) -> None:
    command.add_argument("--time-limit", type=float, metavar="SECONDS", help="search for this long")
    command.add_argument(
        "--moves", type=int, metavar="N", help="search for this many moves, which repeats exactly"
    )
    command.add_argument("--seed", type=int, default=0, metavar="N", help="(default: 0)")
