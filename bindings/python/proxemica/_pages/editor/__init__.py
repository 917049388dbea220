"""The server's part of the scene editor: its file, changes to its text, and what it draws."""
