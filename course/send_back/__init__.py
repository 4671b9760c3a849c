"""Step 5: feedback for the students, and totals for the LMS."""
