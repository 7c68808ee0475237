"""The parts of `job_annealing` for a shop with people and tools."""
