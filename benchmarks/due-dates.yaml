# The space of the study on job shops with due dates. It starts from the memetic search alone.
objective: tardiness
search: {name: memetic, crossover: jobs}
tune:
  search:
    - memetic
    - sequence:
        - {share: 0.7, memetic: {crossover: jobs}}
        - walk:
            perturbation: [reinsert_operations, reinsert_stretch, reinsert_jobs]
  search.improver.search:
    - tabu
    - {walk: {perturbation: [reinsert_stretch, reinsert_jobs], acceptance: better}}
