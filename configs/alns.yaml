# Adaptive large neighborhood search: destroy and repair, with the acceptance of annealing.
search:
  name: walk
  perturbation: [reinsert_operations, reinsert_stretch, reinsert_jobs]
  acceptance: annealing
start: greedy
