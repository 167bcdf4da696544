"""A book in two parts: the names that are drawn one by one, and the pool of small ones."""

from typing import NamedTuple

import numpy as np

from ..arrays import Integers
from ..cluster import Mapper
from .batches import FamilyBatches, batched
from .book import Portfolio
from .families import leaders
from .laws import Law
from .layout import Layout, lay_out
from .pooling.choice import Choice
from .pooling.grid import grid_for
from .pooling.pool import tabulated
from .recovery import has_random_recovery


class PooledNames(NamedTuple):
    """The small names of a book."""

    choice: Choice
    families: FamilyBatches


class Split(NamedTuple):
    """With no pool, the layout has the whole book."""

    book: Portfolio
    layout: Layout
    """Of the names that are drawn, with the pool of the others."""
    unpooled: Integers
    """The position in ``book`` of each of the layout's exposures."""
    pooled: PooledNames | None


def split_book(run: Mapper, book: Portfolio, choice: Choice | None, law: Law, scenarios: int) -> Split:
    """There is no pool, whatever the choice, if its grid would have more nodes than there are scenarios."""
    grid = None if choice is None else grid_for(book.loading[choice.chosen].max(), law)
    if choice is None or grid is None or grid.size >= scenarios:
        return Split(book, lay_out(book, law), np.arange(book.exposures), pooled=None)
    is_pooled = choice.chosen[leaders(book)]
    families = batched(book, law, is_pooled, has_random_recovery(book))
    pool = tabulated(run, families, grid)
    unpooled = np.flatnonzero(~is_pooled[book.obligor_index])
    layout = lay_out(part_of(book, np.flatnonzero(~is_pooled), unpooled), law, pool)
    return Split(book, layout, unpooled, PooledNames(choice, families))


def part_of(book: Portfolio, obligors: Integers, exposures: Integers) -> Portfolio:
    """Whole families, with all their exposures. Both lists of positions rise. Each obligor keeps its random stream."""
    classes, class_index = np.unique(book.class_index[obligors], return_inverse=True)
    return Portfolio(
        probabilities=book.probabilities[classes],
        class_index=class_index,
        loading=book.loading[obligors],
        factor_index=book.factor_index[obligors],
        factor_correlation=book.factor_correlation,
        obligor_index=np.searchsorted(obligors, book.obligor_index[exposures]),
        losses=book.losses[exposures],
        amount=book.amount[exposures],
        lgd=None if book.lgd is None else book.lgd[exposures],
        lgd_sd=None if book.lgd_sd is None else book.lgd_sd[exposures],
        recovery_correlation=book.recovery_correlation,
        outstanding=None if book.outstanding is None else book.outstanding[exposures],
        leader=np.searchsorted(obligors, leaders(book)[obligors]),
        obligor_ids=obligors if book.obligor_ids is None else np.asarray(book.obligor_ids)[obligors],
    )


def families_part(book: Portfolio, exposures: Integers) -> Portfolio:
    """Only these exposures, with the whole of their obligors' families."""
    leader = leaders(book)
    return part_of(book, np.flatnonzero(np.isin(leader, leader[book.obligor_index[exposures]])), exposures)
