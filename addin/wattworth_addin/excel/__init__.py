"""The Excel add-in: xlwings functions, the VBA that calls them, and its installation."""
