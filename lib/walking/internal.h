/* Walking: given somebody's way and their neighbours, which velocity? It knows of no routes.
 *
 * In a step everybody is first shown to the others with pxmi_show(). Then each works out a stride
 * from what was shown, and at last all take their strides. So the order does not matter. */
#ifndef PXM_WALKING_INTERNAL_H
#define PXM_WALKING_INTERNAL_H

#include "ground/internal.h"

#define PXMI_TOP_SPEED 4.0
/* The hardest that anybody brakes, starts or swerves, in m/s². */
#define PXMI_TOP_ACCELERATION 3.0
/* The share of their radius that people keep when they turn their shoulders. */
#define PXMI_SQUEEZED 0.7
/* People keep this many metres between their body and a wall, for their sway. */
#define PXMI_WALL_GAP 0.015
/* People heed the walls within this many metres of their body. */
#define PXMI_WALL_SIGHT 1.2
/* No step, with the braking after it, covers more metres than this. */
#define PXMI_LONGEST_PATH 3.4
#define PXMI_MOST_IMPATIENCE 30.0
/* With shorter steps people still decide only about this often, in seconds. */
#define PXMI_USUAL_STEP 0.2
/* Kernels compare positions as whole numbers of this many metres. Those wrap round, so they tell
 * only how far apart two are who are known to be within the second. */
#define PXMI_TICK (1.0F / (1 << 20))
#define PXMI_SURE_METRES 2000
/* Others notice somebody who is steered from this many metres beyond their berth. */
#define PXMI_BERTH_SIGHT 5.0
/* With this bit in pxmi_wish.goal, people halt only behind others who have the same goal. */
#define PXMI_GATHERING 0x80000000U

/* The walking parameters, as pxm_crowd_options describes them. */
typedef struct {
    double step_seconds, body_radius, standing_gap, time_gap, path_width, anticipation;
    double personal_weight, communication_weight;
    /* What pxmi_complete_gait() works out from these. */
    double decision_seconds;        /* a whole number of steps */
    double most_change, per_change; /* of a velocity in a step, and one over that */
    double eased_share, slowed_share;
} pxmi_gait;

typedef enum {
    PXMI_GOES,     /* has somewhere to go */
    PXMI_LINGERS,  /* stays about here, and makes room */
    PXMI_STAYS,    /* does not move */
    PXMI_IS_DRIVEN /* keeps to a given velocity, and can stop at once */
} pxmi_manner;

/* How somebody answers the claim of another who must get through. */
typedef enum {
    PXMI_GOES_ON,
    PXMI_HOLDS_BACK,
    PXMI_RETREATS
} pxmi_yielding;

/* What walking knows of somebody from step to step. */
typedef struct {
    pxm_point position, velocity, facing;
    pxm_point way;     /* the wanted direction, of length 1 or 0; the wanted velocity if driven */
    double distance;   /* wanted from those around now */
    double firmness;   /* from 0 to 1 */
    double radius;     /* of a rigid body of its own; 0 for an ordinary one */
    double reserve;    /* multiplies its gaps, since no two people keep the same */
    double impatience; /* seconds of being held up */
    double sight;      /* radius of perception, which adapts to the density */
    double pressure;   /* from 0 to 1: how deep the crowd is that presses from behind */
    /* From 0 to 1: how much of the last seconds it was in line, and had a stranger on its heels. */
    double queueing, followed;
    double company;  /* from 0 to 1: how much of the last seconds it had several others in sight */
    double cornered; /* seconds for which it has tried to retreat in vain */
    double right_of_way; /* seconds that are left of the turn which that has earned it */
    pxm_point retreat;   /* the direction, while it retreats */
    pxm_point wanted;    /* the velocity that it decided on last */
    uint64_t claim;      /* that it has taken over from another, or 0 */
    uint32_t yielding;   /* a pxmi_yielding */
    uint16_t is_in_single_file;
    uint16_t skips; /* how many of its next decisions it leaves out */
} pxmi_pedestrian;

/* The companion to keep beside. */
typedef struct {
    pxm_point offset, velocity;
    double spacing; /* 0 if there is no companion */
} pxmi_partner;

/* How far a personal space reaches each way, as a multiple of the default one's. */
typedef struct {
    float ahead, behind, left, right;
} pxmi_stretch;

/* What somebody wants in this step. */
typedef struct {
    const pxmi_walls *walls;     /* of its floor */
    const pxmi_stretch *stretch; /* null for a personal space of the default reach */
    double speed;
    double share; /* of the step for which it moves */
    pxmi_partner partner;
    uint64_t seniority;    /* unique and from 1. In a deadlock the lower number goes first. */
    const pxmi_goal *area; /* where one who lingers should be; null for anywhere */
    const pxmi_goal *full; /* a place that it must not stray into, or null */
    pxm_point carried;     /* the velocity of the steps that it stands on */
    double lingered;       /* seconds since it came to linger */
    pxmi_manner manner;
    int32_t group;
    uint32_t goal;   /* a number that those share who head for the same place; 0 for none */
    float remaining; /* metres to there */
    float tread;     /* metres that it leaves free beyond its standing gap, as on stairs */
    uint8_t pass;    /* with which it gets through walls */
    bool decides;    /* otherwise it keeps to the velocity that it wanted, as far as it can */
    bool may_skip;   /* nothing but the others can change its mind soon */
    bool is_masked;
    bool must_halt;     /* something bars its way ahead, and it will wait there with the others */
    bool goes_straight; /* it shuffles along in a line, and looks for no way round anybody */
    bool sets_off;      /* this is its first step */
    bool has_run_up;    /* it comes in walking, so it may take up any velocity at once */
    bool is_stalled;    /* it has long got no nearer to its goal, though it may be moving */
} pxmi_wish;

