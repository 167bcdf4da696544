"""A portfolio laid out for the kernels."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from ..arrays import Floats, Integers
from .book import Portfolio
from .correlation import correlation_root
from .families import leaders
from .groups import Groups, grouped, summed_by
from .kernels import CHUNK, Recoveries, Rows
from .laws import Law
from .pooling.pool import Pool
from .recovery import RandomLgds, amounts_in_default, lgds_to_draw


class OrderedRows(NamedTuple):
    """The kernels' rows, and the way back to the book."""

    rows: Rows
    order: Integers
    """(rows,): the position in the book of each row's obligor or exposure."""


class _RowLosses(NamedTuple):
    """The fields of ``Rows`` that hold its losses."""

    base: Floats
    default: Floats
    migration: np.ndarray


@dataclass(frozen=True, eq=False)
class Layout:
    """A book with the groups, factors and random streams on which it is simulated."""

    book: Portfolio
    groups: Groups
    root: Floats
    """(factors, normals): turns independent normal variables into the factors."""
    keys: np.ndarray
    """(obligors,): a 64-bit hash of each id, which picks the obligor's random stream."""
    lgds: RandomLgds
    pool: Pool | None
    """Small names that are not in ``book``. Their draw takes the last of the normals, which moves no factor."""

    def obligor_order(self) -> Integers:
        """The book's obligors as the kernels take them.

        By group, and within it by key, so that sums do not depend on the order in which the book lists them.
        """
        return np.lexsort((self.keys, self.groups.of_obligor))

    def families(self, obligor_order: Integers) -> Integers:
        """(obligors,): each one's family, which the kernels number by its leader's place in ``obligor_order``."""
        place = np.empty_like(obligor_order)
        place[obligor_order] = np.arange(len(obligor_order))
        return place[leaders(self.book)]

    def key_halves(self, obligors: Integers) -> np.ndarray:
        """(obligors, 2): the upper and the lower 32 bits of each one's key."""
        keys = self.keys[obligors]
        return np.column_stack([keys >> np.uint64(32), keys]).astype(np.uint32)

    def rows(self, by_exposure: bool = False, held: np.ndarray | None = None) -> OrderedRows:
        """One row an obligor or an exposure, and which each is. ``held`` masks the exposures that count."""
        book = self.book
        groups = self.groups
        # A unit is what a row stands for.
        if by_exposure:
            obligor_of_unit = book.obligor_index
            unit_of_exposure = np.arange(book.exposures)
        else:
            obligor_of_unit = np.arange(book.obligors)
            unit_of_exposure = book.obligor_index
        obligor_order = self.obligor_order()
        place_of_unit = np.argsort(obligor_order)[obligor_of_unit]
        order = np.argsort(place_of_unit, kind="stable")
        obligor_of_row = obligor_of_unit[order]
        row_of_exposure = np.argsort(order)[unit_of_exposure]
        group_of_row = groups.of_obligor[obligor_of_row]
        family_of_row = self.families(obligor_order)[obligor_of_row]
        by_family = np.argsort(family_of_row, kind="stable")

        share_held = np.ones(book.exposures) if held is None else held.astype(np.float64)
        losses = _row_losses(summed_by(row_of_exposure, book.losses * share_held[:, None], len(order)))
        rows = Rows(
            starts=np.searchsorted(group_of_row, np.arange(len(groups.loading) + 1)),
            group=group_of_row,
            by_family=by_family,
            family_starts=np.searchsorted(family_of_row[by_family], np.arange(book.obligors + 1)),
            thresholds=np.ascontiguousarray(groups.thresholds),
            loading=groups.loading,
            factor=groups.factor,
            keys=self.key_halves(leaders(book)[obligor_of_row]),
            base_loss=losses.base,
            default_loss=losses.default,
            migration_loss=losses.migration,
            recoveries=self._recoveries(obligor_of_row, row_of_exposure, share_held),
        )
        return OrderedRows(rows, order)

    def _recoveries(self, obligor_of_row: Integers, row_of_exposure: Integers, share_held: Floats) -> Recoveries:
        book, betas = self.book, self.lgds.betas
        random = np.flatnonzero(self.lgds.row_of >= 0)
        random = random[np.argsort(row_of_exposure[random], kind="stable")]
        lgd = self.lgds.row_of[random]
        amounts = amounts_in_default(book, random) * share_held[random, None]
        default_states = amounts.shape[1]
        tables_of_each = betas.table_of.shape[1]
        return Recoveries(
            keys=self.key_halves(obligor_of_row),
            parts=tables_of_each * np.searchsorted(row_of_exposure[random], np.arange(len(obligor_of_row) + 1)),
            part_amount=(betas.weights[lgd, :, None] * amounts[:, None, :]).reshape(-1, default_states),
            part_table=betas.table_of[lgd].ravel(),
            tables=betas.tables,
            loading=float(np.sqrt(book.recovery_correlation)),
            first_default_state=book.losses.shape[1] - default_states,
        )


def lay_out(book: Portfolio, law: Law, pool: Pool | None = None) -> Layout:
    """The book's layout under this law."""
    names = np.arange(book.obligors) if book.obligor_ids is None else book.obligor_ids
    texts = np.array([str(name) for name in names], dtype=object)
    keys = pd.util.hash_array(texts, categorize=False)
    root = correlation_root(book.factor_correlation)
    if pool is not None:
        root = np.pad(root, ((0, 0), (0, 1)))
    return Layout(book, grouped(book, law), root, keys, lgds_to_draw(book), pool)


def _row_losses(losses: Floats) -> _RowLosses:
    """Losses of shape (rows, states) in the form that the default loop or the migration loop reads."""
    rows, states = losses.shape
    if states == 2:
        no_chunks = np.zeros((0, 0, CHUNK + 1), dtype=np.float32)
        return _RowLosses(base=losses[:, 0].copy(), default=losses[:, 1] - losses[:, 0], migration=no_chunks)
    steps = states - 1
    short_of_whole_chunks = -steps % CHUNK
    padded = np.pad(losses, ((0, 0), (0, short_of_whole_chunks)), mode="edge")
    chunks = [padded[:, : CHUNK + 1]]
    for start in range(CHUNK, steps, CHUNK):
        # A chunk begins with the state that the one before it ends with, whose loss is already counted.
        chunks.append(padded[:, start : start + CHUNK + 1] - padded[:, start, None])
    migration = np.stack(chunks, axis=1).astype(np.float32, order="C")
    return _RowLosses(base=np.zeros(rows), default=np.zeros(0), migration=migration)
