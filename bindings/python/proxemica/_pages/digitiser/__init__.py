"""The photo digitiser: its pictures, the work done on them, and its requests."""
