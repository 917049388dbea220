"""The same walkers, step and hall here, in RVO2 and in DetourCrowd: free, and in a jam."""

import argparse
import json
import os
import resource
import subprocess
import time
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pyrvo

import proxemica as pxm

STEP, SPEED, MARGIN = 0.2, 1.2, 30
BUILD = Path(os.environ["PROXEMICA_BUILD"]) / "release"


class Hall(NamedTuple):
    side: float
    starts: np.ndarray
    exits: np.ndarray
    taken: np.ndarray  # each walker's exit
    skipped: int  # steps before the timing begins


class Timing(NamedTuple):
    before: float  # seconds for the set-up and the skipped steps
    stepping: float
    metres: float  # that a walker got from its start, on average


def hall(people, jam):
    """Free, one to a square metre goes to the nearest of four exits; jammed, three go to one."""
    spacing, row = 3**-0.5 if jam else 1, int(np.ceil(people**0.5))
    jitter = np.random.default_rng(0).uniform(0.4, 0.6, (people, 2))
    starts = MARGIN + spacing * (np.column_stack(np.divmod(np.arange(people), row)) + jitter)
    side = 2 * MARGIN + spacing * row
    exits = np.array([(1, side / 2), (side - 1, side / 2), (side / 2, 1), (side / 2, side - 1)])
    exits = exits[: 1 if jam else 4]
    nearest = np.linalg.norm(starts[:, None] - exits, axis=2).argmin(axis=1)
    return Hall(side, starts, exits, nearest, 25 if jam else 5)


def ours(h, steps, **options):
    start = time.perf_counter()
    crowd = pxm.Crowd(f"POLYGON ((0 0, {h.side} 0, {h.side} {h.side}, 0 {h.side}, 0 0))", **options)
    routes = np.array([crowd.add_route(crowd.add_place(way_out)) for way_out in h.exits])
    crowd.add(h.starts, routes[h.taken], speed=SPEED)
    crowd.step(h.skipped)
    ready = time.perf_counter()
    crowd.step(steps)
    end = time.perf_counter()
    return Timing(ready - start, end - ready, np.hypot(*(crowd.positions - h.starts).T).mean())


def rvo2(h, steps):
    """Only its own steps are timed, and not the setting of preferred velocities from Python."""
    start = time.perf_counter()
    simulator = pyrvo.RVOSimulator(STEP, 3.0, 10, 2.0, 2.0, 0.2, SPEED)
    for position in h.starts.tolist():
        simulator.add_agent(position)
    seconds, positions = [time.perf_counter() - start, 0], h.starts
    for step in range(h.skipped + steps):
        if step % 5 == 0:
            ways = h.exits[h.taken] - positions
            for agent, velocity in enumerate((SPEED * ways / np.hypot(*ways.T)[:, None]).tolist()):
                simulator.set_agent_pref_velocity(agent, velocity)
        start = time.perf_counter()
        simulator.do_step()
        seconds[step >= h.skipped] += time.perf_counter() - start
        if step % 5 == 4:
            positions = np.array(
                [simulator.get_agent_position(a).to_tuple() for a in range(len(h.starts))]
            )
    return Timing(*seconds, np.hypot(*(positions - h.starts).T).mean())


def detour(h, steps):
    rows = "\n".join(" ".join(map(str, row)) for row in np.hstack([h.starts, h.exits[h.taken]]))
    command = [BUILD / "tests/bench/detour", *map(str, (h.side, STEP, h.skipped, steps))]
    answer = subprocess.run(command, input=rows, capture_output=True, text=True, check=True)
    return Timing(*map(float, answer.stdout.split()))


def alone(people, steps):
    """Our own cost as the crowd grows, on two threads."""
    for count in people:
        for jam in False, True:
            h = hall(count, jam)
            rounds = max(1, min(200_000 // count, 10))
            plain = min(ours(h, steps, comfort_steps=0, threads=2).stepping for _ in range(rounds))
            whole = min(sum(ours(h, steps, threads=2)[:2]) for _ in range(rounds))
            figures = {
                "ns_a_walker_and_step": 1e9 * plain / steps / count,
                "times_real_time": steps * STEP / plain,
                "whole_times_real_time": (h.skipped + steps) * STEP / whole,
                "peak_megabytes": resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024 / 1e6,
            }
            report({"people": count, "scene": "jam" if jam else "free"}, figures)


def report(title, figures):
    rounded = {name: round(float(value), 2) for name, value in figures.items()}
    print(json.dumps(title | rounded), flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--people", type=int, default=10_000)
    parser.add_argument("--steps", type=int, default=50)
    parser.add_argument("--rounds", type=int, default=5, help="the best of so many counts")
    parser.add_argument("--alone", type=int, nargs="+", help="no peers, for each of these sizes")
    options = parser.parse_args()
    if options.alone:
        alone(options.alone, options.steps)
        return
    subprocess.run(
        ["ninja", "-C", BUILD, "tests/bench/detour"], check=True, stdout=subprocess.DEVNULL
    )
    runs = {
        "ours": lambda h: ours(h, options.steps, comfort_steps=0),
        "two_threads": lambda h: ours(h, options.steps, comfort_steps=0, threads=2),
        "with_comfort": lambda h: ours(h, options.steps),
        "with_comfort_two_threads": lambda h: ours(h, options.steps, threads=2),
        "rvo2": lambda h: rvo2(h, options.steps),
        "detour": lambda h: detour(h, options.steps),
    }
    for jam in False, True:
        h = hall(options.people, jam)
        rounds = [{name: run(h) for name, run in runs.items()} for _ in range(options.rounds)]
        step = {name: min(each[name].stepping for each in rounds) for name in runs}
        whole = {
            name: min(each[name].before + each[name].stepping for each in rounds) for name in runs
        }
        figures = {
            **{
                f"{name}_ms": 1e3 * step[name] / options.steps
                for name in ("ours", "rvo2", "detour")
            },
            **{f"times_{peer}": step[peer] / step["ours"] for peer in ("rvo2", "detour")},
            **{
                f"whole_times_{peer}": whole[peer] / whole["with_comfort"]
                for peer in ("rvo2", "detour")
            },
            "two_threads": step["ours"] / step["two_threads"],
            "whole_two_threads": whole["with_comfort"] / whole["with_comfort_two_threads"],
            "comfort_adds": step["with_comfort"] / step["ours"] - 1,
            **{f"{name}_metres": rounds[0][name].metres for name in ("ours", "rvo2", "detour")},
        }
        report({"scene": "jam" if jam else "free"}, figures)


if __name__ == "__main__":
    main()
