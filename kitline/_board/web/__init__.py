"""The server: its start, the guard before every request, and the routes."""
