# Variable neighborhood search. The shaking and the descent both take the neighborhoods in order.
search: {name: vns, improver: descent}
neighborhood: [n7, k_insertion]
evaluator: estimate
start: greedy
