"""The benchmarks themselves. Each module lists its own in BENCHMARKS."""
