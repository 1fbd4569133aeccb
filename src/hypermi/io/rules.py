"""Guesses as ordered lists of named rules. The first that holds decides, and says why."""

from collections.abc import Callable, Iterable
from typing import Any, Generic, NamedTuple, TypeVar

T = TypeVar("T")

RULE = "rule "  # how the detail that names a rule begins


class Guess(NamedTuple, Generic[T]):
    """What a rule concludes."""

    value: T
    reason: str


def first_guess(rules: Iterable[Callable[..., tuple[T, str] | None]], *facts: Any) -> Guess[T] | None:
    """The conclusion of the first rule that has one. A rule goes by the name of its function."""
    for rule in rules:
        if (found := rule(*facts)) is not None:
            return Guess(found[0], f"{RULE}{rule.__name__.strip('_').replace('_', '-')}: {found[1]}")
    return None


def last_word(rules: Iterable[Callable[..., tuple[T, str] | None]], *facts: Any) -> Guess[T]:
    """`first_guess` for rules of which the last always holds."""
    guess = first_guess(rules, *facts)
    assert guess is not None
    return guess
