/* What the files of crowd/ share. */
#ifndef PXM_CROWD_INTERNAL_H
#define PXM_CROWD_INTERNAL_H

#include <proxemica/crowd.h>

#include "comfort/internal.h"
#include "hall/internal.h"
#include "sca/internal.h"

#define PXMI_TOP_SPEED 4.0
#define PXMI_TOP_DISTANCE 10.0
#define PXMI_MAX_SECONDS 1e9
/* The share of their radius that people keep when they turn sideways to get through. */
#define PXMI_SQUEEZED 0.7
/* Walls are approached no faster than their gap in this time, which no step exceeds. */
#define PXMI_WALL_SECONDS 0.3
#define PXMI_NO_SLOT UINT32_MAX

enum {
    PXMI_QUEUE_BINS = 128
};

/* Bits of a cell of the lattice. */
enum {
    PXMI_CELL_WALL = 1,
    PXMI_CELL_DOOR = 2
};

typedef struct {
    double sum, count;
} pxmi_mean;

/* Saved by checkpoint.c, field by field. */
typedef struct {
    pxm_id id;
    pxm_point position, velocity, facing;
    pxm_point way; /* the wanted direction, of length 1 or 0; the wanted velocity while steered */
    double speed;
    double distance;     /* wanted from those around now */
    double distances[2]; /* from the unmasked and the masked */
    double rank;         /* of these among the walker's kind; below 0 if they were given */
    double entered, resumes, delay;
    double impatience; /* seconds of being held up */
    double sight;      /* radius of perception, which adapts to the density */
    double best;       /* the least distance to the place so far */
    double stalled;    /* seconds since that was bettered, or since arriving */
    pxmi_mean comforts[2];
    int32_t group;
    uint32_t route, leg, source, activity, traits;
    uint32_t is_fresh; /* has not taken a step yet */
    uint32_t region;
} pxmi_walker;

/* What a step works out for a walker before anybody moves. */
typedef struct {
    pxm_point velocity;
    double pace;     /* the speed that it wants just now */
    double share;    /* of the step for which it moves */
    double arrives;  /* the share of the step after which it is at its place, or -1 */
    float remaining; /* to its place */
    float sight, masked_share;
    uint32_t blocker;                           /* whom it would change places with */
    uint32_t party_first, party_size, party_at; /* in crowd->members */
    bool queues;                                /* stands in line behind somebody */
    bool swapped;
} pxmi_move_plan;

/* What the others see of a walker, in the order of the buckets. */
typedef struct {
    float velocity[2], way[2], radius;
    int32_t group;
    uint8_t masked, activity;
} pxmi_body;

typedef struct {
    pxm_point *points;
    uint32_t point_count;
    double radius;
    int32_t *sites;
    uint32_t *regions; /* the different ones among the sites */
    uint32_t site_count, region_count;
    double arrivals, arrivals_time; /* a count that fades, and when it was last raised */
    /* Derived, and present only while people head here. */
    float *field;
    uint32_t *nearer; /* by bin of distance: walkers who chose this place and are no farther */
    double flow;      /* people a second that it is expected to pass */
    uint64_t needed_at;
    bool is_stale;
} pxmi_place;

typedef struct {
    pxm_leg *legs;
    uint32_t count;
} pxmi_route;

typedef struct {
    double seconds;
    uint32_t door, is_open;
} pxmi_door_event;

typedef struct {
    uint64_t flowed, timetabled; /* people due so far */
    uint64_t next_arrival;
} pxmi_due;

typedef struct {
    pxm_source given;
    pxm_mix mix;
    pxm_arrival *timetable; /* by time */
    uint64_t arrival_count, admitted;
    pxmi_due due;
} pxmi_source;

typedef struct {
    pxm_id id;
    int64_t frame;
    pxm_point position, facing;
    double scale;
    int32_t group;
    uint32_t traits;
} pxmi_frame_row;

