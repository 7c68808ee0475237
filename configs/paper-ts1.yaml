# TS1 of Bożejko, Uchroński and Wodecki: t-moves ranked exactly, and block moves below them.
search:
  name: two_level
  improver: {search: tabu, neighborhood: n7, evaluator: estimate}
neighborhood: t_move
evaluator: exact
start: greedy
threads: 1
