"""What each column holds: `header_row` finds the header, `headers` reads it, `roles` decides."""
