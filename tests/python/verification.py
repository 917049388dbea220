"""The set-ups of RiMEA, IMO 1533 and ISO 20414. A check gives its figures and its verdict."""

import numpy as np
import shapely
from shapely import affinity

import proxemica as pxm
from buildings import seconds_on_flight, two_floors

box = shapely.box
CALM, SCARED = pxm.Mix.preset("everyday"), pxm.Mix.preset("everyday", scared=1)
ORDINARY = {"distance": 1, "speed": (1.08, 1.6), "mix": CALM}
CHECKS = {}


def check(name, criterion):
    def register(function):
        CHECKS[name] = criterion, function
        return function

    return register


def crowd_in(*parts, walking=None, **options):
    options = {"keep_journeys": True, "comfort_steps": 0, **options}
    return pxm.Crowd(shapely.union_all(parts), walking=walking, **options)


def send(crowd, start, *goals, count, **options):
    route = crowd.add_route([crowd.add_place(goal) for goal in goals])
    return crowd.add_source(crowd.add_place(start), route, count=count, **ORDINARY | options)


def journeys(crowd):
    crowd.run()
    return crowd.journeys()


def corridor_seconds(speed, degrees=0):
    def turned(shape):
        return affinity.rotate(shape, degrees, origin=(0, 0))

    crowd = crowd_in(turned(box(-1, -1, 42, 1)))
    goal = crowd.add_place(turned(box(40, -1, 42, 1)))
    crowd.add([0, 0], crowd.add_route(goal), speed=speed)
    return journeys(crowd)["left_seconds"][0]


@check("RiMEA 1", "40 m at 1.33 m/s take 26 to 34 s")
def walks_a_corridor(walking):
    seconds = corridor_seconds(1.33)
    return f"{seconds:.1f} s", 26 <= seconds <= 34


@check("IMO 1, ISO 2", "40 m at 1 m/s take 40 s, also turned by 45 and 20 degrees")
def walks_at_any_angle(walking):
    seconds = np.array([corridor_seconds(1, degrees) for degrees in (0, 45, 20)])
    return ", ".join(f"{s:.1f}" for s in seconds) + " s", np.abs(seconds - 40).max() < 0.4


def stair_verdict(up):
    """A stair of 8 m by 6 m, so 10 m along its slope."""
    seconds = []
    for speed in (1, 0.5):
        crowd, route = two_floors(2, 8, 6, up=up, flight={"speed": speed}, record_steps=1)
        crowd.add([-3, 0], route, speed=max(speed, 1))
        crowd.run()
        seconds.append(seconds_on_flight(crowd.tracks(), 8)[0])
    return f"{seconds[0]:.1f} and {seconds[1]:.1f} s", np.allclose(seconds, [10, 20], rtol=0.03)


@check("IMO 2, RiMEA 2", "10 m up a stair at 1 and 0.5 m/s take 10 and 20 s")
def climbs_a_stair(walking):
    return stair_verdict(up=True)


@check("IMO 3, RiMEA 3", "10 m down a stair at 1 and 0.5 m/s take 10 and 20 s")
def descends_a_stair(walking):
    return stair_verdict(up=False)


def crowd_before_a_stair(seed=0, walking=None):
    """150 people leave a room of 8 x 5 m by a corridor of 12 x 2 m, which ends in a stair up."""
    crowd = crowd_in(
        box(-8, -2.5, 0, 2.5), box(0, -1, 12, 1), record_steps=1, seed=seed, walking=walking
    )
    crowd.add_floor("above", box(15, -1, 22, 1), 2)
    crowd.add_stairs("stair", (0, [(12, -1), (12, 1)]), ("above", [(15, -1), (15, 1)]))
    route = crowd.add_route(crowd.add_place(box(21, -1, 22, 1), floor="above"))
    crowd.add_source(crowd.add_place(box(-8, -2.5, 0, 2.5)), route, count=150, **ORDINARY)
    crowd.run()
    return crowd.tracks()


@check("IMO 11, RiMEA 13", "a queue forms at the room's exit, and one grows at the foot of a stair")
def queues_before_a_stair(walking):
    tracks = crowd_before_a_stair(walking=walking)

    def speed(left, right, seconds):
        frames = int((seconds - 2) * tracks.fps), int((seconds + 2) * tracks.fps)
        return tracks.measure(area=box(left, -1, right, 1), frames=frames, speed_frames=1).speed

    def length(seconds):
        return sum(speed(x, x + 2, seconds) < 0.6 for x in range(0, 12, 2)) * 2

    at_exit, early, late = speed(-2, 0, 10), length(12), length(35)
    figures = f"{at_exit:.2f} m/s before the exit; {early} m of queue at 12 s, {late} m at 35 s"
    return figures, at_exit < 0.6 and late >= early + 4


