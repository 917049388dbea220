/* Ways over the ground. A shortest way bends only at corners, so a *field* need only know how far a
 * place is from each corner. A *course* is the corner, or the part of the place, that somebody is
 * heading for now. */
#ifndef PXM_GROUND_WAYS_H
#define PXM_GROUND_WAYS_H

#include "ground/floors.h"

/* Costs are metres of level ground for somebody who walks at this speed. */
#define PXMI_USUAL_SPEED 1.34
/* What a way costs more for each shunned neck, and for each shut door, that it leads through. */
#define PXMI_SHUNNED 1e6
#define PXMI_SHUT 1e9

enum {
    PXMI_MOST_SHUNNED = 15,
    PXMI_MOST_PASSED = 64
};

/* A part of a place's outline that a body can stand on. */
typedef struct {
    pxmi_segment segment;
    bool goes_on;    /* the next piece starts where this ends */
    bool is_at_door; /* a shut door may keep a body off it */
} pxmi_rim_piece;

/* A place, as it is for bodies of one width. */
typedef struct pxmi_goal {
    struct pxmi_goal *next;
    const pxm_point *points;
    uint32_t point_count, floor;
    double spacing;
    double offset; /* of the rim from the points */
    pxmi_box box;  /* round the rim */
    pxmi_rim_piece *pieces;
    uint32_t piece_count;
    bool has_room;
    pxm_point anchor; /* a point that has room */
    /* Random points are drawn from a box in a frame whose x is `along`. */
    pxm_point along;
    pxmi_box drawn_box;
} pxmi_goal;

typedef enum {
    PXMI_NARROWS, /* the shortest line from a corner to the wall opposite */
    PXMI_DOORWAY,
    PXMI_MOUTH,
    PXMI_LANDING /* of a lift */
} pxmi_neck_kind;

/* Where ways may be barred, or people may have to queue. */
typedef struct {
    pxmi_segment line;
    double width;
    uint32_t kind;     /* a pxmi_neck_kind */
    uint32_t floor;    /* of a mouth the flight, and of a landing the lift */
    uint32_t doors[2]; /* it is there only while these are shut; 0 for none */
} pxmi_neck;

/* All that a field depends on, apart from the doors. It has no padding. */
typedef struct {
    double spacing;
    uint32_t place;
    uint16_t pass;        /* PXMI_ON_FOOT or PXMI_STEP_FREE */
    uint16_t minds_doors; /* otherwise they all count as open */
    uint32_t shunned_count;
    uint32_t shunned[PXMI_MOST_SHUNNED]; /* necks, rising, and then zeros */
} pxmi_field_key;

typedef struct {
    pxmi_field_key key;
    const pxmi_goal *goal;
    struct pxmi_lead *leads; /* by node */
    uint64_t needed_in, followed_in, used_at;
    uint32_t slot, next_of_place;
    bool is_stale;
} pxmi_field;

typedef enum {
    PXMI_UNPLANNED,
    PXMI_TO_NODE,
    PXMI_TO_RIM,
    PXMI_NO_WAY
} pxmi_heading;

/* Zeroed, it is unplanned. */
typedef struct {
    pxm_point from;              /* where it was planned */
    double toll;                 /* of the necks before its aim */
    double pace;                 /* seconds a metre up to there */
    double later_seconds;        /* from there on */
    double shut_at;              /* metres from the first shut door to the place */
    uint32_t heading;            /* a pxmi_heading */
    uint32_t aim;                /* a node, or a piece of the rim */
    uint32_t triangle;           /* that it was in last, plus one */
    uint16_t is_shut, has_necks; /* on all of its way */
} pxmi_course;

typedef struct {
    pxmi_whereabouts at;
    double speed;   /* desired, on the level */
    double shyness; /* from 0 to 1: how much it keeps away from walls, beyond what it must */
} pxmi_traveller;

/* What a course says now. */
typedef struct {
    pxm_point way;       /* of length 1, or 0 in the place or with no way */
    double remaining;    /* metres; infinite with no way */
    double seconds;      /* that they take, alone */
    double to_halt;      /* metres to a shut door or a lift; infinite if there is none ahead */
    bool is_in_the_open; /* far from its aim and from all walls, on plain ground */
} pxmi_bearing;

