"""Benchmarks. Run each as a module, for example `python -m tests.benchmarks.speed`."""
