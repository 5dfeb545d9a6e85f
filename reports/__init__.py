"""From results to what people read: the terminal, an HTML page, a workbook."""
