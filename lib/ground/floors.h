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
    PXMI_PAST_WALLS = 16      /* through all but shut doors */
};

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
    bool has_zones, has_walls;
    pxmi_walls walls;
} pxmi_floor;

typedef struct {
    pxmi_segment line;
    uint32_t floor, is_open;
} pxmi_door;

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
    uint32_t floor_count, door_count, zone_count, place_count;
    bool lacks_walls; /* on some floor */

    /* What follows from all that, and can be worked out again. */
    pxmi_heap derived;
    struct pxmi_network *network;
    bool lacks_doors; /* some were added after these were made */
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

/* ground.c. The ground lives in `heap`. Close it also if opening fails. */
pxm_status pxmi_ground_open(pxmi_ground *ground, pxmi_heap *heap, pxmi_workers *workers,
                            pxm_plan *plan, pxmi_ground_options options);
void pxmi_ground_close(pxmi_ground *ground);
pxm_status pxmi_set_first_floor(pxmi_ground *ground, const char *name, double elevation);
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
/* Brings every floor's `walls` up to date. All that reads them needs this first. */
pxm_status pxmi_lay_walls(pxmi_ground *ground);
/* Notes that the walls of a floor, and so of its flights, are out of date. */
void pxmi_unlay_walls(pxmi_ground *ground, uint32_t floor);
bool pxmi_lies_on(pxmi_segment wall, const pxmi_mouth *mouth);
/* Adds an open door, whose number is the new `door_count`. */
pxm_status pxmi_add_door(pxmi_ground *ground, uint32_t floor, const pxm_point line[2]);
/* Returns whether that changed anything. */
bool pxmi_set_door(pxmi_ground *ground, uint32_t door, bool is_open);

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