typedef struct {
    uint32_t neck;
    float metres, cost; /* from the start of the way */
} pxmi_passing;

/* A whole way. */
typedef struct {
    double cost, metres, seconds;
    uint32_t count;
    pxmi_passing passed[PXMI_MOST_PASSED];
} pxmi_itinerary;

/* A ride in a lift, between two of its stops. */
typedef struct {
    uint32_t lift, from, to;
} pxmi_ride;

/* A field that leads to a point, which may be another in each step. It must not be moved. */
typedef struct {
    pxmi_field field;
    pxmi_goal goal;
    pxmi_rim_piece piece;
} pxmi_trail;

/* How far something that spreads from a point, such as a sound, has come at a node. */
typedef struct {
    uint32_t node;
    float metres;
} pxmi_reached;

/* The nodes that several spreads reach, one spread after the other, and memory to work in. */
typedef struct {
    pxmi_reached *reached;
    uint32_t count, node_count;
    struct pxmi_lead *leads;
    uint32_t *queue;
} pxmi_spreads;

typedef struct {
    pxmi_whereabouts from;
    double reach;          /* in metres */
    uint32_t first, count; /* in pxmi_spreads.reached */
} pxmi_spread;

/* places.c */
/* Adds a place, whose number is the new `place_count`. */
pxm_status pxmi_add_place(pxmi_ground *ground, uint32_t floor, const pxm_point *points,
                          size_t count, double radius);
/* Takes back the places that were added after the first `count`, which nothing may have used. */
void pxmi_drop_places(pxmi_ground *ground, uint32_t count);
/* Works out a goal, unless that was done. It may have no room. */
pxm_status pxmi_prepare_goal(pxmi_ground *ground, uint32_t place, double spacing);
/* Null unless it was prepared. */
const pxmi_goal *pxmi_goal_of(const pxmi_ground *ground, uint32_t place, double spacing);
/* In a straight line, through any wall; 0 inside. */
double pxmi_metres_from(const pxmi_goal *goal, pxm_point point);
bool pxmi_is_in(const pxmi_ground *ground, const pxmi_goal *goal, pxmi_whereabouts at,
                bool minds_doors);
/* A random point of a goal that has room. It depends on `key` alone. */
pxm_point pxmi_draw_point(const pxmi_ground *ground, const pxmi_goal *goal, uint64_t key);

/* network.c */
/* Makes the network of ways for the known bars, unless it is there. */
pxm_status pxmi_prepare_ways(pxmi_ground *ground, pxmi_pacer *pacer, double fraction);
uint32_t pxmi_neck_count(const pxmi_ground *ground);
const pxmi_neck *pxmi_neck_of(const pxmi_ground *ground, uint32_t neck);
/* Differs between networks that number their parts differently. */
uint64_t pxmi_network_hash(const pxmi_ground *ground);
/* No metre of any way costs less. */
double pxmi_least_cost(const pxmi_ground *ground);
/* The time for which a lift is away on a journey over all its floors and back. */
double pxmi_round_trip_seconds(const pxmi_shaft *shaft);

/* renewal.c */
typedef struct {
    uint64_t step;
    double step_seconds;
} pxmi_moment;

/* Lets the ways know the bars that rest, or works towards that. Between steps it does so only if it
 * takes no steps. Once it has, nodes and necks have other numbers, and the ways must be prepared.
 */
pxm_status pxmi_renew_ways(pxmi_ground *ground, pxmi_moment now, bool is_in_step, pxmi_pacer *pacer,
                           double fraction, bool *has_renewed);
/* Drops the work so far, which will be done again. */
void pxmi_drop_renewal(pxmi_ground *ground);

/* fields.c. Fields are kept in slots. One depends on its key and the doors alone, so keeping or
 * dropping it changes no result.
 *
 * Before a step: begin, name each field that is needed, then load. Those stay until the next. */
