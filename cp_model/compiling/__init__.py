"""Turns a kernel into `machine_code`, in the background, and keeps that in a `cache`."""
