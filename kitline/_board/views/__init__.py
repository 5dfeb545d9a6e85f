"""What the page shows, as JSON: the stations, the table, the settings and the results."""
