/* What a crowd knows of one walker. */
#ifndef PXM_CROWD_WALKER_H
#define PXM_CROWD_WALKER_H

#include "walking/internal.h"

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

#endif
