"""Numbers, tables and results as people read them."""
