format_version: 1
objective:
- name: makespan
search:
  name: auto
  hot: 0.2588170214937917
  cold: 0.04260424000595026
  softness: 7.768811685516967
  thrift: 0.38141822809782777
  improver:
    search:
      name: tabu
      tenure: 24
      spread: 16
      workload: 2.2721782443757292
      discount: 0.9163406719097344
  width: 19
  effort: 5.237974081919917
  fitting: 0.5
  population: 19
  seeding: 0.22402552018769914
  patience: 25376
  diversity: 0.3067532150606222
  crossover: auto
  sweeps: 3000
  large: 2000
  rules: 0.6
  proving: 0.02
  second_start:
    name: propagation
    horizons: 8
    effort: 100
neighborhood:
- name: n7
  reach: 100
  inner_reach: 3
- name: k_insertion
  places: best
  machines: 2
  operations: 100
evaluator:
  name: estimate
start:
  name: greedy
  rule: most_work
  passes: 10
