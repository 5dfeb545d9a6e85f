"""Other ways to plan a line, measured beside Kitline."""
