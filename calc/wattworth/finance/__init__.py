"""The time value of money."""
