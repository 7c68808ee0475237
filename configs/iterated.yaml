# Iterated local search around a short tabu search.
search:
  name: iterated
  perturbation: random_moves
  improver: tabu
  acceptance: better
neighborhood: [n7, k_insertion]
evaluator: estimate
start: greedy
