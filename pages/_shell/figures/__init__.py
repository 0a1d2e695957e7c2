"""Drawing, exporting and collecting figures."""
