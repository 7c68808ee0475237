# The space of the study on shops with people: the two steps that the default gives a large one.
objective: tardiness
search:
  sequence:
    - {share: 0.05, search: rule_tuning}
    - job_annealing: {hottest: 4, coldest: 0.15, tact: 40, doubt: 6, pairs: 0.3, swaps: 0.8}
tune:
  search.steps.0.share: {low: 0.01, high: 0.2, log: true}
  search.fitting: false
  search.rules: false