/* Who stands where, for letting people in one by one. */
typedef struct {
    uint32_t *heads, *next;
    pxm_point *positions;
    uint32_t mask, count;
} pxmi_room;

typedef struct {
    uint64_t steps, entered, left, groups_made;
    double last_progress, held_back_steps;
    pxmi_mean journey, delay, comforts[2];
} pxmi_totals;

struct pxm_crowd {
    pxmi_handle handle;
    pxm_crowd_options options;
    pxmi_hall_table hall;
    pxm_comfort *comfort;
    double abreast; /* how far to the side a companion is best placed */
    pxmi_workers workers;
    bool busy;

    pxm_plan *plan;
    pxm_lattice *lattice; /* a cell is open if a body fits on its centre */
    double clearance;
    float *slowness;
    uint32_t *region_of; /* by site: joined ground with all doors open; 0 in walls */
    pxmi_segment *walls; /* the plan's, then the doors */
    uint8_t *is_open;    /* by wall */
    pxmi_wall_index wall_index;
    uint32_t door_count;
    bool doors_changed;
    pxmi_door_event *events; /* still to come, the next one last */
    uint32_t event_count;

    pxmi_place *places;
    pxmi_route *routes;
    pxmi_source *sources;
    uint32_t *loaded; /* places that have a field */
    uint32_t place_count, route_count, source_count, loaded_count;
    uint64_t field_round;

    pxmi_walker *walkers; /* by id */
    uint32_t count;
    pxmi_totals totals;
    pxm_journey *journeys;
    pxmi_frame_row *rows;
    size_t journey_count, row_count;

    /* Working memory of a step. */
    pxmi_move_plan *plans;
    pxm_point *positions;
    pxmi_buckets buckets;
    pxmi_body *bodies;
    pxmi_keyed *members;
    double *comforts;
    pxmi_room room;
};

static inline double pxmi_time_at(const pxm_crowd *crowd, uint64_t step)
{
    return (double)step * crowd->options.step_seconds;
}

static inline double pxmi_now(const pxm_crowd *crowd)
{
    return pxmi_time_at(crowd, crowd->totals.steps);
}

/* Step times carry rounding errors. */
static inline bool pxmi_is_due(double seconds, double now)
{
    return seconds <= now + 1e-6;
}

static inline const pxm_leg *pxmi_leg_of(const pxm_crowd *crowd, const pxmi_walker *walker)
{
    return &crowd->routes[walker->route - 1].legs[walker->leg];
}

static inline pxmi_place *pxmi_goal_of(const pxm_crowd *crowd, const pxmi_walker *walker)
{
    return &crowd->places[pxmi_leg_of(crowd, walker)->place - 1];
}

/* The first leg after `leg` and its alternatives. */
static inline uint32_t pxmi_next_stage(const pxmi_route *route, uint32_t leg)
{
    do
        leg++;
    while (leg < route->count && route->legs[leg].is_alternative);
    return leg;
}

static inline uint32_t pxmi_stage_start(const pxmi_route *route, uint32_t leg)
{
    while (route->legs[leg].is_alternative)
        leg--;
    return leg;
}

/* People keep a little clear of walls, for their shoulders and their sway. */
static inline double pxmi_wall_spacing(const pxm_crowd *crowd)
{
    return crowd->options.body_radius + 0.015;
}

/* Nobody is put nearer than this to somebody else. */
static inline double pxmi_least_spacing(const pxm_crowd *crowd)
{
    return 2 * PXMI_SQUEEZED * crowd->options.body_radius;
}

static inline double pxmi_mean_of(pxmi_mean mean)
{
    return mean.count > 0 ? mean.sum / mean.count : NAN;
}

static inline void pxmi_mean_add(pxmi_mean *mean, double value)
{
    if (!isnan(value))
        *mean = (pxmi_mean){mean->sum + value, mean->count + 1};
}

