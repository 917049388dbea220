"""What rules add to a step of 10,000 walkers who all emit and perceive a field of 3 m reach."""

import time

import shapely

import proxemica as pxm

PEOPLE, SIDE = 10_000, 100
HALL = shapely.box(0, 0, SIDE, SIDE)
CORNERS = [(x, y) for x in range(6, SIDE, 8) for y in range(6, SIDE, 8)]
PLANS = {
    "open hall": HALL,
    "a column each 8 m": HALL.difference(shapely.MultiPoint(CORNERS).buffer(0.4, cap_style=3)),
}


def no_rules(rules):
    pass


def trigger(rules, **field):
    """It never fires, so that everybody walks as without it."""
    person, presence = rules.add_type("calm", "afraid"), rules.add_field(range=3, **field)
    person.emit(presence, 3)
    person.trigger(presence, low=1e5, next_state="afraid")
    return person, presence


def in_sight(rules):
    trigger(rules, metric="sight")


def exponential(rules):
    trigger(rules, diffusion="exponential")


def flee(rules):
    person, presence = trigger(rules)
    person.transport(presence, "down")


def crowd_with(plan, model):
    crowd = pxm.Crowd(plan, comfort_steps=0)
    sides = [[(x, 0), (x, SIDE)] for x in (0, SIDE)]
    model(crowd.rules)
    for side in sides:
        route = crowd.add_route(crowd.add_place(side))
        crowd.add_source(
            crowd.add_place(HALL), route, count=PEOPLE // 2, mix=pxm.Mix.preset("everyday")
        )
    crowd.step(5)
    return crowd


for name, plan in PLANS.items():
    models = (no_rules, trigger, in_sight, exponential, flee)
    crowds, seconds = [crowd_with(plan, model) for model in models], [0.0] * len(models)
    for _ in range(10):
        for number, crowd in enumerate(crowds):
            start = time.process_time()
            crowd.step(4)
            seconds[number] += time.process_time() - start
    ratios = (
        f"{m.__name__} {s / seconds[0]:.2f}" for m, s in zip(models[1:], seconds[1:], strict=True)
    )
    print(f"{name}: {seconds[0] * 25:.1f} ms a plain step; times that with", ", ".join(ratios))
