"""Channels: for each coordinate the cost of every transition, and one budget for the word."""

from asymcodes.algebra.channels.channel import IMPOSSIBLE, Cell, Channel, of_any_length
from asymcodes.algebra.channels.families import (
    asymmetric_channel,
    graph_channel,
    lee_channel,
    limited_magnitude_channel,
    product_channel,
    symmetric_channel,
    ternary_channel,
)

__all__ = [
    "IMPOSSIBLE",
    "Cell",
    "Channel",
    "asymmetric_channel",
    "graph_channel",
    "lee_channel",
    "limited_magnitude_channel",
    "of_any_length",
    "product_channel",
    "symmetric_channel",
    "ternary_channel",
]
