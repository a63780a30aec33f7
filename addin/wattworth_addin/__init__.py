"""The ways in: Excel and the command line."""
