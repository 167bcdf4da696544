"""A bank's book as its rows state it: in one currency, with what is at stake in each row, and who is in default.

Nothing here needs a compiled kernel, since an import uses it too.
"""
