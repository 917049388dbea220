/* What the files of crowd/ share. */
#ifndef PXM_CROWD_INTERNAL_H
#define PXM_CROWD_INTERNAL_H

#include <proxemica/crowd.h>

#include "comfort/internal.h"
#include "hall/internal.h"
#include "walking/internal.h"

#define PXMI_LEAST_DISTANCE 0.3
#define PXMI_TOP_DISTANCE 10.0
#define PXMI_MAX_SECONDS 1e9
#define PXMI_TOP_RADIUS 1.0
/* The default firmness of the scared; that of the calm is 0. Chosen. */
#define PXMI_SCARED_FIRMNESS 0.5
/* The radius of berth b is b times this. */
#define PXMI_BERTH_STEP 0.025
enum {
    PXMI_BERTHS = 41,
    PXMI_BERTH_WORDS = 80
};

typedef struct {
    double sum, count;
} pxmi_mean;

/* How far somebody who waits has come in finding a spot of their own. */
typedef enum {
    PXMI_SETTLED,
    PXMI_JUST_IN,         /* has come from outside, and must not stay in the doorway */
    PXMI_LOOKING,         /* may also stay where it is */
    PXMI_STROLLING,       /* to its spot */
    PXMI_STROLLING_TO_SEE /* to a spot from which it will look again */
} pxmi_settling;

/* Bits of pxmi_walker.freshness. */
enum {
    PXMI_SETS_OFF = 1,  /* has not taken a step yet */
    PXMI_HAS_RUN_UP = 2 /* and comes in walking */
};

/* Saved by checkpoint.c, field by field. */
typedef struct {
    pxm_id id;
    pxmi_pedestrian person;
    double speed;
    double distances[2];   /* wanted from the unmasked and the masked */
    double rank;           /* of these among the walker's kind; below 0 if they were given */
    double given_firmness; /* or PXM_FIRMNESS_BY_MOOD */
    double entered, resumes, delay;
    double best;    /* the least distance to the place so far */
    double stalled; /* seconds since that was bettered, or since it came to wait */
    pxm_point spot; /* that it strolls to */
    pxmi_mean comforts[2];
    int32_t group;
    uint32_t route, leg, source, activity, traits, freshness, region;
    uint32_t settling; /* a pxmi_settling */
    uint32_t berth;    /* follows from its radius */
} pxmi_walker;

/* What a step works out for a walker before anybody moves. */
typedef struct {
    pxmi_wish wish;
    pxmi_stride stride;
    double arrives;  /* the share of the step after which it is at its place, or -1 */
    float remaining; /* to its place */
} pxmi_move_plan;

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
    uint32_t *nearer; /* by bin of distance: walkers who chose this place and are no farther */
    double flow;      /* people a second that it is expected to pass */
} pxmi_queue;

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

    pxmi_ground ground;
    pxmi_ground *berths[PXMI_BERTHS]; /* the first is `ground`; the others are null until needed */
    pxmi_door_event *events;          /* still to come, the next one last */
    pxmi_queue *queues;               /* by place */
    pxmi_route *routes;
    pxmi_source *sources;
    uint32_t event_count, route_count, source_count;

    pxmi_walker *walkers; /* by id */
    uint32_t count;
    pxmi_totals totals;
    pxm_journey *journeys;
    pxmi_frame_row *rows;
    size_t journey_count, row_count;

    /* Working memory of a step. */
    pxmi_move_plan *plans;
    pxm_point *positions;
    uint32_t *indexes; /* by slot: where the walker is in the throng */
    pxmi_throng throng;
    pxmi_parties parties;
    double *comforts;

    /* Working memory of the calls that add and change walkers. */
    pxmi_buckets taken;         /* where somebody stands already */
    pxmi_footprint *footprints; /* by item of `taken` */
    double widest_footprint;
    uint32_t *found; /* the slots of the ids that were given */
    uint8_t *marks;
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

static inline pxmi_ground *pxmi_ground_of(const pxm_crowd *crowd, const pxmi_walker *walker)
{
    return crowd->berths[walker->berth];
}

