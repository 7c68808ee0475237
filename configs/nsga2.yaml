# For `flexshop front`: the baseline that papers expect.
front: true
objective: [makespan, workload, max_workload]
search:
  nsga2: {crossover: pox, perturbation: random_moves, population: 100}
start: greedy
