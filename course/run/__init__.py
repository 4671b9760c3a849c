"""Step 3: run each notebook within limits, and award its automatic points."""
