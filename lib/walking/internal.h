/* Walking: given somebody's way and their neighbours, which velocity? It knows of no routes. */
#ifndef PXM_WALKING_INTERNAL_H
#define PXM_WALKING_INTERNAL_H

#include "ground/internal.h"

#define PXMI_TOP_SPEED 4.0
/* The share of their radius that people keep when they turn sideways to get through. */
#define PXMI_SQUEEZED 0.7
/* Walls are approached no faster than their gap in this time, which no step exceeds. */
#define PXMI_WALL_SECONDS 0.3
#define PXMI_NO_SLOT UINT32_MAX

/* The walking parameters, as pxm_crowd_options describes them. */
typedef struct {
    double step_seconds, body_radius, standing_gap, time_gap, path_width, anticipation;
    double personal_weight, communication_weight;
} pxmi_gait;

typedef enum {
    PXMI_GOES,     /* has somewhere to go */
    PXMI_LINGERS,  /* stays about here, and makes room */
    PXMI_STAYS,    /* does not move */
    PXMI_IS_DRIVEN /* keeps to a given velocity */
} pxmi_manner;

/* What the others see of a walker. */
typedef struct {
    float velocity[2], way[2], radius;
    int32_t group;
    uint8_t masked, manner;
} pxmi_body;

/* Everybody, at the start of a step. */
typedef struct {
    pxmi_gait gait;
    const pxmi_ground *ground;
    pxmi_buckets buckets;
    pxmi_body *bodies; /* in the order of the buckets */
} pxmi_throng;

typedef struct {
    double speed;
    bool has_partner;
    pxm_point partner; /* the companion to keep abreast of, from the walker */
    pxm_point partner_velocity;
    double spacing;
} pxmi_company;

/* What only the walker itself knows. */
typedef struct {
    pxm_point way; /* of length 1 */
    pxm_point velocity;
    pxmi_company company;
    double distance, impatience, sight;
    bool has_way, is_fresh, may_move;
} pxmi_intent;

typedef struct {
    pxm_point velocity;
    float sight, masked_share;
    uint32_t blocker; /* whom it would change places with */
    bool queues;      /* stands in line behind somebody */
} pxmi_stride;

static inline double pxmi_least_spacing(const pxmi_gait *gait)
{
    return 2 * PXMI_SQUEEZED * gait->body_radius;
}

double pxmi_radius_of(const pxmi_gait *gait, double impatience);
/* `index` is a position in the buckets. */
pxmi_stride pxmi_choose_velocity(const pxmi_throng *throng, uint32_t index,
                                 const pxmi_intent *intent);

#endif
