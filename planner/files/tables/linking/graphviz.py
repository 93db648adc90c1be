"""Reads the arrows of a graph in Graphviz's DOT language."""

import re
from dataclasses import dataclass, field
from itertools import product

from planner.model.errors import InputError
from planner.model.limits import MAX_LINKS

Arrow = tuple[int, str, str]
"""The row of the file, and the nodes at the tail and at the head."""
_NAME = r'"(?:[^"\\]|\\.)*+"|(?:[\w.]|-(?![->]))++'
_TOKEN = re.compile(
    rf"""(?P<skip> \s+ | //[^\n]* | \#[^\n]* | /\*.*?\*/ | , | :\s*(?:{_NAME}) | (?:{_NAME})\s*=\s*(?:{_NAME}|<[^\n]*>)
                  | (?i:subgraph|digraph)\b\s*(?:{_NAME})? | (?i:strict)\b)
      | (?P<attributes> \[(?:[^\]"]|"(?:[^"\\]|\\.)*+")*+\]) | (?P<name> {_NAME}) | -> | .""",
    re.VERBOSE | re.DOTALL,
)
_ATTRIBUTE = re.compile(rf"(\w++)\s*=\s*({_NAME})")


@dataclass
class _Block:
    """What stands between a pair of braces."""

    nodes: list[str] = field(default_factory=list)
    last: list[str] = field(default_factory=list)
    """The node or the set of nodes that was read last."""
    points_on: bool = False
    chain: list[Arrow] = field(default_factory=list)
    """The arrows of the statement being read, to which its attributes apply."""


def is_graphviz(text: str) -> bool:
    return re.search(r"(?im)^[ \t]*(?:strict\s+)?(?:di)?graph\b[^{\n]*\n?[ \t]*\{", text) is not None


def read_graphviz(text: str) -> tuple[list[Arrow], dict[str, str]]:
    """The arrows that the drawing shows, and the nodes' labels."""
    arrows: list[Arrow] = []
    labels: dict[str, str] = {}
    blocks, row, count = [_Block()], 1, 0
    for token in _TOKEN.finditer(text):
        block, word = blocks[-1], token[0]
        if token["name"] or (word == "}" and len(blocks) > 1):
            if word == "}":
                arrows += blocks.pop().chain
            nodes, block = block.nodes if word == "}" else [_unquoted(word)], blocks[-1]
            if block.points_on:
                count += len(block.last) * len(nodes)
                if count > MAX_LINKS:
                    raise InputError(f"has more than the limit of {MAX_LINKS:,} links")
                block.chain += [(row, tail, head) for tail, head in product(block.last, nodes)]
            else:
                arrows += block.chain
                block.chain = []
            block.last, block.points_on = nodes, False
            block.nodes += [] if word.lower() in ("node", "edge", "graph") else nodes
        elif token["attributes"]:
            _apply({key: _unquoted(value) for key, value in _ATTRIBUTE.findall(word)}, block, labels)
        elif word == "{":
            blocks.append(_Block())
        elif word == "->" and block.last:
            block.points_on = True
        elif text.startswith("--", token.start()):
            raise InputError(f'row {row}: "--" does not say which task comes first; write "->"')
        elif not token["skip"] and (word != ";" or block.points_on):
            raise InputError(f'row {row}: "{word}" is out of place, or is never closed')
        row += word.count("\n")
    if len(blocks) > 1:
        raise InputError('is cut off: a "{" is never closed')
    return arrows + blocks[0].chain, labels


def _apply(attributes: dict[str, str], block: _Block, labels: dict[str, str]) -> None:
    if "label" in attributes and not block.chain:
        labels |= dict.fromkeys(block.last, attributes["label"])
    if "invis" in attributes.get("style", ""):
        # Such arrows only steer the layout.
        block.chain = []
    elif attributes.get("dir") == "back":
        block.chain = [(row, head, tail) for row, tail, head in block.chain]


def _unquoted(name: str) -> str:
    return name[1:-1].replace('\\"', '"') if name.startswith('"') else name
