"""What a task's card says of its points and its lifts."""

from collections.abc import Collection

from reports.results.lift_mends import Mends, goal_of
from scenarios.line.efforts import TaskEfforts
from scenarios.line.lifts import FROM_CONTAINER, PICK_WORDS, index_words, rating_words
from scenarios.line.lines import Line
from scenarios.line.parts import KIT
from scenarios.line.tasks import Task
from scenarios.numbers import show
from scenarios.plan.plans import PartKey


def facts(line: Line, own: TaskEfforts) -> dict[str, str]:
    """The task's points, and its lifts under both feedings, to show what a switch would do."""
    points = zip(line.settings.max_score, own.work.scores)
    found = {"Points": ", ".join(f"{name} {show(x, 2)}" for (name, _), x in points if x)}
    for part, each in own.parts.items():
        lifts = each.part.lifts if KIT in each.part.feedings else each.part.lifts[:1]
        indexes = (
            f"{index_words(line.lifting.rate(lift, each.pieces).index)} {PICK_WORDS[lift.pick]}"
            for lift in lifts
        )
        found[f"Lifting index of {part}" if part else "Lifting index"] = ", ".join(indexes)
    return found


def heavy_lift(line: Line, task: Task, kitted: Collection[PartKey]) -> str:
    """A sentence on each lift over the goal, as the task's parts are fed now."""
    texts = []
    for part, each in line.efforts[task.id].parts.items():
        for lift in each.part.lifts if each.pieces else ():
            rating = line.lifting.rate(lift, each.pieces)
            is_made = (lift.pick != FROM_CONTAINER) == ((task.id, part) in kitted)
            if is_made and rating.index > goal_of(line):
                text = f"{part or 'Its part'} is lifted {PICK_WORDS[lift.pick]}"
                mends = Mends(line, each, lift).in_words()
                texts.append(f"{text} {rating_words(rating)}. To mend it: {mends}.")
    return " ".join(texts)
