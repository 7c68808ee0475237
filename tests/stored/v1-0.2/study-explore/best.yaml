format_version: 1
objective:
- name: makespan
search:
  name: memetic
  improver:
    search:
      name: tabu
      tenure: 16
      spread: 13
      workload: 1.0582224484185079
      discount: 0.7664913525398744
  population: 7
  seeding: 0.16358104511860572
  patience: 580
  diversity: 0.7557351336396672
  crossover: auto
  sweeps: 0
neighborhood:
- name: n7
  reach: 100
  inner_reach: 3
- name: t_move
  operations: critical
  positions: all
evaluator:
  name: estimate
start:
  name: greedy
  rule: most_work
  passes: 10
