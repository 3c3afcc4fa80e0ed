import zlib
from random import Random

import pytest


@pytest.fixture
def random(request):
    """Seeded by the name of the test."""
    return Random(zlib.crc32(request.node.name.encode()))
