"""Speed, measured side by side. Run it with ``python3 make.py bench``."""
