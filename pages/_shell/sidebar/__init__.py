"""Choosing, opening and preparing the station."""
