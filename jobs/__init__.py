"""The jobs: each reads from the store, calls the models, and writes results."""
