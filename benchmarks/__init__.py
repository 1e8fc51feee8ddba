"""Speed and memory, beside Verovio's. Run `python -m benchmarks --help`."""
