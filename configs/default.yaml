# The strongest search. `--set search.KEY=VALUE` reaches each part that has the parameter KEY.
search:
  name: choose
  improver: tabu                    # the local search, wherever `improver` stands below
  cases:
    - when: [makespan, small]
      bounding:                     # raises the lower bound on the side
        around:
          memetic:
            crossover: relinking
            improver:
              race:                 # each child goes to the step whose children rank better
                per: call
                steps:
                  - improver
                  - when: possible
                    sequence: [short_annealing, {share: 0.3, search: improver}]

    - when: [makespan, large]
      bounding:
        around:
          challenge:                # annealing pays only at its end, so it gets a trial
            - race: [improver, {windows: {improver: improver}}]
            - {when: possible, search: soft_annealing}

    - when: [small, operations >= 100, setups or calendars]
      sequence:                     # a machine shop: find a good order of jobs, and then reinsert
        - {share: 0.38, memetic: {crossover: jobs, improver: improver}}
        - walk:
            perturbation: [reinsert_operations, reinsert_stretch, reinsert_jobs]
            acceptance: {name: annealing, hot: 0.03, cold: 0.003}

    - when: small                   # any other objective
      memetic: {crossover: jobs, improver: improver}

    - sequence:                     # put the jobs in about the right order, and then refine
        - {share: 1, rule_tuning: {rules: 0.6}}
        - windows: {improver: improver}
neighborhood: [n7, k_insertion]
evaluator: estimate
start: greedy
