"""The jobs: each reads from the store, calls the models, and writes results.

The folders follow the data: ``intake`` stores the inputs, ``night`` turns them into a run, ``review`` asks questions of
stored runs, and ``service`` does all three on a schedule.
"""
