"""The way into the C library: declarations, handles, arrays and progress."""
