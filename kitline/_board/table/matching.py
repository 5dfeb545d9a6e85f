"""Finds the same task in two versions of a table, whatever was inserted, sorted or renumbered."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Mapping
from difflib import SequenceMatcher
from typing import NamedTuple, TypeVar

Key = TypeVar("Key", bound=Hashable)


class Identity(NamedTuple):
    """What tells one task from another. `id` is blank if the table has no column of ids."""

    line: str
    id: str
    name: str
    time: str


def matched(old: Mapping[Key, Identity], new: Mapping[Key, Identity]) -> dict[Key, Key]:
    """For each old task that is still there, the new one.

    Ids decide, unless there are none or the names show that the tasks were renumbered.

    >>> old = {2: Identity("", "1", "Frame", "4"), 3: Identity("", "2", "Lever", "5")}
    >>> matched(old, {2: Identity("", "1", "Label", "3"), 3: Identity("", "2", "Frame", "6")})
    {2: 3}
    """
    pairs: dict[Key, Key] = {}

    def pair_by(mark: Callable[[Identity], Hashable]) -> None:
        taken = set(pairs.values())
        olds = _grouped({key: x for key, x in old.items() if key not in pairs}, mark)
        news = _grouped({key: x for key, x in new.items() if key not in taken}, mark)
        for alike, keys in olds.items():
            if alike and len(keys) == len(news.get(alike, ())):
                pairs.update(zip(keys, news[alike]))

    if _ids_hold(old, new):
        pair_by(lambda x: x)
        pair_by(lambda x: x.id and (x.line, x.id, x.name))
        pair_by(lambda x: x.id and (x.line, x.id))
        pair_by(lambda x: x.name and not x.id and (x.line, x.name))
    else:
        pair_by(lambda x: (x.line, x.name, x.time))
        pair_by(lambda x: x.name and (x.line, x.name))
        pairs |= _by_neighbours(old, new, pairs)
        pair_by(lambda x: x.id and (x.line, x.id, x.time))
    pair_by(lambda x: (x.id, x.name, x.time))  # the line was renamed
    return pairs


def _grouped(
    tasks: Mapping[Key, Identity], mark: Callable[[Identity], Hashable]
) -> dict[Hashable, list[Key]]:
    groups = defaultdict(list)
    for key, identity in tasks.items():
        groups[mark(identity)].append(key)
    return groups


def _ids_hold(old: Mapping[Key, Identity], new: Mapping[Key, Identity]) -> bool:
    """Whether both versions have ids, and no task's name went to another task's id."""
    if not all(any(x.id for x in tasks.values()) for tasks in (old, new)):
        return False
    olds, news = (_grouped(tasks, lambda x: x.name and (x.line, x.name)) for tasks in (old, new))
    for name in filter(None, olds.keys() & news.keys()):
        before, after = {old[key].id for key in olds[name]}, {new[key].id for key in news[name]}
        if len(before) == len(after) and before != after:
            return False
    return True


def _by_neighbours(
    old: Mapping[Key, Identity], new: Mapping[Key, Identity], known: Mapping[Key, Key]
) -> dict[Key, Key]:
    """Pairs the tasks that look alike, or were edited, by their place among the others."""
    old_keys, new_keys, taken = list(old), list(new), set(known.values())
    if len(known) in (len(old), len(new)):
        return {}
    olds, news = ([(x.line, x.name, x.time) for x in tasks.values()] for tasks in (old, new))
    pairs = {}
    for _, start, end, new_start, new_end in SequenceMatcher(None, olds, news).get_opcodes():
        if end - start != new_end - new_start:
            continue
        for before, after in zip(old_keys[start:end], new_keys[new_start:new_end]):
            if before not in known and after not in taken and old[before].name == new[after].name:
                pairs[before] = after
    return pairs
