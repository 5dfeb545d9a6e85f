"""Precedence: `links` reads a cell's ids, `edges` a separate list, and `graph` joins them."""