static inline pxmi_place *pxmi_goal_of(const pxm_crowd *crowd, const pxmi_walker *walker)
{
    return &pxmi_ground_of(crowd, walker)->places[pxmi_leg_of(crowd, walker)->place - 1];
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

/* crowd.c */
pxm_status pxmi_crowd_check_idle(const pxm_crowd *crowd);

/* berths.c */
uint32_t pxmi_berth_for(const pxm_crowd *crowd, double radius);
/* A ground for bodies of this radius. Close it also if opening fails. */
pxm_status pxmi_open_ground(pxm_crowd *crowd, pxmi_ground *ground, pxm_plan *plan, double radius);
/* Give one berth, or all that are in use, the crowd's places and doors as they are now. */
pxm_status pxmi_prepare_berth(pxm_crowd *crowd, uint32_t berth);
pxm_status pxmi_prepare_berths(pxm_crowd *crowd);
/* The end of a message that says a place cannot be reached. It is empty for berth 0. */
const char *pxmi_describe_berth(const pxm_crowd *crowd, uint32_t berth,
                                char words[PXMI_BERTH_WORDS]);

/* doors.c */
void pxmi_move_doors(pxm_crowd *crowd);

/* routes.c */
/* A place of the first stage that cannot be reached from a region of a berth, or 0 if all can. */
uint32_t pxmi_out_of_reach(const pxm_crowd *crowd, uint32_t route, uint32_t berth, uint32_t region);
pxm_status pxmi_check_route_number(const pxm_crowd *crowd, uint32_t route);
/* Both set the walker on its way. It chooses among alternatives in its next step. */
void pxmi_set_off(pxmi_walker *walker);
void pxmi_begin_leg(pxmi_walker *walker, uint32_t leg);

/* exits.c */
/* Makes ready the fields and queues of all places that somebody may head for in this step. */
pxm_status pxmi_prepare_goals(pxm_crowd *crowd, pxmi_pacer *pacer, double fraction);
void pxmi_choose_places(pxm_crowd *crowd);
void pxmi_count_arrival(pxm_crowd *crowd, uint32_t place);

/* company.c */
/* Adapts the speed of a walker with companions, and names the one to keep beside. */
void pxmi_keep_company(const pxm_crowd *crowd, uint32_t slot, pxmi_wish *wish);

/* waiting.c */
/* Makes a waiting walker stroll to its spot, or linger. */
void pxmi_wish_to_wait(const pxm_crowd *crowd, pxmi_walker *walker, pxmi_wish *wish);
/* Gives a spot to everybody who looks for one. The room must be reserved for the crowd. */
void pxmi_hand_out_spots(pxm_crowd *crowd);

/* room.c. Reserved for `count`, the room is cleared and then taken by one person after another. */
pxm_status pxmi_room_reserve(pxm_crowd *crowd, size_t count);
void pxmi_room_clear(pxm_crowd *crowd, size_t count);
/* Clears it, and lets all walkers who have an id take it, with room left for `more`. */
void pxmi_room_fill(pxm_crowd *crowd, size_t more);
void pxmi_room_take(pxm_crowd *crowd, pxm_point point, double radius);
bool pxmi_room_is_free(const pxm_crowd *crowd, pxm_point point, pxmi_room_wanted wanted);

/* character.c */
pxm_status pxmi_check_gait(double speed, double distance, double start_delay);
pxm_status pxmi_check_firmness(double firmness);
pxm_status pxmi_check_radius(double radius);
double pxmi_draw_speed(const pxm_crowd *crowd, const pxmi_walker *walker);
double pxmi_draw_rank(const pxm_crowd *crowd, pxm_id id);
double pxmi_draw_reserve(const pxm_crowd *crowd, pxm_id id);
/* Each sets what follows from the walker's traits, unless it was given. */
void pxmi_draw_distances(const pxm_crowd *crowd, pxmi_walker *walker);
void pxmi_settle_firmness(pxmi_walker *walker);

/* walkers.c */
pxm_status pxmi_reserve_walkers(pxm_crowd *crowd, size_t more);
/* For a checked walker, with room reserved and its berth prepared. */
pxmi_walker *pxmi_insert_walker(pxm_crowd *crowd, const pxm_walker *given, double firmness,
                                double radius);
/* Drops the walkers whose id was set to PXM_NOBODY. */
void pxmi_close_ranks(pxm_crowd *crowd);

/* sources.c */
/* Takes the memory for admitting people at the time of step number `step`. */
pxm_status pxmi_prepare_sources(pxm_crowd *crowd, uint64_t step);
void pxmi_admit(pxm_crowd *crowd);
uint64_t pxmi_held_back(const pxmi_source *source);
uint64_t pxmi_all_held_back(const pxm_crowd *crowd);
bool pxmi_has_more_due(const pxmi_source *source, double now);
/* It also prepares the source's berth. */
pxm_status pxmi_check_source(pxm_crowd *crowd, const pxm_source *source,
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
