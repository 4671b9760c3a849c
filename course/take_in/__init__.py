"""Step 2: open a download, and find the work of each sender in it."""
