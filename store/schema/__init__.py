"""The tables and views, declared once with their meanings."""
