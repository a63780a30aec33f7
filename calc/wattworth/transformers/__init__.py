"""What a transformer costs to own."""
