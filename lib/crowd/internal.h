/* What the files of crowd/ share. */
#ifndef PXM_CROWD_INTERNAL_H
#define PXM_CROWD_INTERNAL_H

#include <proxemica/events.h>
#include <proxemica/names.h>
#include <proxemica/obstacles.h>
#include <proxemica/queries.h>
#include <proxemica/rules.h>
#include <proxemica/station.h>

#include "comfort/internal.h"
#include "hall/internal.h"
#include "sca/internal.h"
#include "walking/internal.h"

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

typedef struct {
    double sum, count;
} pxmi_mean;

/* How far somebody who waits has come in finding a spot of their own. */
typedef enum {
    PXMI_SETTLED,
    PXMI_STEPPING_OUT, /* of a vehicle; unlike the others, it is on its way */
    PXMI_RETURNING,    /* from a vehicle's door; it looks once its field is the platform's again */
    PXMI_JUST_IN,      /* has come from outside, and must not stay in the doorway */
    PXMI_LOOKING,      /* may also stay where it is */
    PXMI_STROLLING,    /* to its spot */
    PXMI_STROLLING_TO_SEE /* to a spot from which it will look again */
} pxmi_settling;

/* What a walker has to think about. */
typedef enum {
    PXMI_MUST_CHOOSE,  /* a place, before it takes a step */
    PXMI_IS_UNDECIDED, /* has not looked at the jams yet */
    PXMI_DOORS_MOVED,
    PXMI_IS_DIVERTED, /* may not be on the shortest way to the nearest place */
    PXMI_IS_CONTENT
} pxmi_resolve;

/* How far somebody has come in waiting before a shut door or a lift. */
typedef enum {
    PXMI_NOT_HALTED,
    PXMI_HALTED,
    PXMI_MAKING_WAY, /* for riders who cannot get out */
    PXMI_CALLED      /* into the lift */
} pxmi_halting;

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
    double best;       /* the least distance to the place so far */
    double stalled;    /* seconds since that was bettered, or since it came to wait */
    pxm_point bearing; /* the way that its course showed when it last decided */
    pxm_point spot;    /* that it strolls to, or at which it gets into a lift */
    pxmi_mean comforts[2];
    /* It has no delay if it reaches its place at this time. Below 0 until that is worked out. */
    double due;
    double thinks_at; /* the earliest time at which it weighs other ways again */
    double halted_at;
    double lane_thinks_at; /* as `thinks_at`, for lanes and vehicles; 0 before its first choice */
    double joined_at;      /* when it could have been at the desk, or reached the platform */
    double turn_seconds;   /* that its turn takes */
    double earlier_delay;  /* from the stages before this one */
    pxmi_course course;
    int32_t group;
    uint32_t route, leg, source, activity, traits, freshness, floor;
    uint32_t field;   /* the slot of the field that it follows, plus one; 0 for none yet */
    uint32_t ride_to; /* the stop at which it leaves the lift that it is in */
    uint8_t settling; /* a pxmi_settling */
    uint8_t resolve;  /* a pxmi_resolve */
    uint8_t halting;  /* a pxmi_halting */
    uint8_t changes;  /* of mind, on this leg */
    uint16_t is_step_free, spaces;
    uint32_t target; /* the part of a service or vehicle that it heads for; 0 for its leg's place */
    uint32_t lane;   /* plus one */
    uint32_t desk;   /* at which it has its turn, or the vehicle's door */
    uint32_t ticket; /* its order in a line */
    uint32_t vacated;     /* a place with a capacity that it has not stepped out of yet */
    uint32_t stages;      /* that it has begun */
    uint32_t laps;        /* that it has repeated */
    uint16_t phase;       /* a pxmi_phase */
    uint16_t is_standing; /* in a line */
    /* With `bearing`, as in pxmi_bearing. The first is 0 if it must look again. */
    float remaining, to_halt;
    /* As the host last heard of them in events. The activity is plus one, and 0 before it has. */
    uint32_t told_kind;
    uint16_t told_activity;
    uint8_t is_caught;      /* an obstacle was put on it */
    uint8_t is_in_the_open; /* as in pxmi_bearing */
} pxmi_walker;

