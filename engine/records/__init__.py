"""Records: reading files, sample stations, gaps, aggregation and transforms."""
