"""A small model of each kind that uses most of its state. Run it to write them as checkpoints."""

import sys
from pathlib import Path

import numpy as np

import proxemica as pxm
from support import SCENES


def changed_agents(lattice, count):
    agents = pxm.Agents(lattice)
    agents.mood_model = pxm.MoodModel(threshold=(1, 4))
    agents.scatter(count, pxm.Mix(mood_from_levels=True, moving=0.8), seed=1)
    agents.remove([2, 5, 7])
    agents.scatter(1, seed=2)
    return agents


def automaton():
    lattice = pxm.Lattice(21, 13, wrap=(True, False), origin=(1, 2))
    lattice.set_walls([3, 40, 41])
    return pxm.Automaton(
        changed_agents(lattice, 20), pxm.Hall([2, 3, 0.2, 0]), friction=0.3, seed=4
    )


def line():
    return pxm.Automaton(changed_agents(pxm.Lattice(90, wrap=True), 12), rule="line", seed=4)


def sca(lattice=None):
    engine = pxm.Sca(changed_agents(lattice or pxm.Lattice(12, 9), 16), seed=3)
    ids = engine.agents.ids
    visitor, guide = engine.add_type("idle", "keen", "tired"), engine.add_type("guiding")
    sight = engine.add_field(compose="max")
    voice = engine.add_field(diffusion="exponential", range=2, compare="within")
    guide.assign(ids[:2])
    guide.emit(voice, 5)
    visitor.emit(voice, 1, state="keen", payload=7)
    voice.set_strengths(ids[:3], [0.5, 2, 3])
    visitor.perceive(voice, threshold=0.5, ceiling=9)
    visitor.perceive(voice, state="idle", receptiveness=0.3, ids=ids[3:6])
    sites = [sight.add_source(site, 60) for site in (0, 17, 30, 39)]
    sight.listen(ids[:6], sites, in_order=True)
    engine.remove_source(sites[1])
    for kind in (visitor, guide):
        kind.trigger(sight, low=59, attention="drop")
        kind.transport(sight, detours=True, probability=0.6)
    visitor.trigger(voice, state="idle", next_state="keen", mood="scared", probability=0.3)
    visitor.trigger(state="tired", next_state="idle", masked=True, probability=0.2)
    visitor.react(visitor, state="keen", next_state="tired", partner_state="keen", probability=0.2)
    return engine


def graph():
    edges = [(site, (site + hop) % 40) for hop in (7, 1) for site in range(40)]
    return sca(pxm.Lattice.from_graph(40, edges, lengths=np.resize([1, 1, 2], 80)))


def crowd():
    changes = {
        "sources.1.count": 12,
        "sources.1.flow": 0.5,
        "sources.1.at_random": True,
        "sources.1.until_seconds": 25,
        "walking.cell_size": 0.2,
        "record_steps": 20,
    }
    made = pxm.Scene.load(SCENES / "foyer.toml").with_settings(changes).crowd(record=True)
    made.steer(made.add([12, 1]), [-0.1, 0.05])
    return made


MODELS = {model.__name__: model for model in (automaton, line, sca, graph, crowd)}

if __name__ == "__main__":
    for name, model in MODELS.items():
        simulation = model()
        simulation.step(80 if name == "crowd" else 5)
        simulation.save(Path(sys.argv[1], f"{name}.pxm"))
