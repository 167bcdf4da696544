"""The steps of ``flow.compute_night``.

``capital_terms``, ``copula``, ``fitting``, ``screening`` and ``terms`` hold what they rest on.

A step is a function. It takes the frozen values that it needs, changes none of them, never calls another step, and
cannot reach the store. It returns one frozen value, or ``Skipped`` with what it lacked.

A step's name is stored in v_run_steps and v_exclusions, where users' queries rely on it, so it is never changed.
"""
