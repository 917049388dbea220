"""Reading and writing: trajectories, spreadsheets, settings and scene files."""
