"""What callers pass in: series, options and progress, and the errors for what cannot be used."""
