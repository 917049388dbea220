/* What the ground is made of: floors with their walls, doors, zones and places. */
#ifndef PXM_GROUND_FLOORS_H
#define PXM_GROUND_FLOORS_H

#include <proxemica/building.h>

#include "lattice/internal.h"

/* Passes. Each wall says which of them let somebody through it. */
enum {
    PXMI_ON_FOOT = 1,
    PXMI_STEP_FREE = 2,
    PXMI_PAST_DOORS = 4,      /* through any door, but not off the floor */
    PXMI_PAST_OPEN_DOORS = 8, /* likewise, but not through a shut one */
    PXMI_PAST_WALLS = 16,     /* through all but shut doors */
    PXMI_PAST_OBSTACLES = 32,
    PXMI_IS_NEWS = 64 /* no pass: it marks a bar that the ways do not know */
};

/* In place of a door's number, with that of an obstacle. To the ways, the edges of an obstacle are
 * doors that never open. */
#define PXMI_OBSTACLE 0x80000000U
/* A door that is this near to a mouth is taken to lie on it. */
#define PXMI_ON_MOUTH 0.01

enum {
    PXMI_WALL_INDEXES = 3,
    PXMI_NAME_BYTES = 101,
    PXMI_MOST_IMAGES = 8
};

/* All that bounds a floor: walls, the mouths of flights, and doors. */
typedef struct {
    pxmi_segment *segments;
    uint8_t *passes;
    uint32_t *doors; /* the door's number, or 0 */
    uint32_t count, door_count;
    pxmi_wall_index indexes[PXMI_WALL_INDEXES]; /* by rising reach */
} pxmi_walls;

/* An end of a flight. The flight lies to the right of its line. */
typedef struct {
    pxmi_segment line;
    uint32_t floor, flight;
    uint8_t passes; /* of those who may enter here */
} pxmi_mouth;

typedef struct {
    pxm_stairs given;
    pxmi_mouth ends[2]; /* from and to */
    pxm_point axis;     /* the direction from the first to the second */
    double run, rise;
} pxmi_flight;

typedef struct {
    pxm_lift given;
    pxm_point centre; /* of the car */
    double width;     /* of the widest body that can get in */
    uint32_t *stops;  /* floors, by rising elevation */
    uint32_t stop_count;
} pxmi_shaft;

typedef struct {
    uint32_t kind; /* a pxm_floor_kind */
    char name[PXMI_NAME_BYTES];
    pxm_plan *given, *plan; /* the second has the flights cut out */
    double elevation;
    pxm_point shift; /* added to positions, it sets the floors side by side, far apart */
    pxmi_flight flight;
    pxmi_shaft shaft;
    pxmi_mouth *mouths; /* that lead off this floor */
    uint32_t mouth_count;
    bool has_zones, has_walls, has_present;
    bool differs;       /* its bars are not those that the ways know, so `present` is laid */
    pxmi_walls walls;   /* with the bars that the ways know */
    pxmi_walls present; /* with those that are there now */
} pxmi_floor;

/* Of a door or an obstacle. The ways leave out one that is moving. */
typedef struct {
    double changed_at;
    uint16_t was_moved, is_moving;
    uint32_t is_removed;
} pxmi_motion;

typedef struct {
    pxmi_segment line;
    pxmi_motion motion;
    uint32_t floor, is_open;
} pxmi_door;

/* A polygon, or a line of two points. */
typedef struct {
    pxm_point *points;
    pxmi_box box;
    pxmi_motion motion;
    uint32_t number, floor, count;
    bool is_reversed; /* its points run counter-clockwise */
} pxmi_obstacle;

/* A door, or an edge of an obstacle. Lists of them rise by owner. */
typedef struct {
    pxmi_segment line;
    uint32_t floor, owner; /* as in pxmi_walls.doors */
} pxmi_bar;

typedef struct {
    pxmi_bar *items;
    uint32_t count;
} pxmi_bars;

typedef struct {
    pxm_zone given;
    pxm_plan *area;
} pxmi_zone;

/* All ground within `radius` of a point, a line or a polygon. Places are numbered from 1. */
typedef struct {
    pxm_point *points;
    uint32_t point_count, floor;
    double radius;
    struct pxmi_goal *goals; /* for each width of body that has asked */
    uint32_t first_field;    /* the slot of one of its fields, plus one */
} pxmi_place;

typedef struct {
    /* The least distance from the centre of an ordinary body to a wall. */
    double spacing;
    /* Walls within these many metres of a point are found at once. */
    double reaches[PXMI_WALL_INDEXES];
    double most_area; /* of a floor, in square metres */
} pxmi_ground_options;

