"""Opens what a user names as input, and reads and writes Kitline's own files.

Start with `loading`.
"""
