"""Figures: a result goes in, a `Chart` comes out. No method imports this package."""
