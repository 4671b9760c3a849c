"""Step 4: the sheet of marks, its totals, and the form that fills it in."""