def room_with_door(**options):
    return crowd_in(box(0, 0, 8, 5), box(8, 2, 8.3, 3), box(8.3, 0, 11, 5), **options)


def door_flow(seed, walking=None, **people):
    crowd = room_with_door(seed=seed, walking=walking)
    send(crowd, box(0, 0, 8, 5), box(8.3, 0, 11, 5), count=100, **people)
    return 100 / journeys(crowd)["left_seconds"].max()


@check("IMO 4, ISO 11", "a 1 m door passes at most 1.33 people/s (cautious preset)")
def keeps_to_the_door_limit(walking):
    cautious = max(door_flow(seed, pxm.Walking(preset="cautious")) for seed in range(10))
    usual = np.mean([door_flow(seed, walking) for seed in range(10)])
    return f"at most {cautious:.2f}; default preset {usual:.2f}", cautious <= 1.33


@check("IMO 5, RiMEA 5, ISO 1", "each starts at its own time")
def starts_on_time(walking):
    crowd, delays = room_with_door(record_steps=1), np.random.default_rng(0).uniform(10, 100, 10)
    starts = np.column_stack([np.linspace(1, 7, 10), np.tile([1, 4], 5)])
    crowd.add(starts, crowd.add_route(crowd.add_place(box(8.3, 0, 11, 5))), start_delay=delays)
    crowd.run()
    tracks = crowd.tracks()
    moved = (tracks.positions != starts[tracks.ids - 1]).any(axis=1)
    late = [
        tracks.frames[moved & (tracks.ids == i + 1)].min() / tracks.fps - delays[i]
        for i in range(10)
    ]
    return f"first seen moving {min(late):.2f} to {max(late):.2f} s after it", 0 < min(late) <= max(
        late
    ) <= 0.2001


