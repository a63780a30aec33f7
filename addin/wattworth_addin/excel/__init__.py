"""The Excel add-in: xlwings functions, the VBA that calls them, and its installation."""

CATEGORY = "WattWorth"
"""Where the Function Wizard lists the functions."""