/* What decides which ways somebody can take. */
typedef struct {
    double radius; /* their own, or 0 */
    bool is_step_free;
} pxmi_build;

/* What a step works out for a walker before anybody moves. */
typedef struct {
    pxmi_wish wish;
    pxmi_stride stride;
    double arrives;           /* the share of the step after which it is at its place, or -1 */
    float remaining, to_halt; /* as in pxmi_bearing */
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

/* crowd.c */
pxm_status pxmi_crowd_check_idle(const pxm_crowd *crowd);
/* These bracket work in which a host's callback may run, and even destroy the crowd. The second
 * returns `status`. */
void pxmi_crowd_enter(pxm_crowd *crowd);
pxm_status pxmi_crowd_leave(pxm_crowd *crowd, pxm_status status);

/* reach.c */
/* The least distance from a wall that ways must leave the centre of such a body. */
double pxmi_spacing_for(const pxm_crowd *crowd, double radius);
/* The key of the plain field of a place. */
pxmi_field_key pxmi_key_for(const pxm_crowd *crowd, uint32_t place, pxmi_build build,
                            bool minds_doors);
/* Takes the memory for pxmi_out_of_reach(). */
pxm_status pxmi_prepare_reach(pxm_crowd *crowd, const pxmi_route *route, double radius);
/* The first place of a stage that cannot be reached with all doors open, or 0 if all can. */
uint32_t pxmi_out_of_reach(pxm_crowd *crowd, const pxmi_route *route, pxmi_build build,
                           pxmi_whereabouts from);
/* Fails unless the route, which may be null, can be walked from a point, or from somewhere in a
 * place. */
pxm_status pxmi_check_reach(pxm_crowd *crowd, const pxmi_route *route, pxmi_build build,
                            pxmi_whereabouts from);
pxm_status pxmi_check_reach_from(pxm_crowd *crowd, const pxmi_route *route, pxmi_build build,
                                 uint32_t place);
/* Fails unless each stage can be reached from the one before. */
pxm_status pxmi_check_stages(pxm_crowd *crowd, const pxmi_route *route);

/* courses.c */
/* Makes ready the network of ways. Between steps `pacer` is null. */
pxm_status pxmi_know_ways(pxm_crowd *crowd, pxmi_pacer *pacer, double fraction);
/* Makes ready the fields that walkers follow in this step. */
pxm_status pxmi_prepare_courses(pxm_crowd *crowd, pxmi_pacer *pacer, double fraction);
/* After the ground has changed, so that its nodes and necks will be numbered anew. */
void pxmi_forget_courses(pxm_crowd *crowd);
/* Works out when the walker is due at its place, if it sets off at `seconds`. */
void pxmi_set_due(const pxm_crowd *crowd, pxmi_walker *walker, double seconds);
/* Finds the way to go, and how far it is. */
void pxmi_orient(const pxm_crowd *crowd, pxmi_walker *walker, pxmi_move_plan *plan);
/* In its place, between two decisions and in the open. */
bool pxmi_may_keep_bearing(const pxm_crowd *crowd, const pxmi_walker *walker, bool decides);
void pxmi_keep_bearing(const pxm_crowd *crowd, pxmi_walker *walker, pxmi_move_plan *plan);
/* These two are for places of the walker's stage and their parts, during a step. The first returns
 * the cost of the best way, and the second turns the walker to a new leg or target. */
double pxmi_way_to(pxm_crowd *crowd, const pxmi_walker *walker, uint32_t place, double *metres);
/* Whether obstacles bar its way to a place of its stage. */
bool pxmi_is_barred(pxm_crowd *crowd, const pxmi_walker *walker, uint32_t place);
void pxmi_retarget(pxm_crowd *crowd, uint32_t slot, uint32_t leg, uint32_t target);

/* durations.c */
pxm_status pxmi_check_duration(const pxm_duration *duration);
double pxmi_draw_duration(const pxm_duration *duration, uint64_t key);
/* About its mean. */
double pxmi_usual_duration(const pxm_duration *duration);

/* pace.c */
/* Sets the wish's speed, and what else the floor decides, for somebody who would walk at `speed`.
 */
void pxmi_set_pace(const pxm_crowd *crowd, pxmi_walker *walker, double speed, pxmi_wish *wish);

/* throng.c */
/* Makes a note of each walker's field, and clears the duties. */
pxm_status pxmi_take_census(pxm_crowd *crowd);
/* After that: lists everybody by position. Their homes may change. */
pxm_status pxmi_gather_throng(pxm_crowd *crowd);
/* After all walkers have been shown. */
void pxmi_finish_showing(pxm_crowd *crowd);

/* lifts.c */
void pxmi_wish_in_lift(const pxm_crowd *crowd, pxmi_walker *walker, pxmi_wish *wish);
/* Moves the cars, and lets people in and out, at the end of a step. The room must be reserved. */
void pxmi_run_lifts(pxm_crowd *crowd);
double pxmi_elevation_of(const pxm_crowd *crowd, const pxmi_walker *walker);
/* Where the walker is, or will get out of its lift. */
pxmi_whereabouts pxmi_next_footing(const pxm_crowd *crowd, const pxmi_walker *walker);

/* halting.c */
/* Makes somebody wait before a shut door or a lift, or go on. */
void pxmi_wish_to_halt(const pxm_crowd *crowd, uint32_t slot, pxmi_wish *wish);
/* Before that: makes them halt after about so many metres, or behind others who have. */
void pxmi_halt_within(const pxmi_walker *walker, pxmi_move_plan *plan, double metres);
void pxmi_note_halting(const pxm_crowd *crowd, uint32_t slot);

/* doors.c */
pxm_status pxmi_check_door_number(const pxm_crowd *crowd, uint32_t door);
void pxmi_move_doors(pxm_crowd *crowd);

/* obstacles.c */
pxm_status pxmi_obstacle_numbered(const pxm_crowd *crowd, uint32_t number,
                                  pxmi_obstacle **obstacle);
/* Marks those on whom an obstacle was put since the last step. */
void pxmi_find_the_caught(pxm_crowd *crowd);
void pxmi_wish_to_get_out(const pxm_crowd *crowd, pxmi_walker *walker, pxmi_wish *wish);

/* events.c. Each does nothing unless the crowd keeps events. */
pxm_status pxmi_reserve_events(pxm_crowd *crowd, size_t walkers);
void pxmi_begin_events(pxm_crowd *crowd);
/* Fills in who and where. */
void pxmi_tell(pxm_crowd *crowd, const pxmi_walker *walker, pxm_event event);
void pxmi_end_events(pxm_crowd *crowd);

/* queries.c */
uint32_t pxmi_activity_of(const pxm_crowd *crowd, const pxmi_walker *walker);

/* routes.c */
/* A checkpoint may hold a route that a later zone has cut, so it is read without `checks_reach`. */
pxm_status pxmi_add_route(pxm_crowd *crowd, const pxm_leg *legs, const pxm_leg_options *options,
                          size_t options_size, size_t count, bool checks_reach);
/* Null for number 0. */
const pxmi_route *pxmi_route_of(const pxm_crowd *crowd, uint32_t route);
pxm_status pxmi_check_route_number(const pxm_crowd *crowd, uint32_t route);
pxm_status pxmi_check_place_number(const pxm_crowd *crowd, const char *name, uint32_t place);

/* stages.c */
/* Sets the walker on its way. */
void pxmi_set_off(pxmi_walker *walker);
/* At the start of its route, which may be none. It chooses among alternatives in its next step. */
void pxmi_begin_route(const pxm_crowd *crowd, pxmi_walker *walker);
/* Puts the walker back on a stage of its route that it had reached before. */
void pxmi_resume_route(const pxm_crowd *crowd, pxmi_walker *walker, uint32_t leg, uint32_t laps);
/* For a draw that is made once in a stage: one for all its companions, or one of its own. */
uint64_t pxmi_stage_key(const pxm_crowd *crowd, const pxmi_walker *walker, pxmi_purpose purpose,
                        bool is_shared);
/* Whether getting to its target counts as reaching its place. */
bool pxmi_may_arrive(const pxm_crowd *crowd, const pxmi_walker *walker);
/* After the move. The first returns whether it made any. */
bool pxmi_note_progress(pxmi_walker *walker, const pxmi_move_plan *plan);
bool pxmi_may_go_on(const pxm_crowd *crowd, const pxmi_walker *walker, const pxmi_move_plan *plan);
/* If it may: notes its arrival, and goes on to the next stage or leaves. */
void pxmi_follow_route(pxm_crowd *crowd, pxmi_walker *walker, const pxmi_move_plan *plan);

/* queues.c: at the places among which walkers choose. */
pxm_status pxmi_prepare_queue(pxm_crowd *crowd, uint32_t place);
void pxmi_count_arrival(pxm_crowd *crowd, uint32_t place);
void pxmi_count_queues(pxm_crowd *crowd);
/* Counts a walker in, or with a `change` of -1 out. */
void pxmi_join_queue(pxm_crowd *crowd, uint32_t slot, int change);
uint32_t pxmi_takers_of(const pxm_crowd *crowd, uint32_t place);
/* The seconds that those take who chose a place and are no farther from it, but for so many. */
double pxmi_queue_seconds(const pxm_crowd *crowd, uint32_t place, double metres, uint32_t without);

/* jams.c: at necks. */
/* What an itinerary will cost in queueing. */
typedef struct {
    double seconds;    /* in all */
    double felt;       /* the same, but later queues count for less */
    uint32_t worst[2]; /* the necks with the longest waits, or PXMI_NONE */
} pxmi_hold_up;

/* The rest of the way that the walker is on. */
void pxmi_survey_own(const pxm_crowd *crowd, const pxmi_walker *walker, pxmi_itinerary *way);
/* `seconds` have passed since the last count. */
void pxmi_count_jams(pxm_crowd *crowd, double seconds);
void pxmi_join_jams(const pxm_crowd *crowd, const pxmi_walker *walker, const pxmi_itinerary *way,
                    int change);
/* Without `minds_queues`, only long blockages count. */
pxmi_hold_up pxmi_hold_up_on(const pxm_crowd *crowd, const pxmi_walker *walker,
                             const pxmi_itinerary *way, bool minds_queues);

/* choices.c */
bool pxmi_has_choice(const pxm_crowd *crowd, const pxmi_walker *walker);
/* If not, its resolve moves on. */
bool pxmi_must_choose_now(const pxm_crowd *crowd, pxmi_walker *walker);
/* Lets walkers choose their places and ways. */
void pxmi_choose_ways(pxm_crowd *crowd);

/* company.c */
/* Adapts the pace of a walker with companions, and names the one to keep beside. */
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
void pxmi_room_take(pxm_crowd *crowd, pxmi_whereabouts at, double radius);
bool pxmi_room_is_free(const pxm_crowd *crowd, pxmi_whereabouts at, pxmi_room_wanted wanted);

/* character.c */
pxm_status pxmi_check_gait(double speed, double distance, double start_delay);
pxm_status pxmi_check_firmness(double firmness);
pxm_status pxmi_check_radius(double radius);
pxm_status pxmi_check_spaces(const pxm_crowd *crowd, uint32_t spaces);
pxm_status pxmi_work_out_leanings(pxm_crowd *crowd);
double pxmi_draw_speed(const pxm_crowd *crowd, const pxmi_walker *walker);
void pxmi_set_speed(pxmi_walker *walker, double speed);
double pxmi_draw_rank(const pxm_crowd *crowd, pxm_id id);
double pxmi_draw_reserve(const pxm_crowd *crowd, pxm_id id);
/* Each sets what follows from the walker's traits, unless it was given. */
void pxmi_draw_distances(const pxm_crowd *crowd, pxmi_walker *walker);
void pxmi_settle_firmness(pxmi_walker *walker);

/* walkers.c */
pxm_status pxmi_reserve_walkers(pxm_crowd *crowd, size_t more);
/* Takes the position in the room, if somebody with this route and build may stand there. */
pxm_status pxmi_take_position(pxm_crowd *crowd, pxmi_whereabouts at, uint32_t route,
                              pxmi_build build);
/* For a checked walker, with room reserved. */
pxmi_walker *pxmi_insert_walker(pxm_crowd *crowd, const pxm_walker *given,
                                const pxm_walker_options *options, uint32_t source);
/* Fails unless each id is that of a walker, and given once. `found` gets their slots. */
pxm_status pxmi_find_walkers(pxm_crowd *crowd, const pxm_id *ids, size_t count);

/* roster.c */
pxm_status pxmi_reserve_roster(pxm_crowd *crowd, size_t count);
/* Counts in the walker who was written just past the last. */
void pxmi_enlist(pxm_crowd *crowd);
/* The first takes a walker's id, and the second drops all who have lost theirs. */
void pxmi_take_out(pxm_crowd *crowd, pxmi_walker *walker);
void pxmi_close_ranks(pxm_crowd *crowd);
/* Sorts them by the throng's buckets, if that is due. Returns whether it did. */
bool pxmi_sort_homes(pxm_crowd *crowd);
void pxmi_sort_into_parties(pxm_crowd *crowd);

/* sources.c */
/* Takes the memory for admitting people at the time of step number `step`. */
pxm_status pxmi_prepare_sources(pxm_crowd *crowd, uint64_t step);
void pxmi_admit(pxm_crowd *crowd);
/* Adds a step to the waits of those who find no room. */
void pxmi_count_waits_to_enter(pxm_crowd *crowd);
uint64_t pxmi_held_back(const pxmi_source *source);
/* Those of them who do not only wait for the rest of their party to be due. */
uint64_t pxmi_kept_out(const pxm_crowd *crowd, const pxmi_source *source);
uint64_t pxmi_all_held_back(const pxm_crowd *crowd);
bool pxmi_has_more_due(const pxmi_source *source, double now);
pxm_status pxmi_check_source(const pxm_crowd *crowd, const pxm_source *source,
                             const pxm_arrival *timetable, size_t count);

/* record.c */
/* Makes those of a floor the subjects of the comfort. `members` lists their slots, or is null if
 * they are everybody. */
pxm_status pxmi_show_to_comfort(pxm_crowd *crowd, uint32_t floor, const pxmi_keyed *members,
                                uint32_t count);
/* Measures and reserves for pxmi_observe(), which cannot fail. */
pxm_status pxmi_prepare_observing(pxm_crowd *crowd);
void pxmi_observe(pxm_crowd *crowd);
void pxmi_end_journey(pxm_crowd *crowd, pxmi_walker *walker, double seconds);
/* Shows a meter this moment, unless it has seen it. */
pxm_status pxmi_feed_meter(const pxm_crowd *crowd, pxm_meter *meter);
/* Tells it who is still there. */
void pxmi_call_roll(const pxm_crowd *crowd, pxm_meter *meter);

/* sharing.c */
typedef void pxmi_range_visitor(const pxm_crowd *crowd, uint32_t part, uint32_t first,
                                uint32_t end);
uint32_t pxmi_parts_for(const pxm_crowd *crowd, uint32_t count);
/* Calls `visit` with each of that many parts of the indexes below `count`, on all threads. */
void pxmi_for_ranges(pxm_crowd *crowd, uint32_t count, pxmi_range_visitor *visit);
/* Moves `slot` on to the first from there that has a duty. False if there is none. */
bool pxmi_next_duty(const pxm_crowd *crowd, uint8_t duty, uint32_t *slot);
/* Calls `visit` with each index below `count`, on all threads. */
void pxmi_for_each(pxm_crowd *crowd, uint32_t count,
                   void (*visit)(const pxm_crowd *crowd, uint32_t index));

/* step.c */
/* The pacer hears `fraction`, and may cancel, only before anything has changed. */
pxm_status pxmi_crowd_step(pxm_crowd *crowd, pxmi_pacer *pacer, double fraction);

/* run.c */
bool pxmi_is_finished(const pxm_crowd *crowd);
/* Fails, naming those who are stuck, if nothing has happened for too long. `names` may be null. */
pxm_status pxmi_check_progress(const pxm_crowd *crowd, const char *const *names);

#include "crowd/rules.h"
#include "crowd/station.h"

#endif
