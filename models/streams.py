"""Random streams that belong to a name, so that an obligor's draws do not change when others come and go."""

from hashlib import blake2b

import numpy as np


def stream(seed: int, name: str) -> np.random.Generator:
    """The generator for this name under this seed. It gives the same draws in every process."""
    digest = blake2b(f"{seed}:{name}".encode(), digest_size=16).digest()
    return np.random.default_rng(int.from_bytes(digest))
