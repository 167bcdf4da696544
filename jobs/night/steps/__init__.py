"""The night's steps, in the order of ``flow.compute_night``.

A step is a function. It takes the frozen values that it needs, changes none of them, and can reach nothing else: not
the store, and not another step. It returns one frozen value, or ``Skipped`` with what it lacked.
"""