void pxmi_begin_needs(pxmi_ground *ground);
pxm_status pxmi_need_field(pxmi_ground *ground, const pxmi_field_key *key, uint32_t *slot);
/* Returns whether it was not needed yet. */
bool pxmi_keep_field(pxmi_ground *ground, uint32_t slot);
/* The pacer hears `fraction`, and may cancel. */
pxm_status pxmi_load_fields(pxmi_ground *ground, pxmi_pacer *pacer, double fraction);
/* Sees to it that there are so many slots beside the needed ones. */
pxm_status pxmi_reserve_fields(pxmi_ground *ground, uint32_t spare);
/* Finds a field, or makes it in the spare slot that was used longest ago. Its goal must have been
 * prepared. */
const pxmi_field *pxmi_borrow_field(pxmi_ground *ground, const pxmi_field_key *key);
bool pxmi_is_needed(const pxmi_ground *ground, const pxmi_field_key *key);
/* What is needed also depends on who is new, or was just loaded. What is followed does not. */
void pxmi_note_followed(pxmi_ground *ground, uint32_t slot);
/* Null unless it is. This may be asked from several threads. */
const pxmi_field *pxmi_followed_field(const pxmi_ground *ground, const pxmi_field_key *key);
/* About what it takes to make one field. It depends on the plan alone. */
double pxmi_field_nanoseconds(const pxmi_ground *ground);
/* One that is needed. Unlike borrowing, this may be done from several threads. */
const pxmi_field *pxmi_find_field(const pxmi_ground *ground, const pxmi_field_key *key);
const pxmi_field *pxmi_field_in(const pxmi_ground *ground, uint32_t slot);
/* After a door has moved. */
void pxmi_outdate_fields(pxmi_ground *ground);

/* leads.c. Fields must have been reserved. */
pxm_status pxmi_lay_trail(const pxmi_ground *ground, pxmi_heap *heap, pxmi_trail *trail,
                          pxmi_field_key key, pxmi_whereabouts to, double reach);

/* spreads.c. Spreads go round walls and shut doors and over flights, and need no room. */
/* Adds one, whose `from` and `reach` are set. `triangle` is that of a course near it, or 0. */
pxm_status pxmi_add_spread(const pxmi_ground *ground, pxmi_heap *heap, pxmi_spreads *all,
                           pxmi_spread *spread, uint32_t triangle);
bool pxmi_is_in_sight(const pxmi_ground *ground, pxmi_whereabouts from, pxmi_whereabouts to);
/* The shortest way to a point that is out of sight. Infinite if it is beyond the reach. */
double pxmi_metres_round(const pxmi_ground *ground, const pxmi_spreads *all,
                         const pxmi_spread *spread, pxmi_whereabouts to);

/* courses.c */
bool pxmi_can_reach(const pxmi_ground *ground, const pxmi_field *field, pxmi_whereabouts from);
/* Plans the course if need be, and keeps it up to date. It notices at once what is near, and with
 * `looks_far` also what has come into its way farther on. */
pxmi_bearing pxmi_follow(const pxmi_ground *ground, const pxmi_field *field, pxmi_course *course,
                         pxmi_traveller who, bool looks_far);
/* Plans the course if it is not planned, and goes through it to the end. */
void pxmi_survey(const pxmi_ground *ground, const pxmi_field *field, pxmi_course *course,
                 pxmi_traveller who, pxmi_itinerary *itinerary);
/* Whether the follower of a field can walk straight to a point of their floor, and the direction
 * that does so with room for their body. `course` only keeps the triangle. */
bool pxmi_is_clear(const pxmi_ground *ground, const pxmi_field *field, pxmi_course *course,
                   pxmi_whereabouts from, pxm_point to);
pxm_point pxmi_head_for(const pxmi_ground *ground, const pxmi_field *field, pxmi_whereabouts from,
                        pxm_point to);
/* Whether the course leads straight to a lift. */
bool pxmi_next_ride(const pxmi_ground *ground, const pxmi_field *field, const pxmi_course *course,
                    pxmi_ride *ride);
/* Whether the numbers in a course that was read from a file exist. */
bool pxmi_is_sound_course(const pxmi_ground *ground, const pxmi_goal *goal,
                          const pxmi_course *course);
/* What the zones make of somebody's speed here. `course` only keeps the triangle. */
double pxmi_speed_factor(const pxmi_ground *ground, pxmi_course *course, pxmi_whereabouts at);

#endif
