"""A grid of cells into a checked table of one kind: headings, layouts, units, dates and rules."""
