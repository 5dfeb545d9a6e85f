"""The engine's unit of feeding. An item is a task with its first part, or one further part."""

from dataclasses import dataclass

from scenarios.line.efforts import Effort, PartEfforts, total
from scenarios.line.lines import Line
from scenarios.line.parts import DIRECT, KIT


@dataclass(frozen=True)
class Item:
    """`efforts` are the station's when direct, the station's when kitted, and the supermarket's."""

    task: str
    part: PartEfforts | None
    efforts: tuple[Effort, Effort, Effort]

    @property
    def feedings(self) -> tuple[str, ...]:
        """A task with no part counts as direct."""
        return self.part.part.feedings if self.part else (DIRECT,)

    def asked(self, feeding: str) -> tuple[Effort, ...]:
        """At the station, and for a kit in the supermarket too."""
        return self.efforts[1:] if feeding == KIT else self.efforts[:1]

    def is_too_heavy(self, feeding: str) -> bool:
        """Whether max_lifting_index forbids the feeding."""
        return any(effort.heavy_lifts for effort in self.asked(feeding))


def items_of(line: Line, task: str) -> list[Item]:
    own = line.efforts[task]
    if not own.parts:
        return [Item(task, None, (own.work, own.work, Effort()))]
    items = []
    for index, each in enumerate(own.parts.values()):
        direct, kitted = each.from_container, each.from_kit
        if not index:
            direct, kitted = total([own.work, direct]), total([own.work, kitted])
        items.append(Item(task, each, (direct, kitted, each.into_kit)))
    return items
