"""Figures in matplotlib. Everything here is handed the data that it draws."""
