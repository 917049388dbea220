/* All that a crowd holds, and short ways to read it. */
#ifndef PXM_CROWD_STATE_H
#define PXM_CROWD_STATE_H

#include <proxemica/events.h>
#include <proxemica/names.h>
#include <proxemica/obstacles.h>
#include <proxemica/queries.h>
#include <proxemica/rules.h>
#include <proxemica/station.h>

#include "comfort/internal.h"
#include "crowd/walker.h"
#include "hall/internal.h"
#include "sca/internal.h"

#define PXMI_LEAST_DISTANCE 0.3
#define PXMI_TOP_DISTANCE 10.0
#define PXMI_MAX_SECONDS 1e9
#define PXMI_TOP_RADIUS 1.0
/* The default firmness of the scared; that of the calm is 0. Chosen. */
#define PXMI_SCARED_FIRMNESS 0.5
/* Wide bodies share fields in classes of radius that are this far apart. */
#define PXMI_RADIUS_STEP 0.025
enum {
    PXMI_BUILD_WORDS = 120,
    PXMI_CACHE_LINE = 64,
    PXMI_JAM_BINS = 32,
    /* So many ways round jams may be newly taken in one step. */
    PXMI_MOST_NEW_WAYS = 16
};

/* The floor that somebody takes up. */
typedef struct {
    pxm_point braking; /* from them to where they could stop */
    double radius;     /* their own, or 0 */
} pxmi_footprint;

typedef struct {
    double radius;      /* the newcomer's own, or 0 */
    double spacing;     /* from centre to centre, if that is more than the bodies need */
    bool minds_braking; /* everybody must be able to stop short of the newcomer */
} pxmi_room_wanted;

/* What those who choose among places know of one. */
typedef struct {
    double arrivals, arrivals_time; /* a count that fades, and when it was last raised */
    uint32_t *nearer; /* by bin of distance: those who chose it and are no farther; may be null */
    uint32_t takers;  /* all who chose it, with those who wait in it */
    double flow;      /* people a second that it is expected to pass */
    uint64_t counted_in;    /* the count that `nearer` and `flow` are from */
    uint32_t counted_after; /* the place before it in that count, or 0 */
} pxmi_queue;

/* Who is heading for a neck. */
typedef struct {
    _Atomic uint64_t nearest; /* the metres and stalled seconds of the first of them */
    _Atomic uint32_t coming[PXMI_JAM_BINS], total; /* by bin of distance */
    float blocked;                                 /* seconds that it is thought to stay blocked */
} pxmi_jam;

typedef enum {
    PXMI_IDLE,
    PXMI_OPENING,
    PXMI_OPEN,
    PXMI_CLOSING,
    PXMI_MOVING /* from its stop to the next in its direction */
} pxmi_lift_phase;

typedef struct {
    double until; /* the end of its phase; while open, when somebody last got in or out */
    uint32_t floor, stop;
    uint32_t phase;    /* a pxmi_lift_phase */
    int32_t direction; /* 1 up, -1 down */
} pxmi_car;

/* Somebody who is in a lift, or wants to be. */
typedef struct {
    uint32_t slot;
    pxmi_ride ride; /* `from` is PXMI_NONE for a rider */
} pxmi_passenger;

/* How a leg is picked among those of its stage. */
typedef enum {
    PXMI_BY_TIME,
    PXMI_BY_SHARE,
    PXMI_BY_WAIT, /* some are services */
    PXMI_BY_DEPARTURE
} pxmi_pick;

typedef struct {
    pxm_leg_options given;
    pxmi_pick pick;
} pxmi_terms;

typedef struct {
    pxm_leg *legs;
    pxmi_terms *terms; /* by leg; may be null in one that only serves to check the reach */
    uint32_t count;
    bool is_endless;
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
    bool may_let_in; /* in this step */
} pxmi_source;

typedef struct {
    pxm_id id;
    int64_t frame;
    pxm_point position, facing;
    double scale;
    int32_t group;
    uint32_t traits;
    double z;
    uint16_t floor, spaces;
    uint32_t kind; /* 0 without rules */
} pxmi_frame_row;

