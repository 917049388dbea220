"""Generated from the public headers by bindings/python/generate.py. Do not edit."""

# fmt: off
# ruff: noqa: E501
import ctypes as c
from typing import Any

PXM_VERSION_MAJOR = 1
PXM_VERSION_MINOR = 1
PXM_VERSION_PATCH = 0

PXM_OK = 0
PXM_ERROR_ARGUMENT = 1
PXM_ERROR_MEMORY = 2
PXM_ERROR_LIMIT = 3
PXM_ERROR_FILE = 4
PXM_ERROR_FORMAT = 5
PXM_ERROR_STALE = 6
PXM_ERROR_BLOCKED = 7
PXM_ERROR_CANCELLED = 8
PXM_ERROR_CALLBACK = 9
PXM_ERROR_BUSY = 10

PXM_MAX_THREADS = 256
PXM_MAX_SITES = 268435456
PXM_MAX_SIDE_CELLS = 1048576
PXM_MAX_PLAN_POINTS = 100000
PXM_MAX_RADIUS_CELLS = 127
PXM_MAX_SCA_STATES = 4096
PXM_MAX_SCA_FIELDS = 256
PXM_MAX_SCA_RULES = 65536
PXM_MAX_SCA_CALLBACKS = 256
PXM_MAX_SCA_LISTENED = 4096
PXM_MAX_SAMPLES = 100000000
PXM_MAX_SPACE_POINTS = 4096
PXM_MAX_WALKERS = 10000000
PXM_MAX_CROWD_PLACES = 1000000
PXM_MAX_CROWD_SOURCES = 10000
PXM_MAX_CROWD_DOORS = 10000
PXM_MAX_CROWD_TIMES = 100000
PXM_MAX_ROUTE_LEGS = 4096
PXM_MAX_ROUTE_CELLS = 200000
PXM_MAX_SERVICE_DESKS = 256
PXM_MAX_CROWD_SERVICES = 10000
PXM_MAX_METER_PARTS = 1000
PXM_MAX_CROWD_FLOORS = 1000
PXM_MAX_CROWD_ZONES = 10000
PXM_MAX_CROWD_OBSTACLES = 1000
PXM_MAX_OBSTACLE_POINTS = 64
PXM_MAX_CROWD_NAMES = 1000000
PXM_MAX_CROWD_FIELD_SOURCES = 1000000
PXM_MAX_FLOOR_METRES = 600000
PXM_MAX_SURVEY_ROWS = 10000000
PXM_MAX_FILE_BYTES = 2000000000
PXM_MAX_LINE_BYTES = 65536
PXM_MAX_TABLE_COLUMNS = 256

PXM_CPU_BEST = 0
PXM_CPU_PORTABLE = 1
PXM_CPU_AVX2 = 2
PXM_CPU_AVX512 = 3
pxm_allocate_fn = c.CFUNCTYPE(c.c_void_p, c.c_void_p, c.c_size_t, c.c_size_t)
pxm_release_fn = c.CFUNCTYPE(None, c.c_void_p, c.c_void_p, c.c_size_t)
pxm_task_fn = c.CFUNCTYPE(None, c.c_void_p, c.c_uint32)
pxm_parallel_for_fn = c.CFUNCTYPE(None, c.c_void_p, pxm_task_fn, c.c_void_p, c.c_uint32)


class pxm_host(c.Structure):
    _fields_ = (
        ("size", c.c_uint32),
        ("threads", c.c_uint32),
        ("instruction_set", c.c_uint32),
        ("reserved", c.c_uint32),
        ("allocate", pxm_allocate_fn),
        ("release", pxm_release_fn),
        ("parallel_for", pxm_parallel_for_fn),
        ("user", c.c_void_p),
    )

pxm_progress_fn = c.CFUNCTYPE(c.c_int32, c.c_void_p, c.c_double)


class pxm_progress(c.Structure):
    _fields_ = (
        ("report", pxm_progress_fn),
        ("user", c.c_void_p),
    )


class pxm_point(c.Structure):
    _fields_ = (
        ("x", c.c_double),
        ("y", c.c_double),
    )


class pxm_estimate(c.Structure):
    _fields_ = (
        ("count", c.c_uint64),
        ("mean", c.c_double),
        ("low", c.c_double),
        ("high", c.c_double),
    )


PXM_NO_SITE = -1


class pxm_ring(c.Structure):
    _fields_ = (
        ("point_count", c.c_uint32),
        ("is_hole", c.c_uint32),
    )


class pxm_plan_info(c.Structure):
    _fields_ = (
        ("size", c.c_uint32),
        ("ring_count", c.c_uint32),
        ("point_count", c.c_uint32),
        ("reserved", c.c_uint32),
        ("low", pxm_point),
        ("high", pxm_point),
    )


class pxm_lattice_options(c.Structure):
    _fields_ = (
        ("size", c.c_uint32),
        ("wrap_x", c.c_uint32),
        ("wrap_y", c.c_uint32),
        ("reserved", c.c_uint32),
        ("cell_size", c.c_double),
        ("origin", pxm_point),
    )


class pxm_lattice_info(c.Structure):
    _fields_ = (
        ("size", c.c_uint32),
        ("columns", c.c_int32),
        ("rows", c.c_int32),
        ("site_count", c.c_int32),
        ("wall_count", c.c_int32),
        ("wrap_x", c.c_uint32),
        ("wrap_y", c.c_uint32),
        ("is_graph", c.c_uint32),
        ("cell_size", c.c_double),
        ("origin", pxm_point),
    )


class pxm_edge(c.Structure):
    _fields_ = (
        ("from", c.c_int32),
        ("to", c.c_int32),
        ("length", c.c_double),
    )


PXM_NOBODY = 0

PXM_GENDER_MALE = 0
PXM_GENDER_FEMALE = 1

PXM_AGE_YOUNG = 0
PXM_AGE_YOUNG_ADULT = 1
PXM_AGE_ADULT = 2
PXM_AGE_ELDERLY = 3

PXM_MOOD_NEUTRAL = 0
PXM_MOOD_SCARED = 1


class pxm_tuple(c.Structure):
    _fields_ = (
        ("gender", c.c_uint8),
        ("age_group", c.c_uint8),
        ("masked", c.c_uint8),
        ("mood", c.c_uint8),
        ("moving", c.c_uint8),
        ("mood_from_levels", c.c_uint8),
        ("internal_sociality", c.c_uint8),
        ("external_sociality", c.c_uint8),
        ("fear_of_contagion", c.c_uint8),
        ("reserved", c.c_uint8 * 3),
    )


class pxm_mood_model(c.Structure):
    _fields_ = (
        ("size", c.c_uint32),
        ("reserved", c.c_uint32),
        ("alpha", c.c_double * 2),
        ("beta", c.c_double * 2),
        ("gamma", c.c_double * 2),
        ("threshold", c.c_double * 2),
    )


class pxm_mix(c.Structure):
    _fields_ = (
        ("size", c.c_uint32),
        ("mood_from_levels", c.c_uint32),
        ("female", c.c_double),
        ("age_groups", c.c_double * 4),
        ("masked", c.c_double),
        ("scared", c.c_double),
        ("moving", c.c_double),
    )


PXM_POPULATION_PANDEMIC = 0
PXM_POPULATION_EVERYDAY = 1

PXM_HALL_AUTOMATON = 0
PXM_HALL_LITERATURE = 1

PXM_ENVIRONMENT_OUTDOOR = 0
PXM_ENVIRONMENT_INDOOR = 1

PXM_SPACE_INTIMATE = 0
PXM_SPACE_PERSONAL = 1
PXM_SPACE_SOCIAL = 2
PXM_SPACE_PUBLIC = 3

PXM_RULE_PLANE = 0
PXM_RULE_LINE = 1

PXM_DRAW_BY_RULE = 0
PXM_DRAW_EACH_STEP = 1
PXM_DRAW_ONCE = 2

PXM_OUTCOME_RESTED = 0
PXM_OUTCOME_MOVED = 1
PXM_OUTCOME_STUCK = 2
PXM_OUTCOME_LOST_CONFLICT = 3


class pxm_automaton_options(c.Structure):
    _fields_ = (
        ("size", c.c_uint32),
        ("rule", c.c_uint32),
        ("environment", c.c_uint32),
        ("drawing", c.c_uint32),
        ("radius_cells", c.c_uint32),
        ("reserved", c.c_uint32),
        ("seed", c.c_uint64),
        ("friction", c.c_double),
        ("distance_cells", c.c_double),
    )


class pxm_automaton_info(c.Structure):
    _fields_ = (
        ("size", c.c_uint32),
        ("radius_cells", c.c_uint32),
        ("steps", c.c_uint64),
        ("decisions", c.c_uint64),
        ("moves", c.c_uint64),
        ("stuck", c.c_uint64),
        ("conflicts", c.c_uint64),
        ("moving", c.c_uint32),
        ("still", c.c_uint32),
    )


class pxm_stop(c.Structure):
    _fields_ = (
        ("size", c.c_uint32),
        ("oscillates", c.c_uint32),
        ("steps", c.c_uint64),
        ("drawn_distance", c.c_double),
        ("stop_distance", c.c_double),
    )


PXM_UNIT_FROM_FILE = 0
PXM_UNIT_M = 1
PXM_UNIT_CM = 2
PXM_UNIT_MM = 3
PXM_UNIT_FT = 4

PXM_LAYOUT_FROM_FILE = 0
PXM_LAYOUT_TABLE = 1
PXM_LAYOUT_JUELICH = 2
PXM_LAYOUT_TRAJNET = 3
PXM_LAYOUT_OBSMAT = 4
PXM_LAYOUT_VADERE = 5
PXM_LAYOUT_PATHFINDER = 6
PXM_LAYOUT_VISWALK = 7
PXM_LAYOUT_CROWDIT = 8
PXM_LAYOUT_IND = 9
PXM_LAYOUT_ATC = 10
PXM_LAYOUT_MOT = 11
PXM_LAYOUT_SDD = 12

PXM_FORMAT_PEDPY = 0
PXM_FORMAT_CSV = 1

PXM_BY_PERSON = 0
PXM_BY_FRAME = 1
PXM_BY_SITE = 2


class pxm_sample(c.Structure):
    _fields_ = (
        ("id", c.c_int64),
        ("frame", c.c_int64),
        ("position", pxm_point),
        ("heading", c.c_double),
    )


class pxm_person(c.Structure):
    _fields_ = (
        ("id", c.c_int64),
        ("first_sample", c.c_uint32),
        ("sample_count", c.c_uint32),
        ("group", c.c_int32),
        ("reserved", c.c_int32),
    )


class pxm_tracks_options(c.Structure):
    _fields_ = (
        ("size", c.c_uint32),
        ("unit", c.c_uint32),
        ("fps", c.c_double),
        ("layout", c.c_uint32),
        ("reserved", c.c_uint32),
        ("columns", c.c_char_p),
    )


class pxm_tracks_info(c.Structure):
    _fields_ = (
        ("size", c.c_uint32),
        ("sample_count", c.c_uint32),
        ("person_count", c.c_uint32),
        ("frame_count", c.c_uint32),
        ("group_count", c.c_uint32),
        ("column_count", c.c_uint32),
        ("frame_step", c.c_int64),
        ("fps", c.c_double),
        ("layout", c.c_uint32),
        ("unit", c.c_uint32),
    )


