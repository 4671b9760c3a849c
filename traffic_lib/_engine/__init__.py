"""What makes long roads fast. docs/contributing.md has a map of its files."""
