"""Upper bounds for t drops, each with a proof that is checked in exact arithmetic.

`solver` proposes proofs. `proof` checks them, and relies only on `pairs`, `rules`, `squares` and
`constant_weight`.
"""
