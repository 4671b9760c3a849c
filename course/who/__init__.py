"""Who is who. `matching` has the rule, and `register` remembers what it found."""
