# The space of the study on machine shops. It starts from the memetic search alone.
objective: tardiness
search: {name: memetic, crossover: jobs}
tune:
  search:
    - sequence:
        - {share: 0.3, memetic: {crossover: jobs}}
        - walk:
            perturbation: [reinsert_operations, reinsert_stretch, reinsert_jobs]
  search.steps.0.share: {low: 0.1, high: 0.7}
  search.acceptance.hot: {low: 0.02, high: 0.5, log: true}
  search.acceptance.cold: {low: 0.001, high: 0.03, log: true}
  search.reaction: [0, 0.1]
  # The first step stays as it is.
  search.population: false
  search.seeding: false
  search.patience: false
  search.diversity: false
  search.tenure: false
  search.spread: false
  search.workload: false
  search.discount: false
  neighborhood.k_insertion.machines: false
