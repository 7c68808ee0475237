# The strongest search. `--set search.KEY=VALUE` reaches each part that has the parameter KEY.
search:
  name: choose
  improver: tabu                    # the local search, wherever `improver` stands below
  cases:
    - when: [delays, makespan, not calendars, not resources, not assembly, operations > 20]
      walk:                         # most moves of one operation would break a rule
        perturbation: {name: job_insertion, count: 4, effort: 12, leeway: 0.05}
        acceptance: {name: annealing, hot: 1, cold: 0.25}

    - when: constraints or times
      sequence:
        - {when: operations > 20, share: 0.05, search: rule_tuning}
        - when: operations <= 20
          share: 0.3
          iterated: {perturbation: [random_moves, reinsert_jobs], acceptance: {name: annealing, hot: 3, cold: 1}, patience: 20}
        - walk:
            perturbation:
              - reinsert_operations: {reach: 6, gaps: 0.7}
              - reinsert_jobs: {reach: 9, handicap: 0.3, gaps: 0.9}
              - job_insertion: {count: 2, effort: 10, waiting: 0.7}
            acceptance: {name: annealing, hot: 0.02, cold: 0.002}

    - when: [makespan, pools, not calendars]     # many small shifts keep a crew busy
      sequence:
        - when: small
          memetic:
            crossover: relinking
            population: 12
            patience: 1000
            improver: {walk: {perturbation: &shift {name: reinsert_operations, count: 1, reach: 7, gaps: 0.25},
                              acceptance: {name: annealing, hot: 0.05, cold: 0.02}}}
        - walk: {perturbation: *shift, acceptance: {name: annealing, hot: 0.1, cold: 0.017}}

    - when: [makespan, small, resources, not calendars]
      memetic: {crossover: relinking, improver: {search: improver, neighborhood: {name: k_insertion, operations: 20}}}

    - when: [resources, calendars, not makespan, not levels, operations >= 60, operations < 15000]
      sequence:                     # a machine shop with people
        - {when: small, share: 0.04, search: rule_tuning}
        - {when: large, share: 0.25, search: rule_tuning}
        - when: large
          job_annealing: &staffed {hottest: 4, coldest: 0.15, ample: 3000, tact: 40, doubt: 6, pairs: 0.3, swaps: 0.8}
        - when: small
          challenge:                # moving whole jobs mostly wins, but not if a crew is never idle
            trial: 0.1
            polish: 0.1
            steps:
              - walk: &gaps         # a delay can cost a shift, so look for gaps
                  perturbation:
                    - reinsert_operations: {reach: 6, gaps: 0.7, focus: 0.2, thrift: 3.5, tact: 0.5}
                    - reinsert_jobs: {reach: 9, handicap: 0.3, gaps: 0.9, focus: 0.2, thrift: 3.5, tact: 0.5}
                  acceptance: {name: annealing, hot: 0.04, cold: 0.007}
              - job_annealing: *staffed

    - when: [resources, calendars or not makespan]
      sequence:
        - {when: small, share: 0.08, search: rule_tuning}
        - {when: large, share: 0.6, search: rule_tuning}
        - walk: *gaps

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

    - when: [not levels, operations >= 100, operations < 15000, setups or calendars or operations >= 400]
      sequence:                     # a machine shop: move whole jobs, to choose which are served first
        - {when: small, share: 0.02, search: rule_tuning}
        - {when: small, share: 0.04, search: job_annealing}   # a good plan early, and all that an easy shop needs
        - {when: large, share: 0.15, search: rule_tuning}
        - {share: 0.93, search: job_annealing}
        - job_annealing: {hottest: 0.2, coldest: 0.05, ramp: 0, economy: 0}   # polish the best of all threads

    - when: small                   # any other objective
      memetic: {crossover: jobs, improver: improver}

    - sequence:                     # put the jobs in about the right order, and then refine
        - {share: 1, rule_tuning: {rules: 0.6}}
        - windows: {improver: improver}
neighborhood: [n7, k_insertion]
evaluator: estimate
start: greedy
