"""Small names are not drawn one by one: their sum is.

Given the factors and w, families are independent, so the cumulants of their losses add up. The first four are
tabulated once, on a grid of each factor and w. A scenario reads them off the grid, and draws one number with the first
three. So its cost does not grow with the number of small names. The fourth says how far that can be wrong.

    choice.py     which families are small, and whether pooling them was accurate enough
    grid.py       the grid, and interpolation on it
    pool.py       the table of cumulants, and a scenario's draw from it
    shares.py     each pooled exposure's share of those draws
"""
