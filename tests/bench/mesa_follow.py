"""Files of people, each following the one ahead at a distance, in Mesa 3 and in the field engine.

Leaders walk up a field to a far goal. Mesa's agents work the intensities out directly, with no
stored fields, which is the fastest way to write it there.
"""

import argparse
import json
import math
from collections import defaultdict

import mesa
import numpy as np
from mesa.discrete_space import CellAgent, OrthogonalMooreGrid
from timing import best_seconds

import proxemica as pxm

LENGTH, NEAREST, FARTHEST, INTENSITY = 20, 2.9, 4.1, 12.0


class Walker(CellAgent):
    def __init__(self, model, cell, ahead):
        super().__init__(model)
        self.cell, self.ahead = cell, ahead

    def lack(self, cell):
        """How far a cell is from where this walker wants to be."""
        if self.ahead is None:
            return math.dist(cell.coordinate, self.model.goal)
        distance = math.dist(cell.coordinate, self.ahead.cell.coordinate)
        return max(NEAREST - distance, distance - FARTHEST, 0) if distance < INTENSITY else math.inf

    def choose(self):
        here = self.lack(self.cell)
        if not 0 < here < math.inf:
            return
        slopes = {
            cell: (here - self.lack(cell)) / math.dist(cell.coordinate, self.cell.coordinate)
            for cell in self.cell.neighborhood
            if cell.is_empty
        }
        if (best := max(slopes.values(), default=0)) > 0:
            self.model.claims[
                self.random.choice([c for c, s in slopes.items() if s == best])
            ].append(self)


class Files(mesa.Model):
    def __init__(self, shape, cells, goal):
        super().__init__(rng=1)
        self.grid, self.goal = OrthogonalMooreGrid(shape, capacity=1, random=self.random), goal
        for file in cells.tolist():
            ahead = None
            for cell in file:
                ahead = Walker(self, self.grid[tuple(cell)], ahead)

    def step(self):
        self.claims = defaultdict(list)
        self.agents.do("choose")
        for cell, rivals in self.claims.items():
            self.random.choice(rivals).cell = cell


def engine(shape, cells, goal):
    lattice = pxm.Lattice(*shape, cell_size=1)
    agents = pxm.Agents(lattice)
    ids = agents.add(lattice.site(*cells.reshape(-1, 2).T)).reshape(-1, LENGTH)
    sca = pxm.Sca(agents)
    follower, leader = sca.add_type(), sca.add_type()
    presence, route = sca.add_field(), sca.add_field()
    route.add_source(lattice.site(*goal), 10_000)
    leader.assign(ids[:, 0])
    leader.transport(route)
    for kind in follower, leader:
        kind.emit(presence, INTENSITY)
    follower.transport(presence, "band", low=INTENSITY - FARTHEST, high=INTENSITY - NEAREST)
    presence.listen(ids[:, 1:].ravel(), ids[:, :-1].reshape(-1, 1))
    return sca


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--files", type=int, default=50)
    parser.add_argument("--steps", type=int, default=100)
    options = parser.parse_args()
    shape = 4 * LENGTH + 4 * options.steps + 200, 3 * options.files
    cells = np.array(
        [[(4 * (LENGTH - i), 3 * f + 1) for i in range(LENGTH)] for f in range(options.files)]
    )
    goal = shape[0] - 1, shape[1] // 2
    theirs, ours = Files(shape, cells, goal), engine(shape, cells, goal)
    their_seconds, _ = best_seconds(lambda: [theirs.step() for _ in range(options.steps)])
    our_seconds, _ = best_seconds(lambda: ours.step(options.steps))
    result = {
        "mesa_mean_column": np.mean([agent.cell.coordinate[0] for agent in theirs.agents]),
        "mean_column": ours.agents.positions[:, 0].mean() - 0.5,
        "ns_per_agent_step": 1e9 * our_seconds / options.steps / len(ours.agents),
        "speedup": their_seconds / our_seconds,
    }
    print(json.dumps({name: round(value, 1) for name, value in result.items()}))


if __name__ == "__main__":
    main()
