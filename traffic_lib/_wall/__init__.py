"""The solution by the domain wall. Read ``chain`` first, then ``solution``."""
