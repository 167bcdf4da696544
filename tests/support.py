"""What many test modules need."""

import os
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
POSTGRES = os.environ.get("XTREME_TEST_POSTGRES")


def unavailable(reason):
    """Skip a test that lacks a server, a browser or data. In CI nothing may be lacking."""
    if os.environ.get("CI"):
        pytest.fail(reason)
    pytest.skip(reason)
