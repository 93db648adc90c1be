"""What a part of the guess concludes about some of the columns."""

from dataclasses import dataclass, field

from planner.files.tables.options import Role


@dataclass
class Choice:
    text: str
    """As the answer to a question."""
    roles: dict[int, Role]


@dataclass
class Verdict:
    choices: list[Choice] = field(default_factory=list)
    """The readings that survive, the likeliest first. More than one makes a question."""
    question: str = ""
    note: str = ""
    """Why the reading was taken, where its headers do not make that plain."""
    open: list[Choice] = field(default_factory=list)
    """Answers to a question that holds nothing up, since no time or link is read wrongly without one."""

    @property
    def roles(self) -> dict[int, Role]:
        return self.choices[0].roles if self.choices else {}


def settled(roles: dict[int, Role], note: str = "") -> Verdict:
    return Verdict([Choice("", roles)], note=note)
