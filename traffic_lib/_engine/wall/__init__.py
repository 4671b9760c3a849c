"""The wall on long roads and with five rates. Read traffic_lib/wall.py first."""
