"""The conformance suite must fail on a component that breaks a rule, one for each rule."""

import itertools

import pytest

import flexshop
from flexshop.testing import ContractError, check_component, conformance


class Cyclic(flexshop.Neighborhood):
    name = "cyclic"

    def generate(self, graph, moves):
        for v in range(graph.operation_count):
            if graph.machine[graph.job_succ[v]] == graph.machine[v]:
                moves.add(graph.option[v], graph.job_succ[v])


class OutOfRange(flexshop.Neighborhood):
    name = "out_of_range"

    def generate(self, graph, moves):
        moves.add(graph.option_count, graph.none)


class Meddling(flexshop.Neighborhood):
    name = "meddling"

    def generate(self, graph, moves):
        graph.head[0] += 1


class FalseBound(flexshop.Evaluator):
    name, accuracy = "false_bound", "lower_bound"

    def evaluate(self, graph, moves):
        moves.value[: moves.count] = graph.makespan


class NotExact(flexshop.Evaluator):
    name, accuracy = "not_exact", "exact"

    def evaluate(self, graph, moves):
        moves.value[: moves.count] = 0


class Skipping(flexshop.Evaluator):
    name = "skipping"

    def evaluate(self, graph, moves):
        moves.value[1 : moves.count] = 0


class BlindToSetups(flexshop.Evaluator):
    """A true bound on plain instances, which claims more than it handles."""

    name, accuracy, features = "blind", "exact", flexshop.GAP_FEATURES

    def evaluate(self, graph, moves):
        from flexshop.engine.audit import cost_after

        had_gaps, graph.has_gaps = graph.has_gaps, False
        for k in range(moves.count):
            moves.value[k] = cost_after(graph, moves.option[k], moves.pred[k])
        graph.has_gaps = had_gaps


class Unseeded(flexshop.Search):
    name = "unseeded"
    calls = itertools.count()

    def improve(self, graph, moves, run):
        for _ in range(next(self.calls) % 2):
            run.next_iteration()


class Endless(flexshop.Search):
    name = "endless"

    def improve(self, graph, moves, run):
        while not moves.abandoned():
            run.next_iteration()


class Disordered(flexshop.Start):
    name = "disordered"

    def build(self, graph, solution):
        solution.option[:] = graph.option_start[:-1]
        solution.order[::-1] = range(graph.operation_count)


@pytest.mark.parametrize(
    ("component", "message"),
    [
        (Cyclic, "closes a cycle\n  move: operation 0 to machine"),
        (OutOfRange, "out of range"),
        (Meddling, "changed the graph"),
        (FalseBound, r"the lower bound is \d+, but the move gives \d+\n  move:"),
        (NotExact, "the exact value is 0"),
        (Skipping, "got no value"),
        (BlindToSetups, r"(?s)the exact value is.*instance small-\d+, with"),
        (Unseeded, "same seed gave two different runs"),
        (Endless, "past its limit"),
        (Disordered, "start 'disordered'.*after its job predecessor"),
    ],
)
def test_each_rule_can_fail(component, message, monkeypatch):
    if component is Endless:
        monkeypatch.setattr(conformance, "_BUDGET", (60, 0.3))
    with pytest.raises(ContractError, match=message) as failure:
        check_component(component)
    assert "\n  instance " in str(failure.value)


def test_verify_makes_the_same_checks_during_a_run():
    shop, changes = flexshop.generate(), {"evaluator": NotExact, "start": "random"}
    assert flexshop.solve(shop, overrides=changes, iterations=5)
    with pytest.raises(flexshop.RunError, match=r"'not_exact'.*the exact value is 0"):
        flexshop.solve(shop, overrides=changes, iterations=5, verify=True)
    assert flexshop.solve(shop, overrides={"evaluator": "screened"}, iterations=5, verify=True)


class Eager(flexshop.Search):
    name = "eager"

    def improve(self, graph, moves, run):
        while graph.operation_count > 30 and run.next_iteration():
            self.neighborhood.generate(graph, moves)
            moves.apply(0)


class Unscaled(flexshop.Objective):
    name = "unscaled"

    def value(self, shop, outcome):
        return outcome.makespan**2


class BlindToCalendars(flexshop.Evaluator):
    name, accuracy, features = "blind_to_calendars", "lower_bound", {"calendars"}

    def evaluate(self, graph, moves):
        for k in range(moves.count):
            option = moves.option[k]
            moves.value[k] = graph.finish(option, graph.job_head(option)) + graph.job_tail(option)


class BlindToAssembly(flexshop.Neighborhood):
    name, features = "blind_to_assembly", {"assembly"}

    def generate(self, graph, moves):
        for v in range(graph.operation_count):
            later = graph.machine_succ[v]
            if later != graph.none and not graph.may_precede(graph.job_succ[v], later):
                moves.add(graph.option[v], later)


@pytest.mark.parametrize(
    ("component", "message"),
    [
        (Eager, "(?s)no move with this index.*had no moves"),
        (Unscaled, "`scale` must return"),
        (BlindToCalendars, "(?s)the lower bound is.*with calendars"),
        (BlindToAssembly, "(?s)closes a cycle.*with assembly"),
    ],
)
def test_the_wider_rules_can_fail(component, message):
    with pytest.raises(ContractError, match=message):
        check_component(component)


class Pairs(flexshop.Reader):
    name = "pairs"

    def detect(self, source):
        return float(source.text.startswith("pairs"))

    def read(self, source):
        return flexshop.Instance([[{1: int(word)}] for word in source.text.split()[1:]])


class CarefulPairs(Pairs):
    name = "careful_pairs"

    def read(self, source):
        if not all(word.isdecimal() for word in source.text.split()[1:]):
            raise source.error("expected numbers")
        return super().read(source)


def test_a_reader_must_read_its_samples_and_refuse_the_rest_in_words(tmp_path):
    (sample := tmp_path / "shop.txt").write_text("pairs 3 4")
    check_component(CarefulPairs, samples=[sample])
    with pytest.raises(ContractError, match="`read` of 'pairs' raises ValueError"):
        check_component(Pairs, samples=[sample])
    sample.write_text("other 3 4")
    with pytest.raises(ContractError, match="does not detect it"):
        check_component(CarefulPairs, samples=[sample])
