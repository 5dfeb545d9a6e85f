"""From bytes to raw grids, with every cell where a spreadsheet would show it."""
