# A memetic search around tabu search, or tabu search in time windows on a large instance.
search: {name: auto, improver: tabu}
neighborhood: [n7, k_insertion]
evaluator: estimate
start: greedy
