"""The real plans: the options that each needs, and the areas of its rooms on each storey."""

REAL = {
    "Duplex_A_20110907.ifc": ({}, [126, 114]),
    "AmplifyModel.ifc": ({}, [93.5]),
    "gallery.dxf": ({}, None),
    "floorplan.dxf": ({"unit": "in", "obstacles": "A-WALL"}, None),
    "hotel_L1.png": ({"scale": 0.05568}, None),
    "delft_testarea.obj": ({"unit": "m"}, None),
    "map_hochschule_klein.osm": ({}, None),
    "supermarket_basic.scenario": ({"people": 100}, None),
    "03-Kaiserslautern-Klein.scenario": ({}, None),
    **dict.fromkeys(("BUW.wkt", "arena.wkt", "event_entrance.wkt"), ({}, None)),
}