typedef struct {
    uint64_t steps, entered, left, groups_made;
    double last_progress, held_back_steps;
    pxmi_mean journey, delay, comforts[2];
    uint64_t turned_away; /* were held back when their source was stopped */
    uint64_t tickets;
} pxmi_totals;

/* What a set of spaces means for walking. */
typedef struct {
    pxmi_stretch stretch;
    bool is_stretched;
    double abreast; /* how far to the side a companion is best placed */
} pxmi_leaning;

/* Bits of pxm_crowd.duties: what threads leave to be done for a walker later in the step. */
enum {
    PXMI_HAS_IMAGES = 1,
    PXMI_MUST_CHOOSE_NOW = 2,
    PXMI_MUST_THINK = 4,
    PXMI_MUST_BE_SHOWN = 8,
    PXMI_MAY_GO_ON = 16
};

/* In a note of the census, beside the walker's `field`. */
#define PXMI_LACKS_FIELDS 0x80000000U

/* Of some walkers. */
typedef struct {
    pxmi_box box; /* shifted by floor */
    uint32_t steered;
} pxmi_census;

/* Everybody between two steps, for a host's queries. */
typedef struct {
    uint64_t moment[4];
    pxm_point *positions; /* by slot, and shifted by floor */
    pxmi_buckets buckets;
    pxmi_keyed *found;
    double widest; /* of the radii */
} pxmi_snapshot;

/* What threads may write, though the crowd is constant to them. */
typedef struct {
    atomic_bool has_progress;
} pxmi_findings;

struct pxm_crowd {
    pxmi_handle handle;
    pxm_crowd_options options;
    pxmi_hall_table hall;
    pxm_comfort *comfort;
    pxmi_leaning *leanings; /* by set of spaces */
    pxmi_workers workers;
    bool busy;

    pxmi_ground ground;
    pxmi_door_event *door_times; /* still to come, the next one last */
    pxmi_queue *queues;          /* by place */
    pxmi_route *routes;
    pxmi_source *sources;
    pxmi_car *cars;
    pxmi_jam *jams; /* by neck; null until needed */
    uint32_t door_time_count, route_count, source_count, car_count;

    struct pxmi_use *uses; /* by place */
    struct pxmi_service *services;
    struct pxmi_desk *desks;
    struct pxmi_lane *lanes;
    struct pxmi_vehicle *vehicles;
    pxm_point *line_points;
    uint32_t service_count, desk_count, lane_count, vehicle_count;
    uint32_t capacity_count; /* of places that have one */
    bool has_capacities;     /* or had, so that somebody may still hold a seat or wait for one */
    bool lacks_lines;

    struct pxmi_rules *rules; /* null until a host asks for them */
    pxmi_labels names;        /* each starts with a letter for its kind */
    uint64_t *named;          /* by name */

    /* roster.c tells slots from homes. */
    pxmi_walker *walkers;        /* by home */
    uint32_t *home_of, *slot_of; /* by slot, and by home */
    int32_t *group_of;           /* by slot */
    uint32_t *leavers;           /* the slots of those who were taken out */
    uint32_t count, leaver_count;
    uint32_t unsorted;       /* how many came or went since homes were sorted */
    uint32_t decision_steps; /* from one decision of a walker to its next */
    pxmi_totals totals;
    pxm_journey *journeys;
    pxmi_frame_row *rows;
    pxm_event *events;
    size_t journey_count, row_count, event_count;

    /* Working memory of a step. */
    pxmi_move_plan *plans; /* by home */
    uint32_t *notes;       /* by home: from threads, for a count that follows at once */
    uint8_t *duties;       /* by slot, and then eight zeros */
    pxmi_census *censuses; /* by part of the work; the first ends as that of all */
    pxmi_findings *findings;
    /* For the throng: the walkers by home, with their slots as items, and then images of those who
     * can be seen from another floor. */
    pxmi_located *listed;
    uint32_t *image_of; /* by image: the slot */
    uint32_t image_count;
    pxmi_throng throng;
    pxmi_parties parties;
    uint32_t parties_used; /* the slots beyond this have no party */
    bool knows_parties, has_queues;
    double *comforts, *floor_comforts;
    pxmi_wall_index *comfort_walls; /* by floor, if walls take personal space */
    pxmi_keyed *by_floor;
    pxmi_passenger *passengers;
    pxmi_keyed *lined;
    struct pxmi_berth *berths; /* by slot */
    uint64_t queue_counts;
    uint32_t last_counted;

