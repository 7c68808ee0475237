# Adaptive large neighborhood search: destroy and repair, with the acceptance of annealing.
search:
  name: walk
  perturbation:
    - reinsert_operations: {count: 7, reach: 4.2, focus: 0.86, thrift: 4.8, tact: 9.7}
    - reinsert_stretch: {count: 15, reach: 0.57, focus: 0.18, thrift: 4.5, tact: 3.2}
    - reinsert_jobs: {count: 2, reach: 21, handicap: 3.9, focus: 0.46, thrift: 0.7, tact: 5.4}
  acceptance: {name: annealing, hot: 0.62, cold: 0.0031}
start: greedy
