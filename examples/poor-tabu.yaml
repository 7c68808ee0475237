# A deliberately poor tabu search, to try `flexshop tune` on. Its moves stay tabu far too long.
search: {name: tabu, tenure: 300, spread: 300, workload: 0}
neighborhood: [n7, k_insertion]
evaluator: estimate
tune:
  search.tenure: {low: 1, high: 300, log: true}
  search.spread: {low: 1, high: 300, log: true}
