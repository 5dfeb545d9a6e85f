"""Turns a kernel into `machine_code`, in the background, and keeps that in a `cache`.

`failure` has the messages for a machine on which that cannot be done.
"""
