import io
import warnings

import pytest

import asymcodes as ac
from asymcodes.algebra.support.options import options_as_flags


@pytest.fixture(scope="session")
def read():
    """Load text or bytes, and give the code with the remarks made on it."""

    def run(data, **flags):
        with options_as_flags(), warnings.catch_warnings(record=True, action="always") as remarks:
            code = ac.load(io.BytesIO(data.encode() if isinstance(data, str) else data), **flags)
        return code, " ".join(str(r.message) for r in remarks if r.category is UserWarning)

    return run


@pytest.fixture(scope="session")
def exported():
    def run(code, format, what=None, **more):
        with warnings.catch_warnings(action="ignore"):
            ac.export(code, stream := io.BytesIO(), what=what, format=format, **more)
        return stream.getvalue()

    return run
