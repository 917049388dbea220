"""Two threads against one, while other processes keep none, one or all of the cores busy."""

import json
import os
import subprocess
import sys

from timing import best_seconds

import proxemica as pxm


def automaton(threads):
    agents = pxm.Agents(pxm.Lattice(1024, 1024, wrap=True))
    agents.populate(0.1, seed=1)
    model = pxm.Automaton(agents, threads=threads)
    return lambda: model.step(600)


def crowd(threads):
    model = pxm.Crowd("POLYGON ((0 0, 400 0, 400 60, 0 60, 0 0))", threads=threads)
    route = model.add_route(model.add_place([(400, 0), (400, 60)]))
    model.add_source(model.add_place([(0, 0), (80, 0), (80, 60), (0, 60)]), route, count=4000)
    return lambda: model.step(150)


def main():
    for busy in sorted({0, 1, os.cpu_count()}):
        others = [subprocess.Popen([sys.executable, "-c", "while True: pass"]) for _ in range(busy)]
        try:
            gains = {
                make.__name__: round(best_seconds(make(1))[0] / best_seconds(make(2))[0], 2)
                for make in (automaton, crowd)
            }
        finally:
            for other in others:
                other.kill()
                other.wait()
        print(json.dumps({"busy_processes": busy, **gains}), flush=True)


if __name__ == "__main__":
    main()
