/* The ground: where a body fits, which way a place lies, and how far. It knows of no people. */
#ifndef PXM_GROUND_INTERNAL_H
#define PXM_GROUND_INTERNAL_H

#include "lattice/internal.h"

/* Why a cell of the lattice is closed. */
enum {
    PXMI_CELL_WALL = 1,
    PXMI_CELL_DOOR = 2
};

/* All ground within `radius` of a point, a line or a polygon. Places are numbered from 1. */
typedef struct {
    pxm_point *points;
    uint32_t point_count;
    double radius;
    int32_t *sites;    /* its open cells */
    uint32_t *regions; /* the different ones among the sites */
    uint32_t site_count, region_count;
    float *field; /* by site: metres to here; null unless it has been needed lately */
    uint64_t needed_at;
    bool is_stale; /* a door has moved since the field was made */
} pxmi_place;

typedef struct {
    double cell_size;
    double wall_spacing; /* the least distance from the centre of a body to a wall */
    double wall_reach;   /* walls within this many metres of a point are found at once */
    double far_reach;    /* and these, though among more that are farther */
} pxmi_ground_options;

typedef struct {
    pxmi_heap *heap;
    pxm_plan *plan;
    pxm_lattice *lattice; /* a cell is open if a body fits on its centre */
    double wall_spacing;
    double clearance;    /* from the centre of an open cell to a wall */
    float *slowness;     /* by site: how many metres a metre counts for in a field */
    uint32_t *region_of; /* by site: ground that is joined when all doors are open; 0 in walls */

    pxmi_segment *walls; /* the plan's, then the doors */
    uint8_t *is_open;    /* by wall */
    pxmi_wall_index wall_index, far_index;
    uint32_t door_count;
    bool doors_changed; /* since the fields were made */

    pxmi_place *places;
    uint32_t *loaded; /* the numbers of the places that have a field */
    uint32_t place_count, loaded_count;
    uint64_t field_round;
    bool lacks_fields;
} pxmi_ground;

/* ground.c. The ground lives in `heap`. Close it also if opening fails. */
pxm_status pxmi_ground_open(pxmi_ground *ground, pxmi_heap *heap, pxm_plan *plan,
                            pxmi_ground_options given);
void pxmi_ground_close(pxmi_ground *ground);
/* The region on which somebody at `point` stands, or 0 in a wall or in a crevice. */
uint32_t pxmi_region_at(const pxmi_ground *ground, pxm_point point);

/* walls.c */
/* Lists the first `count` walls in both indexes. */
pxm_status pxmi_index_ground(pxmi_ground *ground, size_t count);
/* Whether no wall, and with `minds_doors` no closed door, lies between two points. */
bool pxmi_sees(const pxmi_ground *ground, pxm_point from, pxm_point to, bool minds_doors);
/* From walls, and with `minds_doors` from closed doors. It may be infinite beyond `wall_reach`. */
double pxmi_wall_distance(const pxmi_ground *ground, pxm_point point, bool minds_doors);
/* Adds an open door, whose number is the new `door_count`. */
pxm_status pxmi_add_door(pxmi_ground *ground, const pxm_point line[2]);
void pxmi_set_door(pxmi_ground *ground, uint32_t door, bool is_open);
/* Closes the cells at closed doors, and opens those at open ones. */
void pxmi_mark_doors(pxmi_ground *ground);

static inline size_t pxmi_wall_of_door(const pxmi_ground *ground, uint32_t door)
{
    return ground->plan->wall_count + door - 1;
}

/* places.c */
/* Adds a place, whose number is the new `place_count`. */
pxm_status pxmi_add_place(pxmi_ground *ground, const pxm_point *points, size_t count,
                          double radius);
/* Adds a place of another ground. It has no sites if no body of this one can reach it. */
pxm_status pxmi_copy_place(pxmi_ground *ground, const pxmi_place *place);
/* The point of the place's outline, or of its inside, that is nearest to `point`. */
pxm_point pxmi_nearest_of_place(const pxmi_place *place, pxm_point point);
bool pxmi_place_has_region(const pxmi_place *place, uint32_t region);

/* fields.c. Before reading fields: begin, name each place that is needed, then load. */
void pxmi_begin_needs(pxmi_ground *ground);
void pxmi_need_field(pxmi_ground *ground, uint32_t number);
/* The pacer hears `fraction`, and may cancel. */
pxm_status pxmi_load_fields(pxmi_ground *ground, pxmi_pacer *pacer, double fraction);

/* ways.c */
/* The distance to a place, infinite if it is barred. `way`, unless null, gets the direction to go
 * in: of length 1, or 0 within the place. */
float pxmi_read_field(const pxmi_ground *ground, const pxmi_place *place, pxm_point point,
                      pxm_point *way);

#endif
