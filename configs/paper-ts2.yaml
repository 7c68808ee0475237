# TS2 of Bożejko, Uchroński and Wodecki: t-moves ranked by the Δ-bound, and block moves below them.
search:
  name: two_level
  improver: {search: tabu, neighborhood: n7, evaluator: estimate}
neighborhood: t_move
evaluator: delta_bound
start: greedy
threads: 1
