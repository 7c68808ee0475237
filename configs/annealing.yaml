# Simulated annealing on single moves.
search:
  name: walk
  perturbation: {name: random_moves, count: 1}
  acceptance: annealing
start: greedy
