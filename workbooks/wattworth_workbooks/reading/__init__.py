"""Turning people's files into cells and checked values."""
