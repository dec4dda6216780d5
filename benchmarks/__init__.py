"""Speed targets, each measured beside its baseline. Run them with `python -m benchmarks`."""