static inline pxm_point pxmi_unit_or(pxm_point vector, pxm_point otherwise)
{
    const double length = pxmi_length(vector);
    return length > 1e-9 ? pxmi_scaled(vector, 1 / length) : otherwise;
}

/* Whether two segments share a point. Parallel ones never do. */
static inline bool pxmi_segments_meet(pxmi_segment a, pxmi_segment b)
{
    const pxm_point u = pxmi_minus(a.to, a.from), v = pxmi_minus(b.to, b.from);
    const pxm_point w = pxmi_minus(b.from, a.from);
    const double turn = pxmi_cross(u, v), sign = turn < 0 ? -1 : 1;
    const double on_a = sign * pxmi_cross(w, v), on_b = sign * pxmi_cross(w, u);
    return turn != 0 && on_a >= 0 && on_b >= 0 && on_a <= sign * turn && on_b <= sign * turn;
}

/* The nearest cell, also for a point outside the lattice. */
static inline int32_t pxmi_site_at(const pxm_lattice *lattice, pxm_point point)
{
    const pxm_point at = pxmi_scaled(pxmi_minus(point, lattice->origin), 1 / lattice->cell_size);
    return pxmi_bin(at.y, lattice->rows) * lattice->columns + pxmi_bin(at.x, lattice->columns);
}

static inline pxm_point pxmi_centre_of(const pxm_lattice *lattice, int32_t site)
{
    return pxmi_cell_centre(lattice, site % lattice->columns, site / lattice->columns);
}

/* Walks the cells that meet a box: `for (pxmi_cells c = pxmi_cells_in(...); pxmi_next_cell(&c);)`.
 */
typedef struct {
    const pxm_lattice *lattice;
    pxmi_cell low, high, at;
    int32_t site;
    pxm_point centre;
} pxmi_cells;

static inline pxmi_cells pxmi_cells_in(const pxm_lattice *lattice, pxmi_box box)
{
    const pxmi_cell low = pxmi_cell_of(lattice, pxmi_site_at(lattice, box.low));
    return (pxmi_cells){lattice, low, pxmi_cell_of(lattice, pxmi_site_at(lattice, box.high)),
                        .at = {low.x - 1, low.y}};
}

static inline bool pxmi_next_cell(pxmi_cells *cells)
{
    if (++cells->at.x > cells->high.x)
        cells->at = (pxmi_cell){cells->low.x, cells->at.y + 1};
    if (cells->at.y > cells->high.y)
        return false;
    cells->site = cells->at.y * cells->lattice->columns + cells->at.x;
    cells->centre = pxmi_cell_centre(cells->lattice, cells->at.x, cells->at.y);
    return true;
}

/* crowd.c */
pxm_status pxmi_crowd_check_idle(const pxm_crowd *crowd);

/* ground.c */
pxm_status pxmi_lay_ground(pxm_crowd *crowd);
/* Whether no wall, and with `minds_doors` no closed door, lies between two points. */
bool pxmi_sees(const pxm_crowd *crowd, pxm_point from, pxm_point to, bool minds_doors);
/* From walls and closed doors; infinite beyond the reach of the index. */
double pxmi_wall_distance(const pxm_crowd *crowd, pxm_point point, bool minds_doors);
/* The region on which somebody at `point` stands, or 0 in a wall or in a crevice. */
uint32_t pxmi_region_at(const pxm_crowd *crowd, pxm_point point);
void pxmi_move_doors(pxm_crowd *crowd);
void pxmi_mark_doors(pxm_crowd *crowd);

/* places.c */
/* The point of the place's outline, or of its inside, that is nearest to `point`. */
pxm_point pxmi_nearest_of_place(const pxmi_place *place, pxm_point point);
bool pxmi_place_has_region(const pxmi_place *place, uint32_t region);
/* A place of the first stage that cannot be reached from a region, or 0 if all can. */
uint32_t pxmi_out_of_reach(const pxm_crowd *crowd, uint32_t route, uint32_t region);
pxm_status pxmi_check_route_number(const pxm_crowd *crowd, uint32_t route);
/* Sets the walker on its way. It chooses among alternatives in its next step. */
void pxmi_begin_leg(pxmi_walker *walker, uint32_t leg);