def corner_run(count, seed=0, walking=None):
    crowd = crowd_in(
        box(0, 0, 12, 2), box(10, 0, 12, 12), record_steps=1, seed=seed, walking=walking
    )
    send(crowd, box(0, 0, 4 + count // 20, 2), box(10, 11, 12, 12), count=count)
    crowd.run()
    return crowd.tracks()


def wall_clearance(tracks):
    """The least distance of any step from a wall, below 0 if one is outside."""
    plan, where = shapely.from_wkt(tracks.plan.wkt), tracks.positions
    steps = shapely.linestrings(np.stack([where[:-1], where[1:]], 1)[np.diff(tracks.ids) == 0])
    return shapely.distance(plan.boundary, steps).min() if tracks.plan.contains(where).all() else -1


@check("IMO 6, RiMEA 6, ISO 4", "nobody crosses a wall at a corner")
def rounds_a_corner(walking):
    clearance = wall_clearance(corner_run(20, walking=walking))
    return f"nearest to a wall {clearance:.2f} m", clearance > 0.1


def free_speeds(count, **source):
    """Desired speeds, and those walked along lanes of one's own."""
    crowd = crowd_in(box(0, 0, 50, 50))
    crowd.add_source(crowd.add_place(box(0, 0, 50, 50)), count=count, **source)
    wanted = crowd.states()["speed"]
    lanes = crowd_in(box(-1, 0, 22, 4 * count))
    route = lanes.add_route(lanes.add_place(box(20, 0, 22, 4 * count)))
    lanes.add([(0, 2 + 4 * i) for i in range(count)], route, speed=wanted, distance=1)
    return 20 / journeys(lanes)["left_seconds"]


@check("IMO 7", "speeds of 50 men are even over 0.97 to 1.62 m/s")
def draws_even_speeds(walking):
    from scipy.stats import kstest

    speeds = free_speeds(50, speed=(0.97, 1.62), mix=pxm.Mix(female=0))
    fit = kstest(speeds, "uniform", (0.97, 0.65)).pvalue
    return f"{speeds.min():.2f} to {speeds.max():.2f} m/s, KS p = {fit:.2f}", fit > 0.05


@check("RiMEA 7", "mean speeds by age follow Weidmann: 1.62, 1.53, 1.38 and 1.07 m/s")
def draws_speeds_by_age(walking):
    means = [
        free_speeds(50, mix=pxm.Mix(age_groups=weights)).mean() for weights in np.eye(4).tolist()
    ]
    return ", ".join(f"{m:.2f}" for m in means), np.allclose(
        means, [1.62, 1.53, 1.38, 1.07], atol=0.07
    )


def counterflow_seconds(against, seed, walking=None):
    crowd = crowd_in(
        box(0, 0, 10, 10), box(10, 4, 20, 6), box(20, 0, 30, 10), seed=seed, walking=walking
    )
    send(crowd, box(0, 0, 5, 10), box(20, 0, 30, 10), count=100)
    send(crowd, box(25, 0, 30, 10), box(0, 0, 10, 10), count=against)
    done = journeys(crowd)
    return done["left_seconds"][done["source"] == 1].max()


@check("IMO 8, ISO 6", "100 people take longer against 0, 10, 50 and 100")
def is_slowed_by_counterflow(walking):
    seconds = [
        np.mean([counterflow_seconds(n, seed, walking) for seed in range(5)])
        for n in (0, 10, 50, 100)
    ]
    return ", ".join(f"{s:.0f}" for s in seconds) + " s", (np.diff(seconds) > 0).all()


@check("IMO 9, RiMEA 9", "closing two of four doors about doubles the time")
def needs_longer_with_fewer_doors(walking):
    seconds = []
    for closed in (0, 2):
        ways = [box(x, y, x + 1, y + 1) for y in (20, -1) for x in (4, 25)]
        crowd = crowd_in(box(0, 0, 30, 20), *ways, walking=walking)
        for x in (4, 25)[:closed]:
            crowd.set_door(crowd.add_door([(x, 20), (x + 1, 20)]), False)
        send(
            crowd,
            box(1, 1, 29, 19),
            *(way.difference(box(0, -0.5, 30, 20.5)) for way in ways),
            count=1000,
        )
        seconds.append(journeys(crowd)["left_seconds"].max())
    return f"{seconds[0]:.0f} and {seconds[1]:.0f} s", 1.7 < seconds[1] / seconds[0] < 2.3


@check("IMO 10, RiMEA 10, ISO 8", "all use the exit that they were sent to")
def keeps_to_the_allocated_exit(walking):
    rooms = [box(3 * i + 0.1, y, 3 * i + 2.9, y + 5) for y in (1.4, -5.2) for i in range(6)]
    doors = [box(3 * i + 1, -0.3, 3 * i + 1.9, 1.5) for i in range(6)]
    crowd = crowd_in(box(-2, 0, 20, 1.2), *rooms, *doors, walking=walking)
    exits = [crowd.add_place(box(x, 0, x + 1, 1.2)) for x in (-2, 19)]
    for number, room in enumerate(rooms):
        route = crowd.add_route(exits[number % 6 >= 4])
        crowd.add_source(crowd.add_place(room), route, count=1 if number == 2 else 2)
    done = journeys(crowd)
    right = (done["place"] == np.array(exits)[((done["source"] - 1) % 6 >= 4).astype(int)]).sum()
    return f"{right} of 23", right == 23


def corridor_reading(length, width, density, seconds, walking=None, **people):
    """Density and speed in the middle of a corridor that starts full, after the first 10 s."""
    crowd = crowd_in(box(0, 0, length + 1, width), record_steps=2, walking=walking)
    send(
        crowd,
        box(0, 0, length, width),
        box(length, 0, length + 1, width),
        count=round(density * length * width),
        **people,
    )
    crowd.run(seconds)
    tracks = crowd.tracks()
    middle = box(0.45 * length, 0, 0.55 * length, width)
    reading = tracks.measure(
        area=middle, frames=(25, int(seconds * tracks.fps) - 1), speed_frames=2
    )
    return reading.density, reading.speed


def fundamental_diagram(walking=None):
    return np.array(
        [corridor_reading(200, 10, density, 70, walking) for density in (0.5, 1, 2, 3, 4, 5, 6)]
    )


def short_corridor(walking=None):
    return np.array(
        [
            corridor_reading(60, 2, people / 120, 25, walking, speed=1)
            for people in (60, 120, 240, 360, 480)
        ]
    )


@check("IMO 12", "flow is lower at 6 people/m2 than at 2")
def chokes_when_packed(walking):
    flows = [np.prod(corridor_reading(100, 3, density, 30, walking)) for density in (2, 6)]
    return f"{flows[1]:.2f} and {flows[0]:.2f} people/m/s", flows[1] < flows[0]


@check("RiMEA 11", "most take the nearer exit, some the farther")
def shares_two_exits(walking):
    crowd = crowd_in(box(0, 0, 30, 20), box(21, 20, 22, 21), box(26, 20, 27, 21), walking=walking)
    send(crowd, box(0, 0, 13, 20), box(21, 20.5, 22, 21), box(26, 20.5, 27, 21), count=1000)
    nearer, farther = np.bincount(journeys(crowd)["place"], minlength=3)[1:3]
    return f"{nearer} and {farther}", nearer > farther > 50


@check("RiMEA 12b", "a bottleneck of 5 m clears later than one of 0.2 m")
def is_slowed_by_a_long_bottleneck(walking):
    def seconds(length, seed):
        far = box(10 + length, 0, 20 + length, 10)
        crowd = crowd_in(
            box(0, 0, 10, 10), box(10, 4.5, 10 + length, 5.5), far, seed=seed, walking=walking
        )
        send(crowd, box(0, 0, 5, 10), box(19 + length, 0, 20 + length, 10), count=150)
        return journeys(crowd)["left_seconds"].max()

    short, long = (np.mean([seconds(length, seed) for seed in range(3)]) for length in (0.2, 5))
    return f"{long:.0f} and {short:.0f} s", long > short


def single_file(densities, walking=None):
    """People a metre, and their speed, in a corridor too narrow for passing."""
    rows = []
    for density in densities:
        crowd = crowd_in(box(-1, 0, 400, 0.4), walking=walking)
        x = np.arange(0, 200, 1 / density)
        rng = np.random.default_rng(1)
        starts = np.column_stack([x, rng.uniform(0.18, 0.22, len(x))])
        crowd.add(
            starts,
            crowd.add_route(crowd.add_place(box(399, 0, 400, 0.4))),
            speed=rng.uniform(*ORDINARY["speed"], len(x)),
            distance=1,
        )
        crowd.run(10)
        before, middle = crowd.positions[:, 0], (x > 20) & (x < 100)
        crowd.run(20)
        rows.append((density, (crowd.positions[:, 0] - before)[middle].mean() / 10))
    return np.array(rows)


@check("ISO 14", "a group of five with one slow member arrives within 10 s")
def keeps_a_group_together(walking):
    crowd = crowd_in(box(0, 0, 15, 20), box(7, -1, 8, 0), walking=walking)
    route = crowd.add_route(crowd.add_place(box(7, -1, 8, -0.5)))
    crowd.add(
        [(5.5 + i, 19) for i in range(5)],
        route,
        speed=[1.25, 1.25, 0.5, 1.25, 1.25],
        group=1,
        distance=1,
    )
    crowd.add([(3 + i, 10) for i in range(10)], route, speed=0.2, distance=1)
    done = journeys(crowd)
    spread = np.ptp(done["left_seconds"][done["group"] == 1])
    return f"within {spread:.1f} s", spread <= 10


def middle_flow(seconds):
    """People a second, between the 10th and the 90th percentile of these times."""
    return 0.8 * len(seconds) / np.ptp(np.percentile(seconds, [10, 90]))


# The widths and lengths of bottlenecks for which flows have been published.
WIDTHS = [
    *((width, 0.2) for width in (0.8, 0.9, 1, 1.2)),
    (0.8, 2),
    *((width, 2.8) for width in (0.8, 0.9, 1, 1.1, 1.2)),
    *((width, 1) for width in (2.4, 3, 3.6, 4.4, 5)),
]


def bottleneck_flow(width, length, seed, walking=None):
    """The crowds are about as large as the experiments', and start at 2.6 people/m2, 1 m away."""
    count, half = (70, 4) if width < 2 else (350, 8)
    depth, end = count / 2.6 / (2 * half), length + 3
    crowd = crowd_in(
        box(-depth - 1.5, -half, 0, half),
        box(0, -width / 2, length, width / 2),
        box(length, -half, end, half),
        seed=seed,
        walking=walking,
    )
    send(crowd, box(-depth - 1, -half, -1, half), box(end - 1, -half, end, half), count=count)
    return middle_flow(journeys(crowd)["left_seconds"])


POPULATIONS = {"everyday": CALM, "masked": pxm.Mix.preset("everyday", masked=1), "scared": SCARED}


def keeping_apart(mix, seeds):
    """The mean distance to the nearest other in a corridor, and the flow through a door."""
    people, rows = {"mix": mix, "distance": 0, "speed": 0}, []
    for seed in range(seeds):
        crowd = crowd_in(box(0, 0, 61, 12), seed=seed)
        send(
            crowd, box(0, 3, 15, 9), box(60, 0, 61, 12), count=80, **people | {"speed": (1.2, 1.4)}
        )
        crowd.run(20)
        apart = np.linalg.norm(crowd.positions[:, None] - crowd.positions, axis=2)
        rows.append((np.sort(apart)[:, 1].mean(), door_flow(seed, **people)))
    return np.mean(rows, axis=0)
