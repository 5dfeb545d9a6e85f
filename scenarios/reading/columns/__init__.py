"""What each column holds: `layout` finds the header, `headers` reads it, and `roles` decides."""
