"""Regulatory capital for credit risk under Basel 3.1, the Basel Framework in force from 1 January 2023.

    rules.py        every parameter, with its paragraph
    claims.py       a table of loans, checked, as the arrays that the approaches read
    approaches.py   the standardised, foundation and advanced weight of a claim on one obligor
    weights.py      the same with guarantees
    book.py         the output floor, expected loss against the allowance, and large exposures
    projection.py   risk-weighted assets as grades move and loans run off

Nothing is imported here, since the settings read ``rules.py``, and must not wait for NumPy.
"""
