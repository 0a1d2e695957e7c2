"""The frame of a page, and its standard parts."""
