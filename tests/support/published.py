"""Inputs as the papers print them. A bid is name, price, no-load, load and auxiliary kW."""

# Lazari and Charalambous (2015), tables 7 and 8; the system's no-load rate as in the thesis.
LAZARI = [
    ("A", 1_325_000, 50, 290, 8),
    ("B", 1_315_000, 53, 350, 9),
    ("C", 1_305_000, 61, 410, 12),
    ("D", 1_340_000, 45, 200, 3),
]
SYSTEM_RATES = (1018.46, 71.75, 417.62)
PV_RATES = (1365.58, 125.98, 237.43)

# Thango (2023), table 4.
THANGO = [
    ("X", 4_470_465, 7.78, 49.88, 0),
    ("Y", 4_480_465, 8.24, 60.20, 0),
    ("Z", 4_495_465, 7.00, 34.40, 0),
]

# Electrical Engineering Portal's worked example.
PORTAL = [("First", 424_500, 59, 224, 2.0), ("Second", 436_000, 53, 218, 2.5)]
