"""A portfolio laid out for the kernels."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..arrays import Floats, Integers
from .book import Portfolio
from .correlation import correlation_root
from .groups import Groups, grouped, summed_by
from .kernels import CHUNK, Rows
from .laws import Law
from .recovery import recovery_tables

_MOST_DOMINANT = 8
_DOMINANT_SHARE = 0.05


@dataclass(frozen=True, eq=False)
class Layout:
    book: Portfolio
    groups: Groups
    root: Floats
    """(factors, normals): turns independent normal variables into the factors."""
    keys: np.ndarray

    def rows(self, by_exposure: bool = False, held: np.ndarray | None = None) -> tuple[Rows, Integers]:
        """One row an obligor or an exposure, and which each is. ``held`` masks the exposures that count."""
        book, groups = self.book, self.groups
        share = np.ones(book.exposures) if held is None else held.astype(np.float64)
        owner = book.obligor_index if by_exposure else np.arange(book.obligors)
        unit = np.arange(book.exposures) if by_exposure else book.obligor_index
        order = np.lexsort((self.keys[owner], groups.of_obligor[owner]))
        row_of = np.argsort(order)[unit]
        owner = owner[order]
        losses = summed_by(row_of, book.losses * share[:, None], len(order))
        thresholds, base_loss, default_loss = groups.thresholds, np.zeros(len(order)), np.zeros(0)
        migration_loss = np.zeros((0, 0, CHUNK + 1), dtype=np.float32)
        if thresholds.shape[1] == 1:
            base_loss, default_loss = losses[:, 0].copy(), losses[:, 1] - losses[:, 0]
        else:
            losses = np.pad(losses, ((0, 0), (0, -thresholds.shape[1] % CHUNK)), "edge")
            chunks = [
                losses[:, at : at + CHUNK + 1] - losses[:, at, None] * (at > 0)
                for at in range(0, thresholds.shape[1], CHUNK)
            ]
            migration_loss = np.stack(chunks, axis=1).astype(np.float32, order="C")
        tables, table_of = recovery_tables(book)
        parts = np.flatnonzero(table_of >= 0)
        parts = parts[np.argsort(row_of[parts], kind="stable")]
        rows = Rows(
            starts=np.searchsorted(groups.of_obligor[owner], np.arange(len(groups.loading) + 1)),
            thresholds=np.ascontiguousarray(thresholds),
            loading=groups.loading,
            factor=groups.factor,
            keys=np.column_stack([self.keys[owner] >> np.uint64(32), self.keys[owner]]).astype(np.uint32),
            base_loss=base_loss,
            default_loss=default_loss,
            migration_loss=migration_loss,
            parts=np.searchsorted(row_of[parts], np.arange(len(order) + 1)),
            part_amount=(book.amount * share)[parts],
            part_table=table_of[parts],
            part_factor=book.factor_index[book.obligor_index[parts]],
            tables=tables,
            recovery_loading=float(np.sqrt(book.recovery_correlation)),
        )
        return rows, order


def lay_out(book: Portfolio, law: Law) -> Layout:
    """A name that dominates the tail gets a factor of its own, so that its noise too is stratified and tilted."""
    names = np.arange(book.obligors) if book.obligor_ids is None else book.obligor_ids
    keys = pd.util.hash_array(np.array([str(name) for name in names], dtype=object), categorize=False)
    losses = summed_by(book.obligor_index, book.losses, book.obligors)
    weight = (book.probabilities[book.class_index] * (losses / (abs(losses).max() or 1)) ** 4).sum(axis=1)
    heavy = np.flatnonzero(weight > _DOMINANT_SHARE * weight.sum())
    heavy = heavy[np.lexsort((keys[heavy], -weight[heavy]))][:_MOST_DOMINANT]

    sectors = len(book.factor_correlation)
    root = np.zeros((sectors + len(heavy), sectors + len(heavy)))
    root[:sectors, :sectors] = correlation_root(book.factor_correlation)
    loading, factor = book.loading.copy(), book.factor_index.copy()
    for own, obligor in enumerate(heavy, sectors):
        root[own] = loading[obligor] * root[factor[obligor]]
        root[own, own] = np.sqrt(1 - loading[obligor] ** 2)
        loading[obligor], factor[obligor] = 1.0, own
    return Layout(book, grouped(book, law, loading, factor), root, keys)
