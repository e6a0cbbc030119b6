"""Lengths of linear codes that both the records and the benchmark of the search must reach."""

# For (q, t), the least r and the lengths from it on that greedy unions of orbits have reached.
GREEDY = {
    (3, 2): (5, [12, 26, 32, 80, 86]),
    (3, 3): (6, [8, 11, 17, 20, 26, 33]),
    (3, 4): (8, [9, 12, 15, 22]),
    (4, 2): (2, [3, 7, 15, 31, 63, 127]),
    (4, 3): (5, [9, 13, 18, 25, 35]),
    (4, 4): (7, [9, 13, 18, 22, 25]),
    (5, 2): (3, [8, 24, 35, 124]),
    (5, 3): (4, [7, 12, 24]),
    (5, 4): (5, [7, 10, 13, 23]),
    (8, 2): (2, [6, 17, 42]),
    (8, 3): (3, [7, 13, 21, 31]),
    (8, 4): (4, [7, 12, 16, 23]),
}