typedef struct {
    pxmi_heap *heap;
    pxmi_workers *workers;
    pxmi_ground_options options;
    pxmi_floor *floors;
    pxmi_door *doors;
    pxmi_zone *zones;
    pxmi_place *places;
    pxmi_obstacle *obstacles; /* by rising number */
    /* Those that the ways know; that they will know when they are renewed; and that are there. */
    pxmi_bars known, coming, present;
    uint64_t renewed_from, renewed_by; /* steps */
    uint32_t floor_count, door_count, zone_count, place_count, obstacle_count, obstacles_added;
    uint32_t renewals;
    bool lacks_walls, lacks_present; /* on some floor */
    bool has_news;                   /* the ways may not know all bars that rest */
    bool renews;

    /* What follows from all that, and can be worked out again. */
    pxmi_heap derived;
    struct pxmi_network *network;
    struct pxmi_renewal *renewal;
} pxmi_ground;

/* A position on a floor. */
typedef struct {
    uint32_t floor;
    pxm_point point;
} pxmi_whereabouts;

static inline bool pxmi_is_flight(const pxmi_floor *floor)
{
    return floor->kind != PXM_FLOOR_LEVEL && floor->kind != PXM_FLOOR_LIFT;
}

static inline const pxmi_walls *pxmi_present_walls(const pxmi_floor *floor)
{
    return floor->differs ? &floor->present : &floor->walls;
}

static inline bool pxmi_is_open(const pxmi_ground *ground, uint32_t owner)
{
    return owner < PXMI_OBSTACLE && ground->doors[owner - 1].is_open;
}

static inline uint32_t pxmi_edges_of(const pxmi_obstacle *obstacle)
{
    return obstacle->count > 2 ? obstacle->count : 1;
}

/* Edges follow each other, with the floor on their left. A line has a second one, for its back. */
static inline pxmi_segment pxmi_edge_of(const pxmi_obstacle *obstacle, uint32_t edge)
{
    const uint32_t last = obstacle->count - 1, next = edge == last ? 0 : edge + 1;
    const pxm_point *points = obstacle->points;
    return obstacle->is_reversed ? (pxmi_segment){points[last - edge], points[last - next]}
                                 : (pxmi_segment){points[edge], points[next]};
}

static inline bool pxmi_are_same_bars(pxmi_bars a, pxmi_bars b)
{
    return a.count == b.count && (a.count == 0 || memcmp((void *)a.items, (void *)b.items,
                                                         a.count * sizeof *a.items) == 0);
}

/* ground.c. The ground lives in `heap`. Close it also if opening fails. */
pxm_status pxmi_ground_open(pxmi_ground *ground, pxmi_heap *heap, pxmi_workers *workers,
                            pxm_plan *plan, pxmi_ground_options options);
void pxmi_ground_close(pxmi_ground *ground);
pxm_status pxmi_set_base_floor(pxmi_ground *ground, const char *name, double elevation);
bool pxmi_has_one_ways(const pxmi_ground *ground);
/* Each adds one, which is then the last. */
pxm_status pxmi_add_floor(pxmi_ground *ground, const char *name, double elevation, pxm_plan *plan);
pxm_status pxmi_add_shaft(pxmi_ground *ground, const char *name, const pxm_lift *lift,
                          const uint32_t *floors, size_t count);
pxm_status pxmi_add_zone(pxmi_ground *ground, pxm_plan *area, const pxm_zone *zone);
/* The floor must exist and be no lift, and with `must_be_level` no flight either. */
pxm_status pxmi_check_floor(const pxmi_ground *ground, const char *name, uint32_t floor,
                            bool must_be_level);
/* The two halves of adding a floor. Only the first can fail, and it changes nothing. */
pxm_status pxmi_draft_floor(pxmi_ground *ground, const char *name, pxmi_floor *floor);
void pxmi_append_floor(pxmi_ground *ground, const pxmi_floor *floor, pxm_plan *plan);
/* " on 'platform'", or nothing if there is only one floor. */
const char *pxmi_on_floor(const pxmi_ground *ground, uint32_t floor,
                          char words[PXMI_NAME_BYTES + 8]);
#define PXMI_ON_FLOOR(ground, floor) pxmi_on_floor(ground, floor, (char[PXMI_NAME_BYTES + 8]){0})
/* Drops all that was derived. */
void pxmi_forget_ways(pxmi_ground *ground);

/* flights.c */
pxm_status pxmi_add_flight(pxmi_ground *ground, const char *name, const pxm_stairs *stairs);

