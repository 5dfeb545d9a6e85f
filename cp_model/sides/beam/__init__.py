"""A beam search that fills a whole position at a time. Start at `run.py`."""
