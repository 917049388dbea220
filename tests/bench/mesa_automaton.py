"""The 2D rule in Mesa 3 beside ours, from the same people; and the cost of a step from Python."""

import argparse
import json
from collections import defaultdict

import mesa
from mesa.discrete_space import CellAgent, OrthogonalMooreGrid
from timing import best_seconds

import proxemica as pxm

STEPS = [(1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1)]
WEIGHTS = [0, 0.38, 0.62, 0]
SPACES = [(0, 0.46), (0.46, 1.22), (1.22, 3.66), (3.66, 7.62)]


class Person(CellAgent):
    def __init__(self, model, cell, masked):
        super().__init__(model)
        self.cell, self.masked = cell, masked


class Mover(Person):
    def choose(self):
        model, (x, y) = self.model, self.cell.coordinate
        keep = [
            self.random.uniform(*space) / 0.4 for space in self.random.choices(SPACES, WEIGHTS, k=2)
        ]
        size, half = model.size, model.size // 2
        allowed = [s for s in STEPS if model.grid[(x + s[0]) % size, (y + s[1]) % size].is_empty]
        for other in self.cell.get_neighborhood(model.radius).agents:
            dx = (other.cell.coordinate[0] - x + half) % size - half
            dy = (other.cell.coordinate[1] - y + half) % size - half
            if (now := dx * dx + dy * dy) <= keep[other.masked] ** 2:
                allowed = [s for s in allowed if (dx - s[0]) ** 2 + (dy - s[1]) ** 2 >= now]
        model.decisions += 1
        if allowed:
            step_x, step_y = self.random.choice(allowed)
            model.claims[model.grid[(x + step_x) % size, (y + step_y) % size]].append(self)
        else:
            model.stuck += 1


class Place(mesa.Model):
    def __init__(self, agents, radius):
        super().__init__(rng=1)
        self.size, self.radius = agents.lattice.columns, radius
        self.stuck = self.decisions = 0
        self.grid = OrthogonalMooreGrid(
            (self.size, self.size), torus=True, capacity=1, random=self.random
        )
        for site, traits in zip(agents.sites.tolist(), agents.tuples, strict=True):
            kind = Mover if traits["moving"] else Person
            kind(self, self.grid[site % self.size, site // self.size], int(traits["masked"]))

    def step(self):
        self.claims = defaultdict(list)
        self.agents_by_type[Mover].do("choose")
        for cell, rivals in self.claims.items():
            self.random.choice(rivals).cell = cell


def automaton_on(size, density, radius):
    agents = pxm.Agents(pxm.Lattice(size, size, wrap=True))
    agents.populate(density, seed=1)
    return pxm.Automaton(agents, pxm.Hall(WEIGHTS), radius_cells=radius, seed=1)


def one_by_one(model, steps):
    for _ in range(steps):
        model.step()


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    for name, default in ("size", 101), ("density", 0.1), ("radius", 5), ("steps", 200):
        parser.add_argument(f"--{name}", type=type(default), default=default)
    options = parser.parse_args()
    ours = automaton_on(options.size, options.density, options.radius)
    theirs = Place(ours.agents, options.radius)
    # Mesa caches each cell's neighbourhood on first use; the best of three leaves most of that out.
    their_seconds, _ = best_seconds(lambda: one_by_one(theirs, options.steps))
    our_seconds, _ = best_seconds(lambda: ours.step(options.steps))

    small, calls = automaton_on(51, 0.1, 5), 200_000
    from_python, _ = best_seconds(lambda: one_by_one(small, calls))
    within_c, _ = best_seconds(lambda: small.step(calls))
    result = {
        "mesa_stuck_percent": 100 * theirs.stuck / theirs.decisions,
        "stuck_percent": ours.totals.stuck_percent,
        "speedup": their_seconds / our_seconds,
        "python_microseconds_per_step": 1e6 * (from_python - within_c) / calls,
    }
    print(json.dumps({name: round(value, 2) for name, value in result.items()}))


if __name__ == "__main__":
    main()
