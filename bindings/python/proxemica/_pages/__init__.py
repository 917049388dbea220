"""Web pages: reports that stand alone, and the live view. Their scripts are in web/."""
