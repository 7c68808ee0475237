# The space of the study on machine shops: the default's two main steps for them, and their numbers.
objective: tardiness
search:
  sequence:
    - {share: 0.04, search: rule_tuning}
    - job_annealing
tune:
  search.steps.0.share: {low: 0.01, high: 0.2, log: true}
  search.fitting: false
  search.rules: false
