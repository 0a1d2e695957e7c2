"""What runs before and around the pages' scripts."""
