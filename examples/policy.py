"""Trains a linear dispatching policy by the cross-entropy method, with NumPy alone."""

import numpy as np

import flexshop

RULES = ("spt", "mwkr", "mopnr", "fifo", "edd", "slack")
# These shops have no due dates, setups or weights.
NAMES = ("start", "end", "duration", "extra", "idle", "waited", "work_left", "machine_work_left")
COLUMNS = [flexshop.Dispatcher.FEATURES.index(name) for name in NAMES]


def shop(seed):
    return flexshop.generate(jobs=10, machines=6, operations=6, flexibility=3, seed=seed)


def choose(weights, dispatcher):
    scores = dispatcher.features[:, COLUMNS] @ weights
    return np.where(dispatcher.mask, scores, np.inf).argmin()


def makespan(weights, dispatcher):
    dispatcher.reset()
    while not dispatcher.done:
        dispatcher.step(choose(weights, dispatcher))
    return dispatcher.value


def train(generations=20, population=50, elite=10):
    rng, mean, spread = np.random.default_rng(0), np.zeros(len(NAMES)), np.ones(len(NAMES))
    for generation in range(generations):
        shops = [flexshop.dispatcher(shop(1000 + 12 * generation + k)) for k in range(12)]
        tried = rng.normal(mean, spread, (population, len(NAMES)))
        costs = [sum(makespan(weights, each) for each in shops) for weights in tried]
        best = tried[np.argsort(costs)[:elite]]
        mean, spread = best.mean(axis=0), best.std(axis=0) + 0.02
    return mean


def main():
    weights = train()

    class Policy(flexshop.DispatchRule):
        name = "policy"

        def choose(self, dispatcher):
            return choose(weights, dispatcher)

    starts = {"policy": Policy, "greedy": "greedy"} | {r: {"dispatch": {"rule": r}} for r in RULES}
    unseen, means = [shop(seed) for seed in range(50)], {}
    for name, start in starts.items():
        config = {"start": start, "search": "tabu", "stop": {"iterations": 0}, "threads": 1}
        means[name] = np.mean([flexshop.solve(each, config).makespan for each in unseen])
        print(f"{name:7}{means[name]:7.1f}")
    return means


if __name__ == "__main__":
    main()
