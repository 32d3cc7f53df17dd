"""Benchmarks of recount beside its peers. See README.md."""
