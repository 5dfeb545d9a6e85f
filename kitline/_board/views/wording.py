"""Messages are written for the command line. Here each flag becomes the page's control for it."""

import re
from typing import Any

from scenarios.files.loading import READING_OPTIONS, SECOND_TABLES
from scenarios.line.settings import SETTINGS

_LABELS = {
    "cv": "Spread of times (cv)",
    "mtbf": "Time between failures (mtbf)",
    "mttr": "Time to repair (mttr)",
    "train_cv": "Spread of the train (cv)",
    "service_level": "Shifts that must make it",
    "max_buffer": "Buffer places to allow",
    "buffer": "Buffer places",
    "kit_error_rate": "Wrong parts in kits",
    "kit_error_time": "Time lost to a wrong part",
    "trials": "Try advice first",
    "niosh_units": "NIOSH units",
    "workers": "Crew",
    "max_parallel": "Workers per station",
    "parts": "Parts list",
    "crew": "Skill matrix",
    "crew_levels": "Marks of the skill matrix",
}
# A verb, a flag, and a value: in quotes, with a digit or an equals sign, or one of a few words.
_FLAG = re.compile(
    r"(?P<verb>\b[Aa]dd |\b[Gg]ive (?:it as )?|\bstate all |(?<=: ))?(?<![\w'\"-])"
    r"--(?P<name>[a-z]+(?:-[a-z]+)*)"
    r'(?: (?P<value>[\w.]+=(?:"[^"]*"|\.\.\.|\w+)(?:,\w+=\d+)*|"[^"]*"|\d(?:[\w.,:/-]*\w)?'
    r"|(?<=--sides )\w+(?:,\w+)+"
    r"|(?:s|min|visible|m:ss|h:mm|box|FILE)\b))?"
)


def label_of(name: str) -> str:
    """Of a setting or a reading option."""
    return _LABELS.get(name, name.replace("_", " ").capitalize())


def for_the_page(text: str) -> str:
    """
    >>> for_the_page("If they are seconds, add --time-unit s; try a longer --time-limit.")
    'If they are seconds, set “Time unit” to s; try a longer “Time limit”.'
    """
    text = text.replace(", or give --plan FILE", "").replace('" --mix', '" and add --mix')
    return _FLAG.sub(_control, f"{text}." if text.endswith("=...") else text)


def remedies(text: str) -> list[dict[str, Any]]:
    """A button for each flag in the message that comes with a value to use."""
    found = []
    for flag in _FLAG.finditer(text):
        name, value = _name(flag), flag["value"] or ""
        if _is_switch(name) and flag["verb"] and not value:
            found.append({"label": f"Switch on “{label_of(name)}”", "settings": {name: "true"}})
            continue
        needs_shares = name in ("mix", "crew_levels") or value.startswith("models=")
        is_example = needs_shares or value.endswith(("...", "HEADER", "FILE"))
        if not value or is_example or name not in (*READING_OPTIONS, *SETTINGS):
            continue
        role, _, header = value.partition("=")
        chosen = {role: header.strip('"')} if name == "column" else value.strip('"')
        label = _action(name, value)
        kind = "reading" if name in READING_OPTIONS else "settings"
        found.append({"label": label[0].upper() + label[1:], kind: {name: chosen}})
    return found


def _is_switch(name: str) -> bool:
    return name in SETTINGS and SETTINGS[name].default is False


def _name(flag: re.Match[str]) -> str:
    return flag["name"].replace("-", "_")


def _control(flag: re.Match[str]) -> str:
    name, value, verb = _name(flag), flag["value"] or "", flag["verb"]
    if name not in (*READING_OPTIONS, *SETTINGS):
        return flag[0]
    if verb is None:
        return _thing(name, value)
    action = _action(name, value)
    return action[0].upper() + action[1:] if verb[:1].isupper() else action


def _action(name: str, value: str) -> str:
    if name in ("column", "sheet"):
        return f"choose {_thing(name, value)}"
    if name == "rows" and not value:
        return "tick its row"
    if name in SECOND_TABLES and value in ("", "FILE"):
        return f"drop it on the task table's board, as its {label_of(name).lower()}"
    if _is_switch(name):
        return f"switch on “{label_of(name)}”"
    return f"set “{label_of(name)}” to {_plain(value)}" if value else f"set “{label_of(name)}”"


def _thing(name: str, value: str) -> str:
    if name == "column":
        return _role(*value.removeprefix("parts.").partition("=")[::2])
    if name == "sheet":
        return f"the sheet “{_plain(value)}”" if value else "the sheet above the grid"
    if name == "rows" and not value:
        return "the tick beside its row"
    return f"“{label_of(name)}” set to {_plain(value)}" if value else f"“{label_of(name)}”"


def _role(role: str, header: str) -> str:
    title = "task id" if role == "task" else role.replace("_", " ")
    if not role:
        return "the list above its column"
    if header == "matrix":
        return f"“{title}” for what the matrix marks"
    if header == '""':
        return f"“not used” above the {title} column"
    where = "the right column" if header in ("...", "HEADER") else f"column '{_plain(header)}'"
    return f"“{title}” above {where}"


def _plain(value: str) -> str:
    return value.strip('"')
