# A genetic algorithm with no local search, as a baseline.
search:
  name: genetic
  crossover: pox
  perturbation: {name: random_moves, count: 2}
  acceptance: better
start: greedy
