# For `flexshop tune`: it chooses the components too, each with its own parameters.
search: tabu
neighborhood: [n7, k_insertion]
evaluator: estimate
start: greedy
tune:
  search: [tabu, vns, memetic]
  neighborhood:
    - [n7, k_insertion]
    - [n5, k_insertion]
    - [n7, t_move]
  evaluator: [estimate, delta_bound, screened]