/* Bits of pxmi_body.signs. */
enum {
    PXMI_SEEN_MASKED = 1,
    PXMI_SEEN_GOING = 2,
    PXMI_SEEN_LINGERING = 4,
    PXMI_SEEN_STAYING = 8,
    PXMI_SEEN_STEERED = 16,
    PXMI_SEEN_RETREATING = 32,
    PXMI_SEEN_HALTED = 64,
    PXMI_SEEN_HOLDING_BACK = 128, /* for somebody who comes out of a passage */
    PXMI_SEEN_CLAIMING = 256
};

enum {
    PXMI_BODY_WORDS = 16,
    PXMI_MOST_AT_ONCE = 8
};

/* What the others see of somebody. Kernels read the first PXMI_BODY_WORDS fields of four bytes. */
typedef struct {
    uint32_t ticks[2]; /* its position */
    float velocity[2], way[2];
    float radius; /* as it holds its shoulders now */
    float core;   /* the radius that nothing enters */
    float rule;   /* the distance that it will not break */
    float pressure;
    int32_t group;
    uint32_t goal;
    float remaining;
    uint32_t signs;
    float berth;      /* if it is steered: the distance that others leave it */
    float sweep;      /* the length of `braking`, and the core */
    float braking[2]; /* from here to where it would stand if it braked hard */
    uint64_t claim;   /* the strength of its call to make way; 0 for none */
} pxmi_body;

/* Everybody, at the start of a step. The buckets may hold them shifted from where they are. */
typedef struct {
    pxmi_gait gait;
    pxmi_buckets buckets;
    uint32_t *indexes; /* where each of those that were given is in the buckets */
    /* In the order of the buckets. */
    pxmi_body *bodies;
    uint32_t *ticks[2];
    float *sweeps;
    /* Those who are steered, with their indexes as items. */
    pxmi_buckets steered;
    float widest_sweep, widest_berth; /* of all bodies */
    bool is_vast;                     /* it reaches beyond PXMI_SURE_METRES */
    bool is_unwrapped;                /* each square metre has a bucket of its own */
    const struct pxmi_kernels *kernels;
} pxmi_throng;

/* What somebody will do in this step, and what they have noticed. */
typedef struct {
    pxm_point velocity, wanted, retreat;
    uint64_t claim;
    float sight, pressure, company;
    float masked_share; /* among those seen; below 0 if nobody was */
    float to_halted;    /* if it must halt: metres to the nearest ahead who has */
    pxmi_yielding yielding;
    bool is_in_single_file;
    bool is_in_stream; /* all whom it sees go much its own way */
    bool is_followed;  /* closely, by a stranger */
    bool queues;       /* waits its turn behind somebody */
} pxmi_stride;

typedef struct {
    const pxmi_pedestrian *self;
    const pxmi_wish *wish;
    pxmi_stride *stride; /* gets its plan */
    uint32_t index;      /* in the buckets */
} pxmi_strider;

static inline pxmi_stretch pxmi_stretch_of(const pxmi_wish *wish)
{
    return wish->stretch ? *wish->stretch : (pxmi_stretch){1, 1, 1, 1};
}

static inline double pxmi_full_radius(const pxmi_gait *gait, double own_radius)
{
    return own_radius > 0 ? own_radius : gait->body_radius;
}

static inline double pxmi_core_radius(const pxmi_gait *gait, double own_radius)
{
    return own_radius > 0 ? own_radius : PXMI_SQUEEZED * gait->body_radius;
}

static inline uint32_t pxmi_steps_for_a_decision(double step_seconds)
{
    return (uint32_t)(PXMI_USUAL_STEP / step_seconds + 0.5);
}

/* throng.c. The people lie in `box`, and their items decide their order in a bucket. */
pxm_status pxmi_list_throng(pxmi_throng *throng, pxmi_heap *heap, pxmi_workers *workers,
                            const pxmi_located *people, uint32_t count, pxmi_box box);

/* pedestrian.c */
/* The distance that it will not break, unless it is long held up. */
double pxmi_usual_rule(const pxmi_pedestrian *self, const pxmi_stretch *stretch);
/* `index` is its position in the buckets. */
void pxmi_show(const pxmi_throng *throng, uint32_t index, const pxmi_pedestrian *self,
               const pxmi_wish *wish);
/* For up to PXMI_MOST_AT_ONCE. */
void pxmi_plan_strides(const pxmi_throng *throng, const pxmi_strider *striders, uint32_t count);
void pxmi_take_stride(const pxmi_gait *gait, pxmi_pedestrian *self, const pxmi_wish *wish,
                      const pxmi_stride *stride);

/* limits.c */
void pxmi_complete_gait(pxmi_gait *gait);

/* Metres covered by one step at `speed`, and by braking after it. */
static inline double pxmi_reach_at(const pxmi_gait *gait, double speed)
{
    const double steps = (int)(speed * gait->per_change);
    return gait->step_seconds * (steps + 1) * (speed - gait->most_change / 2 * steps);
}

/* From somebody with this velocity to where they would stand if they braked hard. */
static inline pxm_point pxmi_braking_path(const pxmi_gait *gait, pxm_point velocity)
{
    const double speed = pxmi_length(velocity), left = speed - gait->most_change;
    return pxmi_scaled(velocity, pxmi_reach_at(gait, PXMI_MAX(left, 0)) * (1 / (speed + 1e-30)));
}

#endif
