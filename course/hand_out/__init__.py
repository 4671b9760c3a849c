"""Step 1: check an assignment, and write the version for students."""
