"""`vrptw user`, `vrptw token` and `vrptw backup`: for the server's administrator."""

import secrets
import sys
from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Option

from ..store import Actor, Database
from ..store.accounts import Tokens, Users
from ..store.actors import Role
from ..store.backup import back_up
from ..store.database import database_path
from .output import say

users = typer.Typer(
    help="Manage who can sign in. Adding the first user turns sign-in on.", no_args_is_help=True
)
tokens = typer.Typer(
    help="Manage the tokens that programs need for the HTTP API.", no_args_is_help=True
)

RoleFlag = Annotated[
    Role, Option(help="A viewer can look and try what-ifs, but cannot change a day.")
]


@users.command("add")
def add_user(name: str, role: RoleFlag = "dispatcher") -> None:
    """Add a user. Type or pipe in a password, or leave it empty to have one generated."""
    store, given = Users(Database()), _ask_for_a_password()
    store.add(name, role, password := given or secrets.token_urlsafe(12))
    say(f"Added {name} as a {role}. Sign-in is on.", error=True)
    _show_if_generated(password, given)


@users.command("password")
def set_password(name: str) -> None:
    """Give a user a new password, and sign them out everywhere."""
    store, given = Users(Database()), _ask_for_a_password()
    store.set_password(name, password := given or secrets.token_urlsafe(12))
    say(f"Changed the password of {name}.", error=True)
    _show_if_generated(password, given)


@users.command("remove")
def remove_user(name: str) -> None:
    """Remove a user, who is signed out at once. Without any user, sign-in is off."""
    store = Users(Database())
    store.remove(name)
    say(f"Removed {name}.", error=True)
    if not store.all():
        say(
            "Warning: that was the last user, so sign-in is off. Anyone who can reach the "
            "dashboard can now see, change and delete everything.",
            error=True,
            style="yellow",
        )


@users.command("list")
def list_users() -> None:
    """List the users and their roles."""
    _list(Users(Database()).all(), "There are no users, so sign-in is off.")


@tokens.command("add")
def add_token(name: str, role: RoleFlag = "dispatcher") -> None:
    """Create a token and print it. It cannot be shown again."""
    print(Tokens(Database()).add(name, role))


@tokens.command("remove")
def remove_token(name: str) -> None:
    """Revoke a token."""
    Tokens(Database()).remove(name)
    say(f"Removed the token {name}.", error=True)


@tokens.command("list")
def list_tokens() -> None:
    """List the tokens' names and roles."""
    _list(Tokens(Database()).all(), "There are no tokens.")


def backup_command(
    file: Annotated[
        Path, Argument(help="Where to write the backup. An earlier backup there is replaced.")
    ],
) -> None:
    """Back up the database. The app can keep running."""
    back_up(database_path(), file)
    say(f"Wrote {file}.", error=True)


def _ask_for_a_password() -> str:
    """It is not an argument, because the shell's history and the process list would show it."""
    if not sys.stdin.isatty():
        return sys.stdin.readline().rstrip("\r\n")
    return str(
        typer.prompt(
            "Password (leave it empty to generate one)",
            default="",
            show_default=False,
            hide_input=True,
            confirmation_prompt=True,
            err=True,
        )
    )


def _show_if_generated(password: str, given: str) -> None:
    if not given:
        say("No password was given, so one was generated. It cannot be shown again:", error=True)
        print(password)


def _list(actors: list[Actor], if_empty: str) -> None:
    for actor in actors:
        say(f"{actor.name} ({actor.role})")
    if not actors:
        say(if_empty, error=True)
