# Short forms of `python dev.py JOB`, which says what each job does.
PYTHON ?= python3

.PHONY: demo board test lint bench

demo board test lint:
	$(PYTHON) dev.py $@

# For example: make bench SET="scholl --peers didppy"
bench:
	$(PYTHON) dev.py bench $(SET)