    /* Working memory of the calls that add and change walkers. */
    pxmi_buckets taken;         /* where somebody stands already */
    pxmi_footprint *footprints; /* by item of `taken` */
    double widest_footprint;
    uint32_t *found; /* the slots of the ids that were given */
    uint8_t *marks;
    uint64_t placings; /* calls that may have moved or widened a body */
    pxmi_snapshot snapshot;
};

static inline pxmi_walker *pxmi_walker_at(const pxm_crowd *crowd, uint32_t slot)
{
    return &crowd->walkers[crowd->home_of[slot]];
}

static inline pxmi_move_plan *pxmi_plan_at(const pxm_crowd *crowd, uint32_t slot)
{
    return &crowd->plans[crowd->home_of[slot]];
}

static inline uint32_t pxmi_slot_of(const pxm_crowd *crowd, const pxmi_walker *walker)
{
    return crowd->slot_of[walker - crowd->walkers];
}

static inline bool pxmi_lacks_fields(const pxmi_walker *walker)
{
    return walker->route &&
           (!walker->field || walker->due < 0 || walker->resolve <= PXMI_DOORS_MOVED);
}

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

static inline const pxmi_terms *pxmi_terms_of(const pxm_crowd *crowd, const pxmi_walker *walker)
{
    return &crowd->routes[walker->route - 1].terms[walker->leg];
}

/* The place whose field it is to follow. */
static inline uint32_t pxmi_target_of(const pxm_crowd *crowd, const pxmi_walker *walker)
{
    return walker->target ? walker->target : pxmi_leg_of(crowd, walker)->place;
}

static inline pxmi_whereabouts pxmi_where(const pxmi_walker *walker)
{
    return (pxmi_whereabouts){walker->floor, walker->person.position};
}

static inline pxmi_build pxmi_build_of(const pxmi_walker *walker)
{
    return (pxmi_build){walker->person.radius, walker->is_step_free};
}

static inline const pxmi_stretch *pxmi_stretch_for(const pxm_crowd *crowd,
                                                   const pxmi_walker *walker)
{
    const pxmi_leaning *leaning = &crowd->leanings[walker->spaces];
    return leaning->is_stretched ? &leaning->stretch : NULL;
}

static inline const pxmi_floor *pxmi_floor_of(const pxm_crowd *crowd, const pxmi_walker *walker)
{
    return &crowd->ground.floors[walker->floor];
}

static inline bool pxmi_is_in_lift(const pxm_crowd *crowd, const pxmi_walker *walker)
{
    return pxmi_floor_of(crowd, walker)->kind == PXM_FLOOR_LIFT;
}

static inline pxm_point pxmi_shifted(const pxm_crowd *crowd, pxmi_whereabouts at)
{
    return pxmi_plus(at.point, crowd->ground.floors[at.floor].shift);
}

/* During a step, for a walker with a route. */
static inline const pxmi_field *pxmi_field_of(const pxm_crowd *crowd, const pxmi_walker *walker)
{
    return pxmi_field_in(&crowd->ground, walker->field - 1);
}

/* In the step in which it gets a new target, it still has the field of the old one. */
static inline bool pxmi_has_old_field(const pxm_crowd *crowd, const pxmi_walker *walker)
{
    return pxmi_field_of(crowd, walker)->key.place != pxmi_target_of(crowd, walker);
}

static inline bool pxmi_is_under_way(const pxmi_walker *walker)
{
    return walker->activity == PXM_ACTIVITY_WALKING || walker->activity == PXM_ACTIVITY_SHUT_IN;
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

static inline double pxmi_mean_of(pxmi_mean mean)
{
    return mean.count > 0 ? mean.sum / mean.count : NAN;
}

static inline void pxmi_mean_add(pxmi_mean *mean, double value)
{
    if (!isnan(value))
        *mean = (pxmi_mean){mean->sum + value, mean->count + 1};
}

#endif