class pxm_gauge(c.Structure):
    _fields_ = (
        ("size", c.c_uint32),
        ("speed_frames", c.c_uint32),
        ("first_frame", c.c_int64),
        ("last_frame", c.c_int64),
        ("line_from", pxm_point),
        ("line_to", pxm_point),
        ("floor", c.c_double),
    )


class pxm_reading(c.Structure):
    _fields_ = (
        ("size", c.c_uint32),
        ("crossings", c.c_uint32),
        ("flow", c.c_double),
        ("density", c.c_double),
        ("speed", c.c_double),
        ("median_seconds", c.c_double),
    )


class pxm_camera(c.Structure):
    _fields_ = (
        ("size", c.c_uint32),
        ("reserved", c.c_uint32),
        ("position", c.c_double * 3),
        ("rotation", c.c_double * 9),
        ("principal_point", pxm_point),
        ("focal_length", c.c_double),
    )


PXM_SHARING_GROUP_CENTRES = 0
PXM_SHARING_STRANGERS = 1

PXM_CELL_PERSONAL = 0
PXM_CELL_COMMUNICATION = 1


class pxm_cell(c.Structure):
    _fields_ = (
        ("kind", c.c_uint32),
        ("point_count", c.c_uint32),
        ("weight", c.c_double),
    )


class pxm_subject(c.Structure):
    _fields_ = (
        ("position", pxm_point),
        ("heading", c.c_double),
        ("scale", c.c_double),
        ("group", c.c_int32),
        ("spaces", c.c_uint32),
    )


class pxm_comfort_options(c.Structure):
    _fields_ = (
        ("size", c.c_uint32),
        ("sharing", c.c_uint32),
    )


PXM_PRESET_MEASURED = 0
PXM_PRESET_CAUTIOUS = 1

PXM_ACTIVITY_WALKING = 0
PXM_ACTIVITY_DELAYED = 1
PXM_ACTIVITY_WAITING = 2
PXM_ACTIVITY_SHUT_IN = 3
PXM_ACTIVITY_STEERED = 4
PXM_ACTIVITY_AWAITING_LIFT = 5
PXM_ACTIVITY_IN_LIFT = 6
PXM_ACTIVITY_QUEUEING = 7
PXM_ACTIVITY_BEING_SERVED = 8
PXM_ACTIVITY_AWAITING_VEHICLE = 9
PXM_ACTIVITY_TRANSPORTED = 10

PXM_DISTRIBUTION_FIXED = 0
PXM_DISTRIBUTION_UNIFORM = 1
PXM_DISTRIBUTION_EXPONENTIAL = 2
PXM_DISTRIBUTION_NORMAL = 3
PXM_DISTRIBUTION_LOGNORMAL = 4
PXM_DISTRIBUTION_GAMMA = 5
PXM_DISTRIBUTION_WEIBULL = 6
PXM_DISTRIBUTION_TRIANGULAR = 7


class pxm_duration(c.Structure):
    _fields_ = (
        ("distribution", c.c_uint32),
        ("reserved", c.c_uint32),
        ("mean", c.c_double),
        ("deviation", c.c_double),
        ("least", c.c_double),
        ("most", c.c_double),
    )


class pxm_crowd_options(c.Structure):
    _fields_ = (
        ("size", c.c_uint32),
        ("environment", c.c_uint32),
        ("comfort_steps", c.c_uint32),
        ("record_steps", c.c_uint32),
        ("keep_journeys", c.c_uint32),
        ("reserved", c.c_uint32),
        ("seed", c.c_uint64),
        ("memory_limit_bytes", c.c_uint64),
        ("step_seconds", c.c_double),
        ("cell_size", c.c_double),
        ("give_up_seconds", c.c_double),
        ("body_radius", c.c_double),
        ("standing_gap", c.c_double),
        ("time_gap", c.c_double),
        ("path_width", c.c_double),
        ("anticipation", c.c_double),
        ("personal_weight", c.c_double),
        ("communication_weight", c.c_double),
        ("queue_weight", c.c_double),
        ("shortest_way_share", c.c_double),
        ("until_seconds", c.c_double),
        ("keep_events", c.c_uint32),
        ("reserved_2", c.c_uint32),
    )


class pxm_leg(c.Structure):
    _fields_ = (
        ("place", c.c_uint32),
        ("is_alternative", c.c_uint32),
        ("wait_seconds", c.c_double),
        ("wait_until", c.c_double),
    )


class pxm_walker(c.Structure):
    _fields_ = (
        ("position", pxm_point),
        ("speed", c.c_double),
        ("distance", c.c_double),
        ("start_delay", c.c_double),
        ("tuple", pxm_tuple),
        ("group", c.c_int32),
        ("route", c.c_uint32),
        ("reserved", c.c_uint32),
    )


PXM_FIRMNESS_BY_MOOD = -1


class pxm_walker_options(c.Structure):
    _fields_ = (
        ("size", c.c_uint32),
        ("floor", c.c_uint32),
        ("firmness", c.c_double),
        ("radius", c.c_double),
        ("is_step_free", c.c_uint32),
        ("spaces", c.c_uint32),
    )


class pxm_arrival(c.Structure):
    _fields_ = (
        ("seconds", c.c_double),
        ("count", c.c_uint64),
    )


class pxm_source(c.Structure):
    _fields_ = (
        ("size", c.c_uint32),
        ("place", c.c_uint32),
        ("route", c.c_uint32),
        ("at_random", c.c_uint32),
        ("flow", c.c_double),
        ("from_seconds", c.c_double),
        ("until_seconds", c.c_double),
        ("group_size_weights", c.c_double * 6),
        ("speeds", c.c_double * 2),
        ("start_delays", c.c_double * 2),
        ("distance", c.c_double),
        ("firmness", c.c_double),
        ("radius", c.c_double),
        ("step_free_share", c.c_double),
        ("drawn_start_delay", pxm_duration),
        ("type", c.c_int32),
        ("state", c.c_int32),
        ("spaces", c.c_uint32),
        ("reserved", c.c_uint32),
    )


class pxm_walker_state(c.Structure):
    _fields_ = (
        ("id", c.c_uint64),
        ("position", pxm_point),
        ("velocity", pxm_point),
        ("heading", c.c_double),
        ("speed", c.c_double),
        ("distance", c.c_double),
        ("journey_seconds", c.c_double),
        ("delay_seconds", c.c_double),
        ("tuple", pxm_tuple),
        ("group", c.c_int32),
        ("route", c.c_uint32),
        ("place", c.c_uint32),
        ("source", c.c_uint32),
        ("activity", c.c_uint32),
    )


class pxm_journey(c.Structure):
    _fields_ = (
        ("id", c.c_uint64),
        ("position", pxm_point),
        ("entered_seconds", c.c_double),
        ("left_seconds", c.c_double),
        ("delay_seconds", c.c_double),
        ("personal_comfort", c.c_double),
        ("communication_comfort", c.c_double),
        ("tuple", pxm_tuple),
        ("group", c.c_int32),
        ("source", c.c_uint32),
        ("place", c.c_uint32),
    )


class pxm_crowd_info(c.Structure):
    _fields_ = (
        ("size", c.c_uint32),
        ("finished", c.c_uint32),
        ("place_count", c.c_uint32),
        ("route_count", c.c_uint32),
        ("door_count", c.c_uint32),
        ("source_count", c.c_uint32),
        ("steps", c.c_uint64),
        ("present", c.c_uint64),
        ("entered", c.c_uint64),
        ("left", c.c_uint64),
        ("held_back", c.c_uint64),
        ("journeys", c.c_uint64),
        ("seconds", c.c_double),
        ("journey_seconds", c.c_double),
        ("delay_seconds", c.c_double),
        ("held_back_seconds", c.c_double),
        ("personal_comfort", c.c_double),
        ("communication_comfort", c.c_double),
    )


PXM_FLOOR_LEVEL = 0
PXM_FLOOR_STAIRS = 1
PXM_FLOOR_RAMP = 2
PXM_FLOOR_ESCALATOR = 3
PXM_FLOOR_LIFT = 4


class pxm_stairs(c.Structure):
    _fields_ = (
        ("size", c.c_uint32),
        ("kind", c.c_uint32),
        ("from_floor", c.c_uint32),
        ("to_floor", c.c_uint32),
        ("from_line", pxm_point * 2),
        ("to_line", pxm_point * 2),
        ("speeds", c.c_double * 2),
        ("walking_share", c.c_double),
        ("is_one_way", c.c_uint32),
        ("reserved", c.c_uint32),
    )


class pxm_lift(c.Structure):
    _fields_ = (
        ("size", c.c_uint32),
        ("capacity", c.c_uint32),
        ("position", pxm_point),
        ("travel_seconds", c.c_double),
        ("door_seconds", c.c_double),
    )


class pxm_zone(c.Structure):
    _fields_ = (
        ("size", c.c_uint32),
        ("floor", c.c_uint32),
        ("speed_factor", c.c_double),
        ("cost", c.c_double),
        ("direction", pxm_point),
    )


class pxm_floor_info(c.Structure):
    _fields_ = (
        ("size", c.c_uint32),
        ("kind", c.c_uint32),
        ("elevations", c.c_double * 2),
    )


class pxm_survey_row(c.Structure):
    _fields_ = (
        ("subject", c.c_uint64),
        ("distance", c.c_double),
        ("tuple", pxm_tuple),
        ("environment", c.c_uint8),
        ("other_masked", c.c_uint8),
        ("reserved", c.c_uint8 * 2),
    )


class pxm_calibration_options(c.Structure):
    _fields_ = (
        ("size", c.c_uint32),
        ("resamples", c.c_uint32),
        ("seed", c.c_uint64),
        ("shrinkage", c.c_double),
        ("confidence", c.c_double),
        ("bounds", c.c_double * 5),
    )


class pxm_calibration_info(c.Structure):
    _fields_ = (
        ("size", c.c_uint32),
        ("row_count", c.c_uint32),
        ("blank_rows", c.c_uint32),
        ("distant_rows", c.c_uint32),
    )


class pxm_mood_fit(c.Structure):
    _fields_ = (
        ("size", c.c_uint32),
        ("has_fit", c.c_uint32),
        ("subjects", c.c_uint32),
        ("scared", c.c_uint32),
        ("correlation", c.c_double),
        ("p_value", c.c_double),
        ("coefficients", c.c_double * 3),
        ("low", c.c_double * 3),
        ("high", c.c_double * 3),
        ("threshold", c.c_double),
        ("polynomial", c.c_double * 10),
    )


class pxm_weights_fit(c.Structure):
    _fields_ = (
        ("size", c.c_uint32),
        ("subjects", c.c_uint32),
        ("counts", c.c_uint32 * 4),
        ("weights", c.c_double * 4),
        ("low", c.c_double * 4),
        ("high", c.c_double * 4),
    )


PXM_EVENT_ENTERED = 0
PXM_EVENT_ARRIVED = 1
PXM_EVENT_SERVED = 2
PXM_EVENT_LEFT = 3
PXM_EVENT_CHANGED_ACTIVITY = 4
PXM_EVENT_CHANGED_STATE = 5


