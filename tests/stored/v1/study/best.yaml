format_version: 1
search:
  name: tabu
  tenure: 4
  spread: 8
  workload: 2.0
  discount: 0.9
neighborhood:
- name: n7
  reach: 100
  inner_reach: 3
- name: k_insertion
  places: best
  machines: 6
  operations: 100
evaluator:
  name: estimate
start:
  name: greedy
  rule: most_work
  passes: 10