/* slopes.c */
/* Of any floor but a lift. */
double pxmi_elevation_at(const pxmi_ground *ground, pxmi_whereabouts at);
/* The floor that a short move ends on. */
uint32_t pxmi_floor_after(const pxmi_ground *ground, pxmi_whereabouts from, pxm_point to);
/* The other floors from which somebody near a mouth can be seen and met. Returns how many. */
uint32_t pxmi_floors_in_sight(const pxmi_ground *ground, pxmi_whereabouts at,
                              uint32_t floors[PXMI_MOST_IMAGES]);
/* The speed in plan of somebody who would walk at `speed` on the level. On an escalator it is that
 * of the steps. */
double pxmi_speed_on(const pxmi_floor *floor, pxm_point heading, double speed);
/* The speed in plan of walking on stairs, or on the steps of an escalator. */
double pxmi_climbing_speed(bool goes_up, double speed);
/* The direction in which the steps of an escalator move at a point. */
pxm_point pxmi_fall_line(const pxmi_flight *flight, pxm_point point);

/* walls.c */
/* Brings every floor's `walls` and `present` up to date. All that reads them needs this first. */
pxm_status pxmi_lay_walls(pxmi_ground *ground);
pxm_status pxmi_lay_known_walls(pxmi_ground *ground);
/* Notes that the walls of a floor, and so of its flights, are out of date. */
void pxmi_unlay_walls(pxmi_ground *ground, uint32_t floor);
void pxmi_unlay_present_walls(pxmi_ground *ground, uint32_t floor);
bool pxmi_lies_on(pxmi_segment wall, const pxmi_mouth *mouth);
/* Returns whether that changed anything. */
bool pxmi_set_door(pxmi_ground *ground, uint32_t door, bool is_open);

/* bars.c. `now` is in seconds. */
/* Adds an open door, whose number is the new `door_count`. */
pxm_status pxmi_add_door(pxmi_ground *ground, uint32_t floor, const pxm_point line[2]);
pxm_status pxmi_move_door(pxmi_ground *ground, uint32_t door, const pxm_point line[2], double now);
void pxmi_remove_door(pxmi_ground *ground, uint32_t door);
/* Its number is the new `obstacles_added`. */
pxm_status pxmi_add_obstacle(pxmi_ground *ground, uint32_t floor, const pxm_point *points,
                             size_t count, double now);
pxm_status pxmi_move_obstacle(pxmi_ground *ground, pxmi_obstacle *obstacle, const pxm_point *points,
                              size_t count, double now);
void pxmi_remove_obstacle(pxmi_ground *ground, pxmi_obstacle *obstacle);
/* Null if there is none of that number. */
pxmi_obstacle *pxmi_find_obstacle(const pxmi_ground *ground, uint32_t number);
void pxmi_notice_rests(pxmi_ground *ground, double now);
pxm_status pxmi_list_bars(const pxmi_ground *ground, bool with_moving, pxmi_bars *bars);
bool pxmi_is_inside(const pxmi_obstacle *obstacle, pxm_point point);
/* Whether a disc does, and the first obstacle that it does, or null. */
bool pxmi_overlaps(const pxmi_obstacle *obstacle, pxmi_whereabouts at, double radius);
const pxmi_obstacle *pxmi_obstacle_at(const pxmi_ground *ground, pxmi_whereabouts at,
                                      double radius);

/* detours.c */
/* The nearest point with room for somebody who overlaps an obstacle, or else their own. */
pxm_point pxmi_way_out(const pxmi_ground *ground, const pxmi_obstacle *obstacle,
                       pxmi_whereabouts from, double spacing);

/* sight.c */
/* Whether nothing that stops the holder of `pass` lies between two points. */
bool pxmi_sees(const pxmi_walls *walls, pxm_point from, pxm_point to, uint8_t pass);
/* From all that stops the holder of `pass`, or `reach` if that is less. */
double pxmi_wall_distance(const pxmi_walls *walls, pxm_point point, uint8_t pass, double reach);
/* Whether the centre of a body may be here with all doors open. */
bool pxmi_has_room(const pxmi_floor *floor, pxm_point point, double spacing);
/* Moves a point to one within `reach` that has room, the nearest first. Every call with the same
 * `tried`, which starts at 0, gives another. False if there is none left. */
bool pxmi_next_room(const pxmi_floor *floor, pxm_point around, double spacing, double reach,
                    uint32_t *tried, pxm_point *found);
/* For somebody who may be too near a wall: a point with room that they can step to. */
bool pxmi_find_room(const pxmi_floor *floor, pxm_point point, double spacing, pxm_point *found);

/* The index with the fewest walls that has all those within `reach`. */
static inline const pxmi_wall_index *pxmi_index_for(const pxmi_walls *walls, double reach)
{
    const pxmi_wall_index *index = walls->indexes;
    while (index->reach < reach && index < walls->indexes + PXMI_WALL_INDEXES - 1)
        index++;
    return index;
}

#endif