class pxm_event(c.Structure):
    _fields_ = (
        ("id", c.c_uint64),
        ("position", pxm_point),
        ("seconds", c.c_double),
        ("kind", c.c_uint32),
        ("floor", c.c_uint32),
        ("place", c.c_uint32),
        ("reserved", c.c_uint32),
        ("type_before", c.c_int32),
        ("type_after", c.c_int32),
        ("before", c.c_int32),
        ("after", c.c_int32),
    )


PXM_FRUIN_WALKWAY = 0
PXM_FRUIN_STAIRS = 1
PXM_FRUIN_QUEUE = 2


class pxm_meter_options(c.Structure):
    _fields_ = (
        ("size", c.c_uint32),
        ("reserved", c.c_uint32),
        ("contact_distance", c.c_double),
        ("rating_seconds", c.c_double),
    )


class pxm_sighting(c.Structure):
    _fields_ = (
        ("id", c.c_int64),
        ("position", pxm_point),
        ("z", c.c_double),
        ("floor", c.c_double),
        ("group", c.c_int64),
    )


class pxm_exposure(c.Structure):
    _fields_ = (
        ("space", c.c_float),
        ("scale", c.c_uint8),
        ("level", c.c_uint8),
        ("is_in_contact", c.c_uint8),
        ("reserved", c.c_uint8),
    )


class pxm_meter_info(c.Structure):
    _fields_ = (
        ("size", c.c_uint32),
        ("reserved", c.c_uint32),
        ("people", c.c_uint64),
        ("contact_seconds", c.c_double),
        ("longest_contact_seconds", c.c_double),
        ("left_50_seconds", c.c_double),
        ("left_95_seconds", c.c_double),
        ("left_100_seconds", c.c_double),
        ("walkway_seconds", c.c_double * 6),
        ("stairs_seconds", c.c_double * 6),
        ("queue_seconds", c.c_double * 6),
    )


class pxm_person_reading(c.Structure):
    _fields_ = (
        ("id", c.c_int64),
        ("seconds", c.c_double),
        ("contact_seconds", c.c_double),
    )


class pxm_line_reading(c.Structure):
    _fields_ = (
        ("size", c.c_uint32),
        ("reserved", c.c_uint32),
        ("people", c.c_uint64),
        ("rightward", c.c_uint64),
        ("leftward", c.c_uint64),
        ("flow", c.c_double),
        ("peak_flow", c.c_double),
    )


class pxm_area_reading(c.Structure):
    _fields_ = (
        ("size", c.c_uint32),
        ("reserved", c.c_uint32),
        ("people", c.c_uint64),
        ("passes", c.c_uint64),
        ("square_metres", c.c_double),
        ("density", c.c_double),
        ("peak_density", c.c_double),
        ("speed", c.c_double),
        ("passing_seconds", c.c_double),
        ("level_seconds", c.c_double * 6),
    )


PXM_NAMED_PLACE = 0
PXM_NAMED_DOOR = 1
PXM_NAMED_SERVICE = 2
PXM_NAMED_VEHICLE = 3
PXM_NAMED_ROUTE = 4
PXM_NAMED_SOURCE = 5
PXM_NAMED_WALKER = 6
PXM_NAMED_FIELD = 7
PXM_NAMED_FIELD_SOURCE = 8
PXM_NAMED_TYPE = 9
PXM_NAMED_FLOOR = 10
PXM_NAMED_SPACES = 11

PXM_SHARE_BY_CHOICE = -1
PXM_REPEAT_FOR_EVER = -1


class pxm_leg_options(c.Structure):
    _fields_ = (
        ("size", c.c_uint32),
        ("repeats", c.c_int32),
        ("repeated_stages", c.c_uint32),
        ("reserved", c.c_uint32),
        ("share", c.c_double),
        ("wait", pxm_duration),
    )


class pxm_service(c.Structure):
    _fields_ = (
        ("size", c.c_uint32),
        ("floor", c.c_uint32),
        ("seconds", pxm_duration),
        ("direction", pxm_point),
    )


class pxm_service_info(c.Structure):
    _fields_ = (
        ("size", c.c_uint32),
        ("is_overloaded", c.c_uint32),
        ("served", c.c_uint64),
        ("in_line", c.c_uint64),
        ("longest_line", c.c_uint64),
        ("mean_line", c.c_double),
        ("wait_seconds", c.c_double),
        ("longest_wait_seconds", c.c_double),
        ("use", c.c_double),
    )


class pxm_vehicle(c.Structure):
    _fields_ = (
        ("size", c.c_uint32),
        ("platform", c.c_uint32),
        ("capacity", c.c_uint64),
        ("dwell_seconds", c.c_double),
        ("door_flow", c.c_double),
    )


class pxm_vehicle_info(c.Structure):
    _fields_ = (
        ("size", c.c_uint32),
        ("is_there", c.c_uint32),
        ("calls", c.c_uint64),
        ("alighted", c.c_uint64),
        ("boarded", c.c_uint64),
        ("left_behind", c.c_uint64),
        ("waiting", c.c_uint64),
        ("wait_seconds", c.c_double),
    )


PXM_HIT_NOTHING = 0
PXM_HIT_WALL = 1
PXM_HIT_DOOR = 2
PXM_HIT_OBSTACLE = 3
PXM_HIT_WALKER = 4


class pxm_hit(c.Structure):
    _fields_ = (
        ("number", c.c_uint64),
        ("point", pxm_point),
        ("normal", pxm_point),
        ("distance", c.c_double),
        ("kind", c.c_uint32),
        ("reserved", c.c_uint32),
    )


PXM_ANY = -1
PXM_SAME = -1
PXM_NONE = -1
PXM_OWN = -2

PXM_METRIC_EUCLIDEAN = 0
PXM_METRIC_EDGES = 1
PXM_METRIC_HOPS = 2
PXM_METRIC_SIGHT = 3

PXM_DIFFUSION_LINEAR = 0
PXM_DIFFUSION_EXPONENTIAL = 1
PXM_DIFFUSION_CONSTANT = 2

PXM_COMPOSE_SUM = 0
PXM_COMPOSE_MAX = 1
PXM_COMPOSE_MIN = 2

PXM_COMPARE_ABOVE = 0
PXM_COMPARE_BELOW = 1
PXM_COMPARE_WITHIN = 2

PXM_LISTEN_TO_ALL = 0
PXM_LISTEN_TO_SET = 1
PXM_LISTEN_IN_ORDER = 2

PXM_ATTENTION_KEEP = 0
PXM_ATTENTION_DROP = 1
PXM_ATTENTION_FOLLOW = 2

PXM_HEADING_UP = 0
PXM_HEADING_DOWN = 1
PXM_HEADING_BAND = 2
PXM_HEADING_ANY = 3


class pxm_field_value(c.Structure):
    _fields_ = (
        ("intensity", c.c_double),
        ("source", c.c_uint64),
        ("payload", c.c_int32),
        ("reserved", c.c_int32),
    )


class pxm_sca_call(c.Structure):
    _fields_ = (
        ("size", c.c_uint32),
        ("state", c.c_int32),
        ("site", c.c_int32),
        ("target", c.c_int32),
        ("step", c.c_uint64),
        ("agent", c.c_uint64),
        ("partner", c.c_uint64),
        ("value", pxm_field_value),
        ("other", pxm_field_value),
        ("distance", c.c_double),
        ("receptiveness", c.c_double),
        ("threshold", c.c_double),
        ("position", pxm_point),
        ("target_position", pxm_point),
    )

pxm_sca_fn = c.CFUNCTYPE(c.c_int32, c.c_void_p, c.POINTER(pxm_sca_call), c.POINTER(c.c_double))


class pxm_sca_options(c.Structure):
    _fields_ = (
        ("size", c.c_uint32),
        ("neighbours", c.c_uint32),
        ("seed", c.c_uint64),
        ("memory_limit_bytes", c.c_uint64),
    )


class pxm_sca_info(c.Structure):
    _fields_ = (
        ("size", c.c_uint32),
        ("field_count", c.c_uint32),
        ("type_count", c.c_uint32),
        ("callback_count", c.c_uint32),
        ("steps", c.c_uint64),
        ("triggers", c.c_uint64),
        ("transports", c.c_uint64),
        ("reactions", c.c_uint64),
        ("field_bytes", c.c_uint64),
    )


class pxm_field(c.Structure):
    _fields_ = (
        ("size", c.c_uint32),
        ("metric", c.c_uint32),
        ("diffusion", c.c_uint32),
        ("compose", c.c_uint32),
        ("compare", c.c_uint32),
        ("passes_walls", c.c_uint32),
        ("diffusion_callback", c.c_int32),
        ("compose_callback", c.c_int32),
        ("compare_callback", c.c_int32),
        ("reserved", c.c_uint32),
        ("rate", c.c_double),
        ("range", c.c_double),
    )


class pxm_perception(c.Structure):
    _fields_ = (
        ("size", c.c_uint32),
        ("reserved", c.c_uint32),
        ("receptiveness", c.c_double),
        ("threshold", c.c_double),
        ("ceiling", c.c_double),
    )


class pxm_emit(c.Structure):
    _fields_ = (
        ("size", c.c_uint32),
        ("type", c.c_int32),
        ("state", c.c_int32),
        ("field", c.c_int32),
        ("payload", c.c_int32),
        ("reserved", c.c_uint32),
        ("intensity", c.c_double),
    )


class pxm_trigger(c.Structure):
    _fields_ = (
        ("size", c.c_uint32),
        ("type", c.c_int32),
        ("state", c.c_int32),
        ("field", c.c_int32),
        ("payload", c.c_int32),
        ("on_absence", c.c_uint32),
        ("next_state", c.c_int32),
        ("mood", c.c_int32),
        ("masked", c.c_int32),
        ("moving", c.c_int32),
        ("attention", c.c_uint32),
        ("callback", c.c_int32),
        ("low", c.c_double),
        ("high", c.c_double),
        ("probability", c.c_double),
        ("after_seconds", c.c_double),
        ("speed", c.c_double),
        ("speed_factor", c.c_double),
        ("distance", c.c_double),
        ("firmness", c.c_double),
        ("route", c.c_int32),
        ("reserved", c.c_uint32),
    )


class pxm_transport(c.Structure):
    _fields_ = (
        ("size", c.c_uint32),
        ("type", c.c_int32),
        ("state", c.c_int32),
        ("field", c.c_int32),
        ("payload", c.c_int32),
        ("heading", c.c_uint32),
        ("detours", c.c_uint32),
        ("callback", c.c_int32),
        ("low", c.c_double),
        ("high", c.c_double),
        ("probability", c.c_double),
    )


class pxm_reaction(c.Structure):
    _fields_ = (
        ("size", c.c_uint32),
        ("type", c.c_int32),
        ("state", c.c_int32),
        ("next_state", c.c_int32),
        ("partner_type", c.c_int32),
        ("partner_state", c.c_int32),
        ("partner_next_state", c.c_int32),
        ("least_partners", c.c_uint32),
        ("most_partners", c.c_uint32),
        ("callback", c.c_int32),
        ("probability", c.c_double),
        ("reach", c.c_double),
        ("speed", c.c_double),
        ("partner_speed", c.c_double),
        ("speed_factor", c.c_double),
        ("partner_speed_factor", c.c_double),
        ("distance", c.c_double),
        ("partner_distance", c.c_double),
        ("firmness", c.c_double),
        ("partner_firmness", c.c_double),
        ("route", c.c_int32),
        ("partner_route", c.c_int32),
        ("mood", c.c_int32),
        ("partner_mood", c.c_int32),
        ("masked", c.c_int32),
        ("partner_masked", c.c_int32),
    )