/* fields.c */
pxm_status pxmi_load_fields(pxm_crowd *crowd, pxmi_pacer *pacer, double fraction);
/* The distance to a place, infinite if it is barred. `way` gets the direction to go in. */
float pxmi_read_field(const pxm_crowd *crowd, const pxmi_place *place, pxm_point point,
                      pxm_point *way);

/* exits.c */
void pxmi_choose_places(pxm_crowd *crowd);
void pxmi_count_arrival(pxm_crowd *crowd, pxmi_place *place);

/* company.c */
typedef struct {
    double speed;
    bool has_partner;
    pxm_point partner; /* the companion to keep abreast of, from the walker */
    pxm_point partner_velocity;
    double spacing;
} pxmi_company;

void pxmi_find_parties(pxm_crowd *crowd);
pxmi_company pxmi_keep_company(const pxm_crowd *crowd, uint32_t slot);

/* choose.c. `index` is a place in the buckets. */
double pxmi_radius_of(const pxm_crowd *crowd, const pxmi_walker *walker);
void pxmi_choose_site(const pxm_crowd *crowd, uint32_t index);

/* room.c */
pxm_status pxmi_room_reserve(pxm_crowd *crowd, size_t count);
/* With everybody of the crowd, or with nobody. Room for `count` is reserved. */
void pxmi_room_reset(pxm_crowd *crowd, size_t count, bool with_crowd);
void pxmi_room_take(pxmi_room *room, pxm_point point);
/* `spacing` is at most 1 m. */
bool pxmi_room_is_free(const pxmi_room *room, pxm_point point, double spacing);

/* walkers.c */
pxm_status pxmi_reserve_walkers(pxm_crowd *crowd, size_t more);
pxm_status pxmi_check_gait(double speed, double distance, double start_delay);
/* For a checked walker, with room reserved. */
pxmi_walker *pxmi_insert_walker(pxm_crowd *crowd, const pxm_walker *given, uint32_t region);
/* Drops the walkers whose id was set to PXM_NOBODY. */
void pxmi_close_ranks(pxm_crowd *crowd);

/* sources.c */
/* Takes the memory for admitting people at the time of step number `step`. */
pxm_status pxmi_prepare_sources(pxm_crowd *crowd, uint64_t step);
void pxmi_admit(pxm_crowd *crowd);
uint64_t pxmi_held_back(const pxmi_source *source);
uint64_t pxmi_all_held_back(const pxm_crowd *crowd);
bool pxmi_has_more_due(const pxmi_source *source, double now);
pxm_status pxmi_check_source(const pxm_crowd *crowd, const pxm_source *source,
                             const pxm_arrival *timetable, size_t count);

/* record.c */
/* Measures and reserves for pxmi_observe(), which cannot fail. */
pxm_status pxmi_prepare_observing(pxm_crowd *crowd);
void pxmi_observe(pxm_crowd *crowd);
void pxmi_end_journey(pxm_crowd *crowd, pxmi_walker *walker, double seconds);

/* step.c */
/* Reads the way to go, and how far it is, from the field of the walker's place. */
void pxmi_orient(const pxm_crowd *crowd, uint32_t slot);
/* The pacer hears `fraction`, and may cancel, only before anything has changed. */
pxm_status pxmi_crowd_step(pxm_crowd *crowd, pxmi_pacer *pacer, double fraction);

/* run.c */
bool pxmi_is_finished(const pxm_crowd *crowd);
/* Fails, naming those who are stuck, if nothing has happened for too long. `names` may be null. */
pxm_status pxmi_check_progress(const pxm_crowd *crowd, const char *const *names);

#endif
