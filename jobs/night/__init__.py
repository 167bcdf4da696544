"""One date's inputs into a stored run. Start with ``flow.compute_night``.

``reading`` gives it its values, ``steps`` does the work, ``checks`` looks at the outcome, and ``running`` publishes it.
"""
