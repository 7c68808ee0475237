"""Many runs at once: benchmarks and tuning."""
