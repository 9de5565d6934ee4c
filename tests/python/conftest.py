from pathlib import Path

import pytest

import rotcert

EXAMPLES = Path(__file__).parents[2] / "examples"


@pytest.fixture
def example():
    return lambda name: rotcert.System.from_file(EXAMPLES / f"{name}.toml")


@pytest.fixture
def shift():
    """Its rotation number is b."""
    return rotcert.System.from_map("x + b")