class pxm_field_source(c.Structure):
    _fields_ = (
        ("size", c.c_uint32),
        ("field", c.c_int32),
        ("floor", c.c_uint32),
        ("payload", c.c_int32),
        ("position", pxm_point),
        ("intensity", c.c_double),
        ("from_seconds", c.c_double),
        ("until_seconds", c.c_double),
    )


class pxm_state_info(c.Structure):
    _fields_ = (
        ("size", c.c_uint32),
        ("reserved", c.c_uint32),
        ("present", c.c_uint64),
        ("entries", c.c_uint64),
        ("left", c.c_uint64),
        ("person_seconds", c.c_double),
    )


FUNCTIONS: dict[str, tuple[Any, dict[str, Any]]] = {
    "pxm_host_init": (None, {"host": c.POINTER(pxm_host), "size": c.c_size_t}),
    "pxm_version": (c.c_char_p, {}),
    "pxm_last_error": (c.c_char_p, {}),
    "pxm_best_instruction_set": (c.c_uint32, {}),
    "pxm_estimate_mean": (c.c_int32, {"values": c.POINTER(c.c_double), "count": c.c_size_t, "confidence": c.c_double, "estimate": c.POINTER(pxm_estimate)}),
    "pxm_plan_info_init": (None, {"info": c.POINTER(pxm_plan_info), "size": c.c_size_t}),
    "pxm_plan_create": (c.c_int32, {"host": c.POINTER(pxm_host), "points": c.POINTER(pxm_point), "point_count": c.c_size_t, "rings": c.POINTER(pxm_ring), "ring_count": c.c_size_t, "plan": c.POINTER(c.c_void_p)}),
    "pxm_plan_from_wkt": (c.c_int32, {"host": c.POINTER(pxm_host), "wkt": c.c_char_p, "plan": c.POINTER(c.c_void_p)}),
    "pxm_plan_load": (c.c_int32, {"host": c.POINTER(pxm_host), "path": c.c_char_p, "plan": c.POINTER(c.c_void_p)}),
    "pxm_plan_destroy": (None, {"plan": c.c_void_p}),
    "pxm_plan_get_info": (c.c_int32, {"plan": c.c_void_p, "info": c.POINTER(pxm_plan_info)}),
    "pxm_plan_get_rings": (c.c_int32, {"plan": c.c_void_p, "points": c.POINTER(pxm_point), "point_capacity": c.c_size_t, "rings": c.POINTER(pxm_ring), "ring_capacity": c.c_size_t}),
    "pxm_plan_contains": (c.c_int32, {"plan": c.c_void_p, "points": c.POINTER(pxm_point), "count": c.c_size_t, "inside": c.POINTER(c.c_uint8)}),
    "pxm_lattice_options_init": (None, {"options": c.POINTER(pxm_lattice_options), "size": c.c_size_t}),
    "pxm_lattice_info_init": (None, {"info": c.POINTER(pxm_lattice_info), "size": c.c_size_t}),
    "pxm_lattice_create": (c.c_int32, {"host": c.POINTER(pxm_host), "columns": c.c_int32, "rows": c.c_int32, "options": c.POINTER(pxm_lattice_options), "lattice": c.POINTER(c.c_void_p)}),
    "pxm_lattice_from_map": (c.c_int32, {"host": c.POINTER(pxm_host), "map": c.c_char_p, "options": c.POINTER(pxm_lattice_options), "lattice": c.POINTER(c.c_void_p)}),
    "pxm_lattice_load_map": (c.c_int32, {"host": c.POINTER(pxm_host), "path": c.c_char_p, "options": c.POINTER(pxm_lattice_options), "lattice": c.POINTER(c.c_void_p)}),
    "pxm_lattice_from_plan": (c.c_int32, {"host": c.POINTER(pxm_host), "plan": c.c_void_p, "options": c.POINTER(pxm_lattice_options), "lattice": c.POINTER(c.c_void_p)}),
    "pxm_lattice_from_graph": (c.c_int32, {"host": c.POINTER(pxm_host), "positions": c.POINTER(pxm_point), "site_count": c.c_size_t, "edges": c.POINTER(pxm_edge), "edge_count": c.c_size_t, "lattice": c.POINTER(c.c_void_p)}),
    "pxm_lattice_destroy": (None, {"lattice": c.c_void_p}),
    "pxm_lattice_get_info": (c.c_int32, {"lattice": c.c_void_p, "info": c.POINTER(pxm_lattice_info)}),
    "pxm_lattice_site": (c.c_int32, {"lattice": c.c_void_p, "column": c.c_int32, "row": c.c_int32}),
    "pxm_lattice_locate": (c.c_int32, {"lattice": c.c_void_p, "points": c.POINTER(pxm_point), "count": c.c_size_t, "sites": c.POINTER(c.c_int32)}),
    "pxm_lattice_get_positions": (c.c_int32, {"lattice": c.c_void_p, "sites": c.POINTER(c.c_int32), "count": c.c_size_t, "positions": c.POINTER(pxm_point)}),
    "pxm_lattice_set_walls": (c.c_int32, {"lattice": c.c_void_p, "sites": c.POINTER(c.c_int32), "count": c.c_size_t, "is_wall": c.c_uint32}),
    "pxm_lattice_get_walls": (c.c_int32, {"lattice": c.c_void_p, "walls": c.POINTER(c.c_uint8), "capacity": c.c_size_t}),
    "pxm_lattice_to_bytes": (c.c_int32, {"lattice": c.c_void_p, "bytes": c.c_void_p, "capacity": c.c_size_t, "length": c.POINTER(c.c_size_t)}),
    "pxm_lattice_from_bytes": (c.c_int32, {"host": c.POINTER(pxm_host), "bytes": c.c_void_p, "length": c.c_size_t, "lattice": c.POINTER(c.c_void_p)}),
    "pxm_mood_model_init": (None, {"model": c.POINTER(pxm_mood_model), "size": c.c_size_t}),
    "pxm_mix_init": (None, {"mix": c.POINTER(pxm_mix), "size": c.c_size_t}),
    "pxm_mix_preset": (c.c_int32, {"mix": c.POINTER(pxm_mix), "preset": c.c_uint32}),
    "pxm_mix_draw": (c.c_int32, {"mix": c.POINTER(pxm_mix), "seed": c.c_uint64, "count": c.c_size_t, "tuples": c.POINTER(pxm_tuple)}),
    "pxm_agents_create": (c.c_int32, {"host": c.POINTER(pxm_host), "lattice": c.c_void_p, "agents": c.POINTER(c.c_void_p)}),
    "pxm_agents_destroy": (None, {"agents": c.c_void_p}),
    "pxm_agents_count": (c.c_size_t, {"agents": c.c_void_p}),
    "pxm_agents_add": (c.c_int32, {"agents": c.c_void_p, "tuples": c.POINTER(pxm_tuple), "sites": c.POINTER(c.c_int32), "count": c.c_size_t, "ids": c.POINTER(c.c_uint64)}),
    "pxm_agents_scatter": (c.c_int32, {"agents": c.c_void_p, "mix": c.POINTER(pxm_mix), "count": c.c_size_t, "seed": c.c_uint64}),
    "pxm_agents_populate": (c.c_int32, {"agents": c.c_void_p, "mix": c.POINTER(pxm_mix), "density": c.c_double, "seed": c.c_uint64}),
    "pxm_agents_remove": (c.c_int32, {"agents": c.c_void_p, "ids": c.POINTER(c.c_uint64), "count": c.c_size_t}),
    "pxm_agents_place": (c.c_int32, {"agents": c.c_void_p, "ids": c.POINTER(c.c_uint64), "sites": c.POINTER(c.c_int32), "count": c.c_size_t}),
    "pxm_agents_change": (c.c_int32, {"agents": c.c_void_p, "ids": c.POINTER(c.c_uint64), "tuples": c.POINTER(pxm_tuple), "count": c.c_size_t}),
    "pxm_agents_find": (c.c_int32, {"agents": c.c_void_p, "ids": c.POINTER(c.c_uint64), "count": c.c_size_t, "tuples": c.POINTER(pxm_tuple), "sites": c.POINTER(c.c_int32)}),
    "pxm_agents_set_mood_model": (c.c_int32, {"agents": c.c_void_p, "model": c.POINTER(pxm_mood_model)}),
    "pxm_agents_get_mood_model": (c.c_int32, {"agents": c.c_void_p, "model": c.POINTER(pxm_mood_model)}),
    "pxm_agents_get_ids": (c.c_int32, {"agents": c.c_void_p, "ids": c.POINTER(c.c_uint64), "capacity": c.c_size_t}),
    "pxm_agents_get_tuples": (c.c_int32, {"agents": c.c_void_p, "tuples": c.POINTER(pxm_tuple), "capacity": c.c_size_t}),
    "pxm_agents_get_sites": (c.c_int32, {"agents": c.c_void_p, "sites": c.POINTER(c.c_int32), "capacity": c.c_size_t}),
    "pxm_agents_get_positions": (c.c_int32, {"agents": c.c_void_p, "positions": c.POINTER(pxm_point), "capacity": c.c_size_t}),
    "pxm_agents_get_grid": (c.c_int32, {"agents": c.c_void_p, "grid": c.POINTER(c.c_uint64), "capacity": c.c_size_t}),
    "pxm_agents_get_lattice": (c.c_int32, {"agents": c.c_void_p, "lattice": c.POINTER(c.c_void_p)}),
    "pxm_agents_to_bytes": (c.c_int32, {"agents": c.c_void_p, "bytes": c.c_void_p, "capacity": c.c_size_t, "length": c.POINTER(c.c_size_t)}),
    "pxm_agents_from_bytes": (c.c_int32, {"host": c.POINTER(pxm_host), "bytes": c.c_void_p, "length": c.c_size_t, "lattice": c.c_void_p, "agents": c.POINTER(c.c_void_p)}),
    "pxm_hall_create": (c.c_int32, {"host": c.POINTER(pxm_host), "hall": c.POINTER(c.c_void_p)}),
    "pxm_hall_preset": (c.c_int32, {"hall": c.c_void_p, "preset": c.c_uint32}),
    "pxm_hall_load": (c.c_int32, {"host": c.POINTER(pxm_host), "path": c.c_char_p, "hall": c.POINTER(c.c_void_p)}),
    "pxm_hall_from_text": (c.c_int32, {"host": c.POINTER(pxm_host), "text": c.c_char_p, "hall": c.POINTER(c.c_void_p)}),
    "pxm_hall_save": (c.c_int32, {"hall": c.c_void_p, "path": c.c_char_p}),
    "pxm_hall_destroy": (None, {"hall": c.c_void_p}),
    "pxm_hall_set_weights": (c.c_int32, {"hall": c.c_void_p, "environment": c.c_uint32, "tuple": c.POINTER(pxm_tuple), "other_masked": c.c_uint32, "weights": c.POINTER(c.c_double)}),
    "pxm_hall_fill": (c.c_int32, {"hall": c.c_void_p, "weights": c.POINTER(c.c_double)}),
    "pxm_hall_get_weights": (c.c_int32, {"hall": c.c_void_p, "environment": c.c_uint32, "tuple": c.POINTER(pxm_tuple), "other_masked": c.c_uint32, "weights": c.POINTER(c.c_double)}),
    "pxm_hall_set_bounds": (c.c_int32, {"hall": c.c_void_p, "bounds": c.POINTER(c.c_double)}),
    "pxm_hall_get_bounds": (c.c_int32, {"hall": c.c_void_p, "bounds": c.POINTER(c.c_double)}),
    "pxm_hall_set_mood_model": (c.c_int32, {"hall": c.c_void_p, "model": c.POINTER(pxm_mood_model)}),
    "pxm_hall_get_mood_model": (c.c_int32, {"hall": c.c_void_p, "model": c.POINTER(pxm_mood_model)}),
    "pxm_hall_draw": (c.c_int32, {"hall": c.c_void_p, "environment": c.c_uint32, "tuple": c.POINTER(pxm_tuple), "other_masked": c.c_uint32, "seed": c.c_uint64, "counter": c.c_uint64, "distance": c.POINTER(c.c_double)}),
    "pxm_hall_draw_many": (c.c_int32, {"hall": c.c_void_p, "environment": c.c_uint32, "tuples": c.POINTER(pxm_tuple), "others_masked": c.POINTER(c.c_uint8), "count": c.c_size_t, "seed": c.c_uint64, "counter": c.c_uint64, "distances": c.POINTER(c.c_double)}),
    "pxm_automaton_options_init": (None, {"options": c.POINTER(pxm_automaton_options), "size": c.c_size_t}),
    "pxm_automaton_info_init": (None, {"info": c.POINTER(pxm_automaton_info), "size": c.c_size_t}),
    "pxm_stop_init": (None, {"stop": c.POINTER(pxm_stop), "size": c.c_size_t}),
    "pxm_automaton_create": (c.c_int32, {"host": c.POINTER(pxm_host), "agents": c.c_void_p, "hall": c.c_void_p, "options": c.POINTER(pxm_automaton_options), "automaton": c.POINTER(c.c_void_p)}),
    "pxm_automaton_destroy": (None, {"automaton": c.c_void_p}),
    "pxm_automaton_step": (c.c_int32, {"automaton": c.c_void_p, "steps": c.c_uint64, "progress": c.POINTER(pxm_progress)}),
    "pxm_automaton_set_hall": (c.c_int32, {"automaton": c.c_void_p, "hall": c.c_void_p}),
    "pxm_automaton_get_info": (c.c_int32, {"automaton": c.c_void_p, "info": c.POINTER(pxm_automaton_info)}),
    "pxm_automaton_get_directions": (c.c_int32, {"automaton": c.c_void_p, "directions": c.POINTER(c.c_uint8), "capacity": c.c_size_t}),
    "pxm_automaton_get_outcomes": (c.c_int32, {"automaton": c.c_void_p, "outcomes": c.POINTER(c.c_uint8), "capacity": c.c_size_t}),
    "pxm_automaton_get_counts": (c.c_int32, {"automaton": c.c_void_p, "moves": c.POINTER(c.c_uint64), "stuck": c.POINTER(c.c_uint64), "conflicts": c.POINTER(c.c_uint64), "capacity": c.c_size_t}),
    "pxm_automaton_hash": (c.c_int32, {"automaton": c.c_void_p, "hash": c.POINTER(c.c_uint64)}),
    "pxm_figure_stop": (c.c_int32, {"host": c.POINTER(pxm_host), "hall": c.c_void_p, "options": c.POINTER(pxm_automaton_options), "mover": c.POINTER(pxm_tuple), "other_masked": c.c_uint32, "start_distance": c.c_double, "cell_size": c.c_double, "stop": c.POINTER(pxm_stop)}),
    "pxm_queue_lengths": (c.c_int32, {"hall": c.c_void_p, "options": c.POINTER(pxm_automaton_options), "mix": c.POINTER(pxm_mix), "people": c.c_size_t, "cell_size": c.c_double, "lengths": c.POINTER(c.c_double), "queue_count": c.c_size_t, "progress": c.POINTER(pxm_progress)}),
    "pxm_automaton_save": (c.c_int32, {"automaton": c.c_void_p, "path": c.c_char_p}),
    "pxm_automaton_to_bytes": (c.c_int32, {"automaton": c.c_void_p, "bytes": c.c_void_p, "capacity": c.c_size_t, "length": c.POINTER(c.c_size_t)}),
    "pxm_automaton_load": (c.c_int32, {"host": c.POINTER(pxm_host), "path": c.c_char_p, "agents": c.c_void_p, "automaton": c.POINTER(c.c_void_p)}),
    "pxm_automaton_from_bytes": (c.c_int32, {"host": c.POINTER(pxm_host), "bytes": c.c_void_p, "length": c.c_size_t, "agents": c.c_void_p, "automaton": c.POINTER(c.c_void_p)}),
    "pxm_automaton_get_agents": (c.c_int32, {"automaton": c.c_void_p, "agents": c.POINTER(c.c_void_p)}),
    "pxm_tracks_options_init": (None, {"options": c.POINTER(pxm_tracks_options), "size": c.c_size_t}),
    "pxm_tracks_info_init": (None, {"info": c.POINTER(pxm_tracks_info), "size": c.c_size_t}),
    "pxm_gauge_init": (None, {"gauge": c.POINTER(pxm_gauge), "size": c.c_size_t}),
    "pxm_reading_init": (None, {"reading": c.POINTER(pxm_reading), "size": c.c_size_t}),
    "pxm_camera_init": (None, {"camera": c.POINTER(pxm_camera), "size": c.c_size_t}),
    "pxm_tracks_create": (c.c_int32, {"host": c.POINTER(pxm_host), "samples": c.POINTER(pxm_sample), "count": c.c_size_t, "fps": c.c_double, "tracks": c.POINTER(c.c_void_p)}),
    "pxm_tracks_load": (c.c_int32, {"host": c.POINTER(pxm_host), "path": c.c_char_p, "options": c.POINTER(pxm_tracks_options), "homography": c.POINTER(c.c_double), "tracks": c.POINTER(c.c_void_p)}),
    "pxm_tracks_from_text": (c.c_int32, {"host": c.POINTER(pxm_host), "text": c.c_char_p, "options": c.POINTER(pxm_tracks_options), "homography": c.POINTER(c.c_double), "tracks": c.POINTER(c.c_void_p)}),
    "pxm_tracks_columns_read": (c.c_char_p, {"tracks": c.c_void_p}),
    "pxm_tracks_save": (c.c_int32, {"tracks": c.c_void_p, "path": c.c_char_p, "format": c.c_uint32}),
    "pxm_tracks_writer_create": (c.c_int32, {"host": c.POINTER(pxm_host), "path": c.c_char_p, "format": c.c_uint32, "writer": c.POINTER(c.c_void_p)}),
    "pxm_tracks_writer_append": (c.c_int32, {"writer": c.c_void_p, "tracks": c.c_void_p}),
    "pxm_tracks_writer_finish": (c.c_int32, {"writer": c.c_void_p}),
    "pxm_tracks_writer_destroy": (None, {"writer": c.c_void_p}),
    "pxm_tracks_destroy": (None, {"tracks": c.c_void_p}),
    "pxm_tracks_warnings": (c.c_char_p, {"tracks": c.c_void_p}),
    "pxm_tracks_set_groups": (c.c_int32, {"tracks": c.c_void_p, "ids": c.POINTER(c.c_int64), "groups": c.POINTER(c.c_int64), "count": c.c_size_t}),
    "pxm_tracks_load_groups": (c.c_int32, {"tracks": c.c_void_p, "path": c.c_char_p}),
    "pxm_tracks_set_column": (c.c_int32, {"tracks": c.c_void_p, "name": c.c_char_p, "values": c.POINTER(c.c_double), "count": c.c_size_t, "labels": c.POINTER(c.c_char_p), "label_count": c.c_size_t}),
    "pxm_tracks_remove_column": (c.c_int32, {"tracks": c.c_void_p, "name": c.c_char_p}),
    "pxm_tracks_get_column": (c.c_int32, {"tracks": c.c_void_p, "column": c.c_uint32, "values": c.POINTER(c.c_double), "capacity": c.c_size_t}),
    "pxm_tracks_find_column": (c.c_uint32, {"tracks": c.c_void_p, "name": c.c_char_p}),
    "pxm_tracks_column_name": (c.c_char_p, {"tracks": c.c_void_p, "column": c.c_uint32}),
    "pxm_tracks_column_label": (c.c_char_p, {"tracks": c.c_void_p, "column": c.c_uint32, "label": c.c_uint32}),
    "pxm_tracks_person_name": (c.c_char_p, {"tracks": c.c_void_p, "person": c.c_uint32}),
    "pxm_tracks_get_info": (c.c_int32, {"tracks": c.c_void_p, "info": c.POINTER(pxm_tracks_info)}),
    "pxm_tracks_get_samples": (c.c_int32, {"tracks": c.c_void_p, "samples": c.POINTER(pxm_sample), "capacity": c.c_size_t}),
    "pxm_tracks_get_people": (c.c_int32, {"tracks": c.c_void_p, "people": c.POINTER(pxm_person), "capacity": c.c_size_t}),
    "pxm_tracks_get_frames": (c.c_int32, {"tracks": c.c_void_p, "frames": c.POINTER(c.c_int64), "capacity": c.c_size_t}),
    "pxm_tracks_get_velocities": (c.c_int32, {"tracks": c.c_void_p, "frames": c.c_uint32, "velocities": c.POINTER(pxm_point), "capacity": c.c_size_t}),
    "pxm_tracks_get_crossings": (c.c_int32, {"tracks": c.c_void_p, "line": c.POINTER(pxm_point), "seconds": c.POINTER(c.c_double), "capacity": c.c_size_t}),
    "pxm_tracks_get_crossings_on": (c.c_int32, {"tracks": c.c_void_p, "floor": c.c_double, "line": c.POINTER(pxm_point), "seconds": c.POINTER(c.c_double), "capacity": c.c_size_t}),
    "pxm_tracks_measure": (c.c_int32, {"tracks": c.c_void_p, "gauge": c.POINTER(pxm_gauge), "area": c.c_void_p, "reading": c.POINTER(pxm_reading)}),
    "pxm_tracks_average": (c.c_int32, {"tracks": c.c_void_p, "values": c.POINTER(c.c_double), "count": c.c_size_t, "grouping": c.c_uint32, "grid": c.c_void_p, "means": c.POINTER(c.c_double), "counts": c.POINTER(c.c_uint32), "capacity": c.c_size_t}),
    "pxm_tracks_time_pairs": (c.c_int32, {"tracks": c.c_void_p, "bounds": c.POINTER(c.c_double), "bound_count": c.c_size_t, "pairs": c.POINTER(c.c_uint32), "seconds": c.POINTER(c.c_double), "capacity": c.c_size_t, "pair_count": c.POINTER(c.c_size_t), "progress": c.POINTER(pxm_progress)}),
    "pxm_homography_fit": (c.c_int32, {"image": c.POINTER(pxm_point), "ground": c.POINTER(pxm_point), "count": c.c_size_t, "homography": c.POINTER(c.c_double), "residuals": c.POINTER(c.c_double)}),
    "pxm_homography_load": (c.c_int32, {"host": c.POINTER(pxm_host), "path": c.c_char_p, "homography": c.POINTER(c.c_double), "residuals": c.POINTER(c.c_double), "capacity": c.c_size_t, "count": c.POINTER(c.c_size_t)}),
    "pxm_homography_apply": (c.c_int32, {"homography": c.POINTER(c.c_double), "inverse": c.c_uint32, "points": c.POINTER(pxm_point), "count": c.c_size_t, "mapped": c.POINTER(pxm_point)}),
    "pxm_camera_to_ground": (c.c_int32, {"camera": c.POINTER(pxm_camera), "pixels": c.POINTER(pxm_point), "count": c.c_size_t, "height": c.c_double, "ground": c.POINTER(pxm_point)}),
    "pxm_camera_triangulate": (c.c_int32, {"first": c.POINTER(pxm_camera), "first_pixels": c.POINTER(pxm_point), "second": c.POINTER(pxm_camera), "second_pixels": c.POINTER(pxm_point), "count": c.c_size_t, "xyz": c.POINTER(c.c_double), "gaps": c.POINTER(c.c_double)}),
    "pxm_comfort_options_init": (None, {"options": c.POINTER(pxm_comfort_options), "size": c.c_size_t}),
    "pxm_comfort_create": (c.c_int32, {"host": c.POINTER(pxm_host), "walls": c.c_void_p, "options": c.POINTER(pxm_comfort_options), "comfort": c.POINTER(c.c_void_p)}),
    "pxm_comfort_destroy": (None, {"comfort": c.c_void_p}),
    "pxm_comfort_set_plan": (c.c_int32, {"comfort": c.c_void_p, "floor": c.c_double, "plan": c.c_void_p}),
    "pxm_comfort_set_spaces": (c.c_int32, {"comfort": c.c_void_p, "spaces": c.c_uint32, "points": c.POINTER(pxm_point), "point_count": c.c_size_t, "cells": c.POINTER(pxm_cell), "cell_count": c.c_size_t}),
    "pxm_comfort_get_spaces": (c.c_int32, {"comfort": c.c_void_p, "spaces": c.c_uint32, "points": c.POINTER(pxm_point), "point_count": c.POINTER(c.c_size_t), "cells": c.POINTER(pxm_cell), "cell_count": c.POINTER(c.c_size_t)}),
    "pxm_comfort_measure": (c.c_int32, {"comfort": c.c_void_p, "subjects": c.POINTER(pxm_subject), "count": c.c_size_t, "personal": c.POINTER(c.c_double), "communication": c.POINTER(c.c_double)}),
    "pxm_comfort_outline": (c.c_int32, {"comfort": c.c_void_p, "subjects": c.POINTER(pxm_subject), "count": c.c_size_t, "subject": c.c_size_t, "points": c.POINTER(pxm_point), "point_count": c.POINTER(c.c_size_t), "cells": c.POINTER(pxm_cell), "cell_count": c.POINTER(c.c_size_t)}),
    "pxm_comfort_assess": (c.c_int32, {"comfort": c.c_void_p, "tracks": c.c_void_p, "spaces": c.POINTER(c.c_uint32), "scales": c.POINTER(c.c_double), "personal": c.POINTER(c.c_double), "communication": c.POINTER(c.c_double), "capacity": c.c_size_t, "progress": c.POINTER(pxm_progress)}),
    "pxm_crowd_options_init": (None, {"options": c.POINTER(pxm_crowd_options), "size": c.c_size_t}),
    "pxm_crowd_options_preset": (c.c_int32, {"options": c.POINTER(pxm_crowd_options), "preset": c.c_uint32}),
    "pxm_source_init": (None, {"source": c.POINTER(pxm_source), "size": c.c_size_t}),
    "pxm_walker_options_init": (None, {"options": c.POINTER(pxm_walker_options), "size": c.c_size_t}),
    "pxm_crowd_info_init": (None, {"info": c.POINTER(pxm_crowd_info), "size": c.c_size_t}),
    "pxm_crowd_create": (c.c_int32, {"host": c.POINTER(pxm_host), "plan": c.c_void_p, "hall": c.c_void_p, "comfort": c.c_void_p, "options": c.POINTER(pxm_crowd_options), "crowd": c.POINTER(c.c_void_p)}),
    "pxm_crowd_destroy": (None, {"crowd": c.c_void_p}),
    "pxm_crowd_add_place": (c.c_int32, {"crowd": c.c_void_p, "points": c.POINTER(pxm_point), "count": c.c_size_t, "radius": c.c_double, "place": c.POINTER(c.c_uint32)}),
    "pxm_crowd_add_route": (c.c_int32, {"crowd": c.c_void_p, "legs": c.POINTER(pxm_leg), "count": c.c_size_t, "route": c.POINTER(c.c_uint32)}),
    "pxm_crowd_add_door": (c.c_int32, {"crowd": c.c_void_p, "line": c.POINTER(pxm_point), "door": c.POINTER(c.c_uint32)}),
    "pxm_crowd_set_door": (c.c_int32, {"crowd": c.c_void_p, "door": c.c_uint32, "is_open": c.c_uint32, "seconds": c.c_double}),
    "pxm_crowd_add_source": (c.c_int32, {"crowd": c.c_void_p, "source": c.POINTER(pxm_source), "mix": c.POINTER(pxm_mix), "timetable": c.POINTER(pxm_arrival), "count": c.c_size_t, "number": c.POINTER(c.c_uint32)}),
    "pxm_crowd_stop_source": (c.c_int32, {"crowd": c.c_void_p, "source": c.c_uint32}),
    "pxm_crowd_add": (c.c_int32, {"crowd": c.c_void_p, "walkers": c.POINTER(pxm_walker), "count": c.c_size_t, "ids": c.POINTER(c.c_uint64)}),
    "pxm_crowd_add_with_options": (c.c_int32, {"crowd": c.c_void_p, "walkers": c.POINTER(pxm_walker), "count": c.c_size_t, "options": c.POINTER(pxm_walker_options), "options_size": c.c_size_t, "ids": c.POINTER(c.c_uint64)}),
    "pxm_crowd_remove": (c.c_int32, {"crowd": c.c_void_p, "ids": c.POINTER(c.c_uint64), "count": c.c_size_t}),
    "pxm_crowd_redirect": (c.c_int32, {"crowd": c.c_void_p, "ids": c.POINTER(c.c_uint64), "count": c.c_size_t, "route": c.c_uint32}),
    "pxm_crowd_steer": (c.c_int32, {"crowd": c.c_void_p, "ids": c.POINTER(c.c_uint64), "velocities": c.POINTER(pxm_point), "count": c.c_size_t}),
    "pxm_crowd_place": (c.c_int32, {"crowd": c.c_void_p, "ids": c.POINTER(c.c_uint64), "positions": c.POINTER(pxm_point), "count": c.c_size_t}),
    "pxm_crowd_change": (c.c_int32, {"crowd": c.c_void_p, "ids": c.POINTER(c.c_uint64), "tuples": c.POINTER(pxm_tuple), "count": c.c_size_t}),
    "pxm_crowd_set_firmness": (c.c_int32, {"crowd": c.c_void_p, "ids": c.POINTER(c.c_uint64), "firmness": c.POINTER(c.c_double), "count": c.c_size_t}),
    "pxm_crowd_set_speed": (c.c_int32, {"crowd": c.c_void_p, "ids": c.POINTER(c.c_uint64), "speeds": c.POINTER(c.c_double), "count": c.c_size_t}),
    "pxm_crowd_set_distance": (c.c_int32, {"crowd": c.c_void_p, "ids": c.POINTER(c.c_uint64), "distances": c.POINTER(c.c_double), "count": c.c_size_t}),
    "pxm_crowd_set_radius": (c.c_int32, {"crowd": c.c_void_p, "ids": c.POINTER(c.c_uint64), "radii": c.POINTER(c.c_double), "count": c.c_size_t}),
    "pxm_crowd_step": (c.c_int32, {"crowd": c.c_void_p, "steps": c.c_uint64, "progress": c.POINTER(pxm_progress)}),
    "pxm_crowd_run": (c.c_int32, {"crowd": c.c_void_p, "until_seconds": c.c_double, "progress": c.POINTER(pxm_progress)}),
    "pxm_crowd_get_info": (c.c_int32, {"crowd": c.c_void_p, "info": c.POINTER(pxm_crowd_info)}),
    "pxm_crowd_get_options": (c.c_int32, {"crowd": c.c_void_p, "options": c.POINTER(pxm_crowd_options)}),
    "pxm_crowd_get_doors": (c.c_int32, {"crowd": c.c_void_p, "is_open": c.POINTER(c.c_uint8), "capacity": c.c_size_t}),
    "pxm_crowd_get_plan": (c.c_int32, {"crowd": c.c_void_p, "plan": c.POINTER(c.c_void_p)}),
    "pxm_crowd_count": (c.c_size_t, {"crowd": c.c_void_p}),
    "pxm_crowd_get_positions": (c.c_int32, {"crowd": c.c_void_p, "positions": c.POINTER(pxm_point), "capacity": c.c_size_t}),
    "pxm_crowd_get_states": (c.c_int32, {"crowd": c.c_void_p, "states": c.POINTER(pxm_walker_state), "capacity": c.c_size_t}),
    "pxm_crowd_get_walker_options": (c.c_int32, {"crowd": c.c_void_p, "options": c.POINTER(pxm_walker_options), "options_size": c.c_size_t, "capacity": c.c_size_t}),
    "pxm_crowd_get_comfort": (c.c_int32, {"crowd": c.c_void_p, "personal": c.POINTER(c.c_double), "communication": c.POINTER(c.c_double), "capacity": c.c_size_t}),
    "pxm_crowd_get_journeys": (c.c_int32, {"crowd": c.c_void_p, "journeys": c.POINTER(pxm_journey), "capacity": c.c_size_t}),
    "pxm_crowd_get_tracks": (c.c_int32, {"crowd": c.c_void_p, "tracks": c.POINTER(c.c_void_p)}),
    "pxm_crowd_clear_records": (c.c_int32, {"crowd": c.c_void_p}),
    "pxm_crowd_hash": (c.c_int32, {"crowd": c.c_void_p, "hash": c.POINTER(c.c_uint64)}),
    "pxm_crowd_replay": (c.c_int32, {"host": c.POINTER(pxm_host), "plan": c.c_void_p, "recorded": c.c_void_p, "options": c.POINTER(pxm_crowd_options), "progress": c.POINTER(pxm_progress), "simulated": c.POINTER(c.c_void_p)}),
    "pxm_crowd_save": (c.c_int32, {"crowd": c.c_void_p, "path": c.c_char_p}),
    "pxm_crowd_to_bytes": (c.c_int32, {"crowd": c.c_void_p, "bytes": c.c_void_p, "capacity": c.c_size_t, "length": c.POINTER(c.c_size_t)}),
    "pxm_crowd_load": (c.c_int32, {"host": c.POINTER(pxm_host), "path": c.c_char_p, "crowd": c.POINTER(c.c_void_p)}),
    "pxm_crowd_from_bytes": (c.c_int32, {"host": c.POINTER(pxm_host), "bytes": c.c_void_p, "length": c.c_size_t, "crowd": c.POINTER(c.c_void_p)}),
    "pxm_stairs_init": (None, {"stairs": c.POINTER(pxm_stairs), "size": c.c_size_t}),
    "pxm_lift_init": (None, {"lift": c.POINTER(pxm_lift), "size": c.c_size_t}),
    "pxm_zone_init": (None, {"zone": c.POINTER(pxm_zone), "size": c.c_size_t}),
    "pxm_floor_info_init": (None, {"info": c.POINTER(pxm_floor_info), "size": c.c_size_t}),
    "pxm_crowd_set_base_floor": (c.c_int32, {"crowd": c.c_void_p, "name": c.c_char_p, "elevation": c.c_double}),
    "pxm_crowd_add_floor": (c.c_int32, {"crowd": c.c_void_p, "name": c.c_char_p, "elevation": c.c_double, "plan": c.c_void_p, "floor": c.POINTER(c.c_uint32)}),
    "pxm_crowd_add_stairs": (c.c_int32, {"crowd": c.c_void_p, "name": c.c_char_p, "stairs": c.POINTER(pxm_stairs), "floor": c.POINTER(c.c_uint32)}),
    "pxm_crowd_add_lift": (c.c_int32, {"crowd": c.c_void_p, "name": c.c_char_p, "lift": c.POINTER(pxm_lift), "floors": c.POINTER(c.c_uint32), "count": c.c_size_t, "floor": c.POINTER(c.c_uint32)}),
    "pxm_crowd_add_zone": (c.c_int32, {"crowd": c.c_void_p, "area": c.c_void_p, "zone": c.POINTER(pxm_zone)}),
    "pxm_crowd_add_place_on": (c.c_int32, {"crowd": c.c_void_p, "floor": c.c_uint32, "points": c.POINTER(pxm_point), "count": c.c_size_t, "radius": c.c_double, "place": c.POINTER(c.c_uint32)}),
    "pxm_crowd_add_door_on": (c.c_int32, {"crowd": c.c_void_p, "floor": c.c_uint32, "line": c.POINTER(pxm_point), "door": c.POINTER(c.c_uint32)}),
    "pxm_crowd_place_on": (c.c_int32, {"crowd": c.c_void_p, "ids": c.POINTER(c.c_uint64), "floors": c.POINTER(c.c_uint32), "positions": c.POINTER(pxm_point), "count": c.c_size_t}),
    "pxm_crowd_get_walker_floors": (c.c_int32, {"crowd": c.c_void_p, "floors": c.POINTER(c.c_uint32), "elevations": c.POINTER(c.c_double), "capacity": c.c_size_t}),
    "pxm_crowd_floor_count": (c.c_size_t, {"crowd": c.c_void_p}),
    "pxm_crowd_get_floor": (c.c_int32, {"crowd": c.c_void_p, "floor": c.c_uint32, "info": c.POINTER(pxm_floor_info), "plan": c.POINTER(c.c_void_p)}),
    "pxm_calibration_options_init": (None, {"options": c.POINTER(pxm_calibration_options), "size": c.c_size_t}),
    "pxm_calibration_info_init": (None, {"info": c.POINTER(pxm_calibration_info), "size": c.c_size_t}),
    "pxm_mood_fit_init": (None, {"fit": c.POINTER(pxm_mood_fit), "size": c.c_size_t}),
    "pxm_weights_fit_init": (None, {"fit": c.POINTER(pxm_weights_fit), "size": c.c_size_t}),
    "pxm_calibration_create": (c.c_int32, {"host": c.POINTER(pxm_host), "rows": c.POINTER(pxm_survey_row), "count": c.c_size_t, "options": c.POINTER(pxm_calibration_options), "progress": c.POINTER(pxm_progress), "calibration": c.POINTER(c.c_void_p)}),
    "pxm_calibration_load": (c.c_int32, {"host": c.POINTER(pxm_host), "path": c.c_char_p, "options": c.POINTER(pxm_calibration_options), "progress": c.POINTER(pxm_progress), "calibration": c.POINTER(c.c_void_p)}),
    "pxm_calibration_from_text": (c.c_int32, {"host": c.POINTER(pxm_host), "text": c.c_char_p, "options": c.POINTER(pxm_calibration_options), "progress": c.POINTER(pxm_progress), "calibration": c.POINTER(c.c_void_p)}),
    "pxm_calibration_save": (c.c_int32, {"calibration": c.c_void_p, "path": c.c_char_p}),
    "pxm_calibration_destroy": (None, {"calibration": c.c_void_p}),
    "pxm_calibration_get_hall": (c.c_int32, {"calibration": c.c_void_p, "hall": c.POINTER(c.c_void_p)}),
    "pxm_calibration_get_info": (c.c_int32, {"calibration": c.c_void_p, "info": c.POINTER(pxm_calibration_info)}),
    "pxm_calibration_get_rows": (c.c_int32, {"calibration": c.c_void_p, "rows": c.POINTER(pxm_survey_row), "capacity": c.c_size_t}),
    "pxm_calibration_get_mood": (c.c_int32, {"calibration": c.c_void_p, "gender": c.c_uint32, "fit": c.POINTER(pxm_mood_fit)}),
    "pxm_calibration_get_weights": (c.c_int32, {"calibration": c.c_void_p, "environment": c.c_uint32, "tuple": c.POINTER(pxm_tuple), "other_masked": c.c_uint32, "fit": c.POINTER(pxm_weights_fit)}),
    "pxm_crowd_get_events": (c.c_int32, {"crowd": c.c_void_p, "events": c.POINTER(pxm_event), "count": c.POINTER(c.c_size_t)}),
    "pxm_meter_options_init": (None, {"options": c.POINTER(pxm_meter_options), "size": c.c_size_t}),
    "pxm_meter_info_init": (None, {"info": c.POINTER(pxm_meter_info), "size": c.c_size_t}),
    "pxm_line_reading_init": (None, {"reading": c.POINTER(pxm_line_reading), "size": c.c_size_t}),
    "pxm_area_reading_init": (None, {"reading": c.POINTER(pxm_area_reading), "size": c.c_size_t}),
    "pxm_meter_create": (c.c_int32, {"host": c.POINTER(pxm_host), "options": c.POINTER(pxm_meter_options), "meter": c.POINTER(c.c_void_p)}),
    "pxm_meter_destroy": (None, {"meter": c.c_void_p}),
    "pxm_meter_add_plan": (c.c_int32, {"meter": c.c_void_p, "floor": c.c_double, "plan": c.c_void_p}),
    "pxm_meter_add_line": (c.c_int32, {"meter": c.c_void_p, "floor": c.c_double, "line": c.POINTER(pxm_point), "number": c.POINTER(c.c_uint32)}),
    "pxm_meter_add_area": (c.c_int32, {"meter": c.c_void_p, "floor": c.c_double, "area": c.c_void_p, "scale": c.c_uint32, "number": c.POINTER(c.c_uint32)}),
    "pxm_meter_observe": (c.c_int32, {"meter": c.c_void_p, "seconds": c.c_double, "duration": c.c_double, "people": c.POINTER(pxm_sighting), "count": c.c_size_t, "exposures": c.POINTER(pxm_exposure)}),
    "pxm_meter_observe_tracks": (c.c_int32, {"meter": c.c_void_p, "tracks": c.c_void_p, "exposures": c.POINTER(pxm_exposure), "capacity": c.c_size_t, "progress": c.POINTER(pxm_progress)}),
    "pxm_crowd_run_with_meter": (c.c_int32, {"crowd": c.c_void_p, "until_seconds": c.c_double, "meter": c.c_void_p, "progress": c.POINTER(pxm_progress)}),
    "pxm_meter_get_info": (c.c_int32, {"meter": c.c_void_p, "info": c.POINTER(pxm_meter_info)}),
    "pxm_meter_get_people": (c.c_int32, {"meter": c.c_void_p, "people": c.POINTER(pxm_person_reading), "capacity": c.c_size_t}),
    "pxm_meter_get_line": (c.c_int32, {"meter": c.c_void_p, "number": c.c_uint32, "reading": c.POINTER(pxm_line_reading)}),
    "pxm_meter_get_area": (c.c_int32, {"meter": c.c_void_p, "number": c.c_uint32, "reading": c.POINTER(pxm_area_reading)}),
    "pxm_crowd_add_name": (c.c_int32, {"crowd": c.c_void_p, "kind": c.c_uint32, "number": c.c_uint64, "name": c.c_char_p}),
    "pxm_crowd_find": (c.c_int32, {"crowd": c.c_void_p, "kind": c.c_uint32, "name": c.c_char_p, "number": c.POINTER(c.c_uint64)}),
    "pxm_crowd_find_state": (c.c_int32, {"crowd": c.c_void_p, "type": c.c_int32, "name": c.c_char_p, "state": c.POINTER(c.c_int32)}),
    "pxm_crowd_name": (c.c_char_p, {"crowd": c.c_void_p, "kind": c.c_uint32, "number": c.c_uint64}),
    "pxm_crowd_add_obstacle": (c.c_int32, {"crowd": c.c_void_p, "floor": c.c_uint32, "points": c.POINTER(pxm_point), "count": c.c_size_t, "obstacle": c.POINTER(c.c_uint32)}),
    "pxm_crowd_move_obstacle": (c.c_int32, {"crowd": c.c_void_p, "obstacle": c.c_uint32, "points": c.POINTER(pxm_point), "count": c.c_size_t}),
    "pxm_crowd_remove_obstacle": (c.c_int32, {"crowd": c.c_void_p, "obstacle": c.c_uint32}),
    "pxm_crowd_move_door": (c.c_int32, {"crowd": c.c_void_p, "door": c.c_uint32, "line": c.POINTER(pxm_point)}),
    "pxm_crowd_remove_door": (c.c_int32, {"crowd": c.c_void_p, "door": c.c_uint32}),
    "pxm_leg_options_init": (None, {"options": c.POINTER(pxm_leg_options), "size": c.c_size_t}),
    "pxm_service_init": (None, {"service": c.POINTER(pxm_service), "size": c.c_size_t}),
    "pxm_service_info_init": (None, {"info": c.POINTER(pxm_service_info), "size": c.c_size_t}),
    "pxm_vehicle_init": (None, {"vehicle": c.POINTER(pxm_vehicle), "size": c.c_size_t}),
    "pxm_vehicle_info_init": (None, {"info": c.POINTER(pxm_vehicle_info), "size": c.c_size_t}),
    "pxm_crowd_add_route_with_options": (c.c_int32, {"crowd": c.c_void_p, "legs": c.POINTER(pxm_leg), "count": c.c_size_t, "options": c.POINTER(pxm_leg_options), "options_size": c.c_size_t, "route": c.POINTER(c.c_uint32)}),
    "pxm_crowd_set_place_capacity": (c.c_int32, {"crowd": c.c_void_p, "place": c.c_uint32, "capacity": c.c_uint32}),
    "pxm_crowd_add_service": (c.c_int32, {"crowd": c.c_void_p, "service": c.POINTER(pxm_service), "desks": c.POINTER(pxm_point), "desk_count": c.c_size_t, "line": c.POINTER(pxm_point), "line_count": c.c_size_t, "place": c.POINTER(c.c_uint32)}),
    "pxm_crowd_add_gates": (c.c_int32, {"crowd": c.c_void_p, "service": c.POINTER(pxm_service), "ends": c.POINTER(pxm_point), "gate_count": c.c_size_t, "place": c.POINTER(c.c_uint32)}),
    "pxm_crowd_get_service": (c.c_int32, {"crowd": c.c_void_p, "place": c.c_uint32, "info": c.POINTER(pxm_service_info)}),
    "pxm_crowd_add_vehicle": (c.c_int32, {"crowd": c.c_void_p, "vehicle": c.POINTER(pxm_vehicle), "ends": c.POINTER(pxm_point), "door_count": c.c_size_t, "calls": c.POINTER(pxm_arrival), "call_count": c.c_size_t, "place": c.POINTER(c.c_uint32)}),
    "pxm_crowd_get_vehicle": (c.c_int32, {"crowd": c.c_void_p, "place": c.c_uint32, "info": c.POINTER(pxm_vehicle_info)}),
    "pxm_crowd_find_neighbours": (c.c_int32, {"crowd": c.c_void_p, "floor": c.c_uint32, "point": pxm_point, "distance": c.c_double, "ids": c.POINTER(c.c_uint64), "distances": c.POINTER(c.c_double), "count": c.POINTER(c.c_size_t)}),
    "pxm_crowd_cast_rays": (c.c_int32, {"crowd": c.c_void_p, "floor": c.c_uint32, "rays": c.POINTER(pxm_point), "count": c.c_size_t, "hits": c.POINTER(pxm_hit)}),
    "pxm_crowd_get_comfort_costs": (c.c_int32, {"crowd": c.c_void_p, "floor": c.c_uint32, "spots": c.POINTER(pxm_point), "count": c.c_size_t, "without": c.c_uint64, "costs": c.POINTER(c.c_double)}),
    "pxm_crowd_get_place": (c.c_int32, {"crowd": c.c_void_p, "place": c.c_uint32, "floor": c.POINTER(c.c_uint32), "points": c.POINTER(pxm_point), "count": c.POINTER(c.c_size_t), "radius": c.POINTER(c.c_double)}),
    "pxm_crowd_get_route": (c.c_int32, {"crowd": c.c_void_p, "route": c.c_uint32, "legs": c.POINTER(pxm_leg), "count": c.POINTER(c.c_size_t), "options": c.POINTER(pxm_leg_options), "options_size": c.c_size_t}),
    "pxm_crowd_get_source": (c.c_int32, {"crowd": c.c_void_p, "number": c.c_uint32, "source": c.POINTER(pxm_source), "mix": c.POINTER(pxm_mix), "timetable": c.POINTER(pxm_arrival), "count": c.POINTER(c.c_size_t)}),
    "pxm_crowd_get_door": (c.c_int32, {"crowd": c.c_void_p, "door": c.c_uint32, "floor": c.POINTER(c.c_uint32), "line": c.POINTER(pxm_point)}),
    "pxm_crowd_get_obstacles": (c.c_int32, {"crowd": c.c_void_p, "obstacles": c.POINTER(c.c_uint32), "count": c.POINTER(c.c_size_t)}),
    "pxm_crowd_get_obstacle": (c.c_int32, {"crowd": c.c_void_p, "obstacle": c.c_uint32, "floor": c.POINTER(c.c_uint32), "points": c.POINTER(pxm_point), "count": c.POINTER(c.c_size_t)}),
    "pxm_sca_options_init": (None, {"options": c.POINTER(pxm_sca_options), "size": c.c_size_t}),
    "pxm_sca_info_init": (None, {"info": c.POINTER(pxm_sca_info), "size": c.c_size_t}),
    "pxm_field_init": (None, {"field": c.POINTER(pxm_field), "size": c.c_size_t}),
    "pxm_perception_init": (None, {"perception": c.POINTER(pxm_perception), "size": c.c_size_t}),
    "pxm_emit_init": (None, {"rule": c.POINTER(pxm_emit), "size": c.c_size_t}),
    "pxm_trigger_init": (None, {"rule": c.POINTER(pxm_trigger), "size": c.c_size_t}),
    "pxm_transport_init": (None, {"rule": c.POINTER(pxm_transport), "size": c.c_size_t}),
    "pxm_reaction_init": (None, {"rule": c.POINTER(pxm_reaction), "size": c.c_size_t}),
    "pxm_sca_create": (c.c_int32, {"host": c.POINTER(pxm_host), "agents": c.c_void_p, "options": c.POINTER(pxm_sca_options), "sca": c.POINTER(c.c_void_p)}),
    "pxm_sca_destroy": (None, {"sca": c.c_void_p}),
    "pxm_sca_add_type": (c.c_int32, {"sca": c.c_void_p, "state_count": c.c_int32, "type": c.POINTER(c.c_int32)}),
    "pxm_sca_name_state": (c.c_int32, {"sca": c.c_void_p, "type": c.c_int32, "state": c.c_int32, "name": c.c_char_p}),
    "pxm_sca_state_name": (c.c_char_p, {"sca": c.c_void_p, "type": c.c_int32, "state": c.c_int32}),
    "pxm_sca_add_field": (c.c_int32, {"sca": c.c_void_p, "field": c.POINTER(pxm_field), "number": c.POINTER(c.c_int32)}),
    "pxm_sca_set_callback": (c.c_int32, {"sca": c.c_void_p, "number": c.c_int32, "callback": pxm_sca_fn, "user": c.c_void_p}),
    "pxm_sca_set_perception": (c.c_int32, {"sca": c.c_void_p, "type": c.c_int32, "state": c.c_int32, "field": c.c_int32, "perception": c.POINTER(pxm_perception)}),
    "pxm_sca_add_emit": (c.c_int32, {"sca": c.c_void_p, "rule": c.POINTER(pxm_emit)}),
    "pxm_sca_add_trigger": (c.c_int32, {"sca": c.c_void_p, "rule": c.POINTER(pxm_trigger)}),
    "pxm_sca_add_transport": (c.c_int32, {"sca": c.c_void_p, "rule": c.POINTER(pxm_transport)}),
    "pxm_sca_add_reaction": (c.c_int32, {"sca": c.c_void_p, "rule": c.POINTER(pxm_reaction)}),
    "pxm_sca_add_source": (c.c_int32, {"sca": c.c_void_p, "field": c.c_int32, "site": c.c_int32, "intensity": c.c_double, "payload": c.c_int32, "source": c.POINTER(c.c_uint64)}),
    "pxm_sca_remove_source": (c.c_int32, {"sca": c.c_void_p, "source": c.c_uint64}),
    "pxm_sca_set_states": (c.c_int32, {"sca": c.c_void_p, "ids": c.POINTER(c.c_uint64), "types": c.POINTER(c.c_int32), "states": c.POINTER(c.c_int32), "count": c.c_size_t}),
    "pxm_sca_get_states": (c.c_int32, {"sca": c.c_void_p, "types": c.POINTER(c.c_int32), "states": c.POINTER(c.c_int32), "capacity": c.c_size_t}),
    "pxm_sca_set_strengths": (c.c_int32, {"sca": c.c_void_p, "field": c.c_int32, "ids": c.POINTER(c.c_uint64), "strengths": c.POINTER(c.c_double), "count": c.c_size_t}),
    "pxm_sca_override_perception": (c.c_int32, {"sca": c.c_void_p, "state": c.c_int32, "field": c.c_int32, "ids": c.POINTER(c.c_uint64), "perceptions": c.POINTER(pxm_perception), "count": c.c_size_t}),
    "pxm_sca_listen": (c.c_int32, {"sca": c.c_void_p, "field": c.c_int32, "listening": c.c_uint32, "ids": c.POINTER(c.c_uint64), "count": c.c_size_t, "sources": c.POINTER(c.c_uint64), "each": c.c_size_t}),
    "pxm_sca_get_listened": (c.c_int32, {"sca": c.c_void_p, "field": c.c_int32, "id": c.c_uint64, "sources": c.POINTER(c.c_uint64), "capacity": c.c_size_t, "count": c.POINTER(c.c_size_t)}),
    "pxm_sca_read_field": (c.c_int32, {"sca": c.c_void_p, "field": c.c_int32, "source": c.c_uint64, "sites": c.POINTER(c.c_int32), "count": c.c_size_t, "values": c.POINTER(pxm_field_value)}),
    "pxm_sca_step": (c.c_int32, {"sca": c.c_void_p, "steps": c.c_uint64, "progress": c.POINTER(pxm_progress)}),
    "pxm_sca_get_info": (c.c_int32, {"sca": c.c_void_p, "info": c.POINTER(pxm_sca_info)}),
    "pxm_sca_hash": (c.c_int32, {"sca": c.c_void_p, "hash": c.POINTER(c.c_uint64)}),
    "pxm_sca_save": (c.c_int32, {"sca": c.c_void_p, "path": c.c_char_p}),
    "pxm_sca_to_bytes": (c.c_int32, {"sca": c.c_void_p, "bytes": c.c_void_p, "capacity": c.c_size_t, "length": c.POINTER(c.c_size_t)}),
    "pxm_sca_load": (c.c_int32, {"host": c.POINTER(pxm_host), "path": c.c_char_p, "agents": c.c_void_p, "sca": c.POINTER(c.c_void_p)}),
    "pxm_sca_from_bytes": (c.c_int32, {"host": c.POINTER(pxm_host), "bytes": c.c_void_p, "length": c.c_size_t, "agents": c.c_void_p, "sca": c.POINTER(c.c_void_p)}),
    "pxm_sca_get_agents": (c.c_int32, {"sca": c.c_void_p, "agents": c.POINTER(c.c_void_p)}),
    "pxm_field_source_init": (None, {"source": c.POINTER(pxm_field_source), "size": c.c_size_t}),
    "pxm_state_info_init": (None, {"info": c.POINTER(pxm_state_info), "size": c.c_size_t}),
    "pxm_crowd_get_rules": (c.c_int32, {"crowd": c.c_void_p, "rules": c.POINTER(c.c_void_p)}),
    "pxm_crowd_add_field_source": (c.c_int32, {"crowd": c.c_void_p, "source": c.POINTER(pxm_field_source), "id": c.POINTER(c.c_uint64)}),
    "pxm_crowd_let_source_listen": (c.c_int32, {"crowd": c.c_void_p, "source": c.c_uint32, "field": c.c_int32, "listening": c.c_uint32, "listed": c.POINTER(c.c_uint64), "count": c.c_size_t}),
    "pxm_crowd_read_field": (c.c_int32, {"crowd": c.c_void_p, "field": c.c_int32, "source": c.c_uint64, "floor": c.c_uint32, "points": c.POINTER(pxm_point), "count": c.c_size_t, "values": c.POINTER(pxm_field_value)}),
    "pxm_crowd_get_state_info": (c.c_int32, {"crowd": c.c_void_p, "type": c.c_int32, "state": c.c_int32, "info": c.POINTER(pxm_state_info)}),
}
