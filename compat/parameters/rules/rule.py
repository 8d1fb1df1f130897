"""The form of a rule."""

from collections.abc import Callable
from dataclasses import dataclass

from compat.parameters.settings import Settings


@dataclass(frozen=True)
class Rule:
    """A way for settings to be wrong. It applies only if the first field named is used."""

    names: str
    """The fields involved, which the message cites with their values."""
    is_broken: Callable[[Settings], object]
    advice: str | Callable[[Settings], str]
    """The cause and the remedy."""


def only(names: str, is_asked: Callable[[Settings], object], *rules: Rule) -> tuple[Rule, ...]:
    """Rules that apply when a feature is asked for, and cite its fields first."""

    def narrowed(rule: Rule) -> Rule:
        return Rule(
            f"{names} {rule.names}", lambda s: is_asked(s) and rule.is_broken(s), rule.advice
        )

    return tuple(map(narrowed, rules))
