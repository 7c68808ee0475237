import pytest

import flexshop
from flexshop.testing import ContractError, check_component


def made(base, **methods):
    return type("Broken", (base,), {"name": "broken", **methods})


def copy_first(self, graph, first, second, child):
    child.option[:], child.order[:] = first.option, first.order


def mix_orders(self, graph, first, second, child):
    copy_first(self, graph, first, second, child)
    child.order[::2] = second.order[::2]


def order_only(self, graph, first, second, child):
    child.order[:] = first.order


def in_place(self, graph, first, second, child):
    first.option[:] = second.option
    copy_first(self, graph, first, second, child)


def scribble(self, graph):
    graph.head[0] += 1


def boast(self, graph, solution):
    graph.save(solution)
    return graph.cost - 1


@pytest.mark.parametrize(
    ("component", "message"),
    [
        (made(flexshop.Crossover, cross=mix_orders), "crossover 'broken'.*each operation once"),
        (made(flexshop.Crossover, cross=order_only), "one of its own options"),
        (made(flexshop.Crossover, cross=in_place), "changed a parent"),
        (made(flexshop.Crossover, cross=lambda s, g, a, b, c: a.copy()), "fill the child"),
        (made(flexshop.Perturbation, perturb=scribble), "wrote to the graph"),
        (made(flexshop.Perturbation, perturb=lambda s, g: g.solution()), "change the graph"),
        (made(flexshop.Perturbation, perturb=lambda s, g: None, propose=boast), "proposes the"),
        (made(flexshop.Acceptance, accept=lambda *_: None), "return True or False"),
        (made(flexshop.Acceptance, accept=lambda s, g, *_: bool(scribble(s, g))), "changed the"),
    ],
)
def test_a_broken_operator_is_caught(component, message):
    with pytest.raises(ContractError, match=message):
        check_component(component, instances=6)
