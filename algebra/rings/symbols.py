"""An element inside a sympy expression."""

from __future__ import annotations

from typing import Any

import sympy


class Constant(sympy.AtomicExpr):  # type: ignore[misc]
    """It keeps its `element`, and so its field, which a plain symbol would lose."""

    is_commutative = True
    element: Any

    def __new__(cls, element: Any) -> Any:
        atom = super().__new__(cls)
        atom.element = element
        return atom

    def __getnewargs__(self) -> tuple[Any]:
        return (self.element,)

    def _hashable_content(self) -> tuple[str, str, int]:
        return repr(self.element.parent()), repr(self.element), self.element.to_integer()

    def _sympystr(self, printer: Any) -> str:
        text = repr(self.element)
        return text if text.isalnum() else f"({text})"

    def _latex(self, printer: Any) -> str:
        return self._sympystr(printer).replace("*", " ")
