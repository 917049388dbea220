"""Somebody behind a wall takes no space, and is no contact."""

import numpy as np

import proxemica as pxm

ROOMS = "MULTIPOLYGON (((0 0, 3 0, 3 4, 0 4)), ((3.1 0, 6 0, 6 4, 3.1 4)))"
HALL = "POLYGON ((0 0, 6 0, 6 4, 0 4))"
SPOTS = [(2.75, 2), (3.35, 2)]


def pair(**more):
    return pxm.Tracks([1, 2, 1, 2], [0, 0, 1, 1], SPOTS * 2, fps=1, headings=0, **more)


def test_in_recorded_tracks_and_only_for_those_with_the_plan():
    comfort, tracks = pxm.Comfort(), pair()
    tracks.plan = pxm.Plan(ROOMS)
    hidden = comfort.assess(tracks)
    assert (hidden.personal == 1).all() and not hidden.by_person()["contact_seconds"].any()
    seen = comfort.assess(pair())
    assert (seen.personal < 0.98).all() and seen.by_person()["contact_seconds"].all()


def test_each_floor_has_its_own_walls():
    tracks = pxm.Tracks([1, 2, 3, 4], 0, SPOTS * 2, fps=1, columns={"floor": [*"aabb"]})
    tracks.plans = {"a": pxm.Plan(HALL), "b": pxm.Plan(ROOMS)}
    assert (pxm.assess(tracks).personal == 1).tolist() == [False, False, True, True]


def test_a_hidden_companion_is_nobody_to_talk_to():
    tracks = pxm.Tracks([1, 2], 0, [(2.6, 2), (3.5, 2)], fps=1, groups=[[1, 2]])
    assert (pxm.assess(tracks).communication > 0).all()
    tracks.plan = pxm.Plan(ROOMS)
    assert not pxm.assess(tracks).communication.any()


def test_in_a_crowd():
    crowd = pxm.Crowd(ROOMS)
    crowd.add(np.array(SPOTS))
    assert crowd.comfort()[0].tolist() == [1, 1]
