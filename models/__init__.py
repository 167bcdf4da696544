"""The risk models: arrays in, results out. Nothing here reads a file or a database."""
