# A genetic algorithm with no local search.
search:
  name: genetic
  population: 80
  tournament: 3
  crossover: pox
  mutation: 0.77
  perturbation: {name: random_moves, count: 1, moves: [n7, {name: k_insertion, machines: 4}]}
  acceptance: better
start: greedy
