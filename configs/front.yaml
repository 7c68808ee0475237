# For `flexshop front`: a local search is aimed at one gap of the front after another.
front: true
objective: [makespan, workload, max_workload]
search:
  pareto:
    improver:
      choose:
        - when: constraints or times or resources   # most moves of one operation gain nothing there
          walk: {perturbation: [reinsert_operations, reinsert_jobs], acceptance: late}
        - tabu
neighborhood: [n7, k_insertion]
evaluator: estimate
start: greedy
