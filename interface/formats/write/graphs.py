"""Confusion graphs and channels as DIMACS and GraphML."""

from __future__ import annotations

import io
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import numpy as np

from asymcodes.algebra.channels import Channel
from asymcodes.algebra.proof.graph import conflicts
from asymcodes.algebra.rings.words import product, show_word, word_values
from asymcodes.algebra.support.errors import LimitError
from asymcodes.algebra.support.integers import brief
from asymcodes.algebra.support.validation import Levels
from asymcodes.formats.write.sparse import number_lines

if TYPE_CHECKING:
    import networkx as nx

MAX_DIMACS_VERTEX = (1 << 31) - 1
MAX_GRAPHML_EDGES = 1 << 19


def write_dimacs(words: Levels, channel: Channel) -> Iterator[bytes]:
    """Each edge once, between the vertices numbered 1 + the words' values."""
    length = words.shape[1]
    levels = channel.levels(length)
    if (count := product(levels)) > MAX_DIMACS_VERTEX:
        raise LimitError(
            f"DIMACS numbers all {brief(count)} words of this length, and the limit is "
            f"{MAX_DIMACS_VERTEX}; use --format graphml"
        )
    ends = np.sort(word_values(words, levels)[conflicts(words, channel)[0]], axis=1) + 1
    base = f"base {channel.q}" if min(levels) == channel.q else "its mixed radix"
    comments = [
        f"Confusion graph of {len(words)} words of length {length} under {channel}",
        f"Vertex v is the word whose value in {base} is v - 1",
    ]
    if len(words) < count:
        comments.append("Words that are not in the code have no edges")
    text = "".join(f"c {comment}\n" for comment in comments) + f"p edge {count} {len(ends)}\n"
    yield text.replace("×", "x").replace("≤", "<=").encode()
    yield from number_lines(ends[np.lexsort(ends.T[::-1])], "e %d %d\n")


def write_graphml(words: Levels, channel: Channel) -> Iterator[bytes]:
    """Nodes are named by their words, and each edge has a word `received` from both ends."""
    import networkx as nx

    edges, received = conflicts(words, channel)
    if len(edges) > MAX_GRAPHML_EDGES:
        raise LimitError(
            f"the graph has {len(edges)} edges, and the limit for GraphML is {MAX_GRAPHML_EDGES}; "
            "use --format dimacs"
        )
    names = [word_name(word, channel.q) for word in words.tolist()]
    graph: nx.Graph[str] = nx.Graph(channel=str(channel), q=channel.q, length=words.shape[1])
    graph.add_nodes_from(names)
    graph.add_edges_from(
        (names[i], names[j], {"received": word_name(word, channel.q)})
        for (i, j), word in zip(edges.tolist(), received.tolist(), strict=True)
    )
    yield graphml(graph)


def word_name(word: list[int], q: int) -> str:
    """Packed digits, or levels joined by hyphens: a GraphML id may not hold a space."""
    return show_word(word, q <= 10).replace(" ", "-")


def graphml(graph: nx.Graph[Any]) -> bytes:
    import networkx as nx

    nx.write_graphml(graph, stream := io.BytesIO())
    return stream.getvalue()
