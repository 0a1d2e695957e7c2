"""Controls, and the groups of them that pages share."""
