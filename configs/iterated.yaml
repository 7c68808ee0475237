# Iterated local search around tabu search.
search:
  name: iterated
  perturbation: {name: random_moves, count: 9, moves: [n7, {name: k_insertion, machines: 11}]}
  improver: {name: tabu, tenure: 2, spread: 12, workload: 1.3, discount: 0.19}
  patience: 9500
  acceptance: better
neighborhood: [n7, k_insertion]
evaluator: estimate
start: greedy
