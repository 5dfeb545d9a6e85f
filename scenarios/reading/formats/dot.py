"""A precedence graph in Graphviz's DOT language, as an edge list."""

import re
from dataclasses import dataclass, field

from scenarios.errors import InputError
from scenarios.reading.sheet import MOST_ROWS, Sheet

_TOKEN = re.compile(
    r"""(?P<skip>\s+|//[^\n]*|/\*.*?(?:\*/|\Z)|\#[^\n]*)
    |(?P<quoted>"(?:[^"\\]|\\.)*+")
    |(?P<mark>->|--|[{}\[\];,=:<>])
    |(?P<word>[\w.]+)
    |(?P<other>.)""",
    re.VERBOSE | re.DOTALL,
)
_START = re.compile(
    r'(?:\s|//[^\n]*|\#[^\n]*|/\*.*?\*/)*+(?:strict\s+)?(di)?graph\s*(?:"[^"\n]*"|\w+)?\s*\{',
    re.IGNORECASE | re.DOTALL,
)
_Edge = tuple[str, str, int]  # with its row


@dataclass
class _Scope:
    """What stands between two braces. As one end of an arrow, it means all its nodes."""

    nodes: dict[str, None] = field(default_factory=dict)
    tails: list[str] = field(default_factory=list)
    after_arrow: bool = False
    first_edge: int = 0  # of the current statement


def dot_sheets(text: str, file: str) -> list[Sheet]:
    """Nothing if the text is no DOT."""
    start = _START.match(text)
    if not start:
        return []
    if not start[1]:
        raise InputError(f"{file}: its edges have no direction; write digraph, and -> for --.")
    edges = _edges(_tokens(text, start.end()), file)
    rows: list[list[object]] = [["from", "to"]]
    rows += [[tail, head] for tail, head, _ in edges]
    return [Sheet(file, rows, how="DOT", row_numbers=[0, *(row for *_, row in edges)])]


def _tokens(text: str, start: int) -> list[tuple[str, str, int]]:
    """Each one's kind (a mark, or "id"), its text and its row."""
    tokens, row = [], text.count("\n", 0, start) + 1
    for token in _TOKEN.finditer(text, start):
        if token["quoted"]:
            tokens.append(("id", token[0][1:-1].replace('\\"', '"').strip(), row))
        elif token[0].lower() in ("subgraph", "node", "edge", "graph"):
            tokens.append((token[0].lower(), token[0], row))
        elif not token["skip"]:
            tokens.append(("id" if token["word"] else token[0], token[0], row))
        row += token[0].count("\n")
    return tokens


def _edges(tokens: list[tuple[str, str, int]], file: str) -> list[_Edge]:
    edges: list[_Edge] = []
    scopes, at = [_Scope()], 0

    def reach(nodes: list[str], row: int) -> None:
        scope = scopes[-1]
        if not scope.after_arrow:
            scope.first_edge = len(edges)
        elif len(edges) + len(scope.tails) * len(nodes) > MOST_ROWS:
            raise InputError(f"{file}: it has more than the limit of {MOST_ROWS:,} edges.")
        else:
            edges.extend((tail, head, row) for tail in scope.tails for head in nodes)
        scope.nodes.update(dict.fromkeys(nodes))
        scope.tails, scope.after_arrow = nodes, False

    while at < len(tokens):
        kind, text, row = tokens[at]
        kinds = [token[0] for token in tokens[at : at + 3]]
        length = 1
        if kinds[1:2] == ["="]:
            length = 3
        elif kinds[:2] in (["subgraph", "id"], [":", "id"]):
            length = 2
        elif kind == "id":
            nodes = [text]
            while [token[0] for token in tokens[at + length : at + length + 2]] == [",", "id"]:
                nodes.append(tokens[at + length + 1][1])
                length += 2
            reach(nodes, row)
        elif kind == "->" and scopes[-1].tails and not scopes[-1].after_arrow:
            scopes[-1].after_arrow = True
        elif kind == "{":
            scopes.append(_Scope(first_edge=len(edges)))
        elif kind == "}" and not scopes[-1].after_arrow:
            closed = scopes.pop()
            if not scopes:
                return edges
            reach(list(closed.nodes), row)
        elif kind == "[":
            end = next((i for i in range(at, len(tokens)) if tokens[i][0] == "]"), len(tokens))
            words = [token[1] for token in tokens[at:end]]
            if ("style", "invis") in zip(words, words[2:]):  # such an edge only steers the drawing
                del edges[scopes[-1].first_edge :]
            length = end + 1 - at
        elif kind in (";", "node", "edge", "graph") and not scopes[-1].after_arrow:
            scopes[-1].tails, scopes[-1].first_edge = [], len(edges)
        elif kind != "subgraph":
            raise InputError(f"{file}, row {row}: '{text}' is out of place in a DOT graph.")
        at += length
    raise InputError(f"{file}: its graph has no closing brace; it may be cut off.")
