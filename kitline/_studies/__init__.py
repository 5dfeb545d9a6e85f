"""Studies, which plan and simulate many times."""
