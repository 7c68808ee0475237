# For `flexshop tune`: it designs the algorithm too. "*" is what your plugins offer of that kind.
search: {config: default}
neighborhood: [n7, k_insertion]
evaluator: estimate
start: greedy
tune:
  search:
    - {config: default}
    - {config: alns}
    - {config: annealing}
    - {config: genetic}
    - {config: iterated}
    - memetic
    - tabu
    - vns
    - {race: [memetic, tabu]}
    - {sequence: [memetic, {config: alns}]}
    - "*"
  search.improver.search: [tabu, vns, descent, "*"]
  search.crossover: [relinking, jobs, pox, "*"]
  search.perturbation:
    - random_moves
    - reinsert_operations
    - reinsert_stretch
    - reinsert_jobs
    - [reinsert_operations, reinsert_stretch, reinsert_jobs]
    - "*"
  search.acceptance: [better, annealing, late, record_to_record, "*"]
  neighborhood: [[n7, k_insertion], [n5, k_insertion], [n7, t_move], "*"]
  evaluator: [estimate, delta_bound, screened, "*"]
  start: [greedy, job_order, "*"]
