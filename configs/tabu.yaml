# One tabu search for each thread.
search: tabu
neighborhood: [n7, k_insertion]
evaluator: estimate
start: greedy
