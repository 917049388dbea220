/* What one pedestrian sees, and what the files of walking/ make of it. All is in the pedestrian's
 * frame, x along its way, with an array for each quantity so that loops become vector code. */
#ifndef PXM_WALKING_VIEW_H
#define PXM_WALKING_VIEW_H

#include "walking/internal.h"

enum {
    PXMI_MOST_SEEN = 32,
    PXMI_MOST_WALLS = 16,
    PXMI_CANDIDATES = 16,
    PXMI_MOST_LANES = 16
};

/* Counts k. Unrolled first, these loops would end as scalar code. */
#define EACH_CANDIDATE() _Pragma("GCC unroll 1") for (int k = 0; k < PXMI_CANDIDATES; k++)

typedef struct {
    float x, y;
} pxmi_vector;

typedef struct {
    const pxmi_throng *throng;
    const pxmi_pedestrian *self;
    const pxmi_wish *wish;
    const pxmi_body *own;
    uint32_t index;
    uint32_t signs;         /* of all whom it sees */
    pxmi_vector in_buckets; /* metres from their origin */
    pxm_point listed_at;    /* its position in the buckets */
    pxm_point forward;      /* the frame's x, in the world */

    int count;
    /* Their indexes. The rest are any in the throng, since kernels read whole vectors. */
    uint32_t seen[PXMI_MOST_SEEN + PXMI_MOST_LANES];
    float berths[PXMI_MOST_SEEN]; /* that it leaves each, if any of them is steered */

    int wall_count;
    /* The direction to the nearest point of each wall, and the gap from the body to it. */
    float wall_x[PXMI_MOST_WALLS], wall_y[PXMI_MOST_WALLS], wall_gap[PXMI_MOST_WALLS];
    float left, right;  /* the gaps to the walls on either side */
    float nearest_wall; /* the least of the gaps */
    uint32_t nearest_wall_number;
} pxmi_view;

static inline pxmi_vector pxmi_in_view(const pxmi_view *view, const float world[2])
{
    const float x = (float)view->forward.x, y = (float)view->forward.y;
    return (pxmi_vector){x * world[0] + y * world[1], x * world[1] - y * world[0]};
}

static inline pxm_point pxmi_in_world(const pxmi_view *view, double x, double y)
{
    return pxmi_to_body((pxm_point){view->forward.x, -view->forward.y}, (pxm_point){x, y});
}

static inline const pxmi_body *pxmi_seen(const pxmi_view *view, int j)
{
    return &view->throng->bodies[view->seen[j]];
}

static inline pxmi_vector pxmi_seen_at(const pxmi_view *view, int j)
{
    const uint32_t *own = view->own->ticks, *other = pxmi_seen(view, j)->ticks;
    const float offset[] = {(float)(int32_t)(other[0] - own[0]) * PXMI_TICK,
                            (float)(int32_t)(other[1] - own[1]) * PXMI_TICK};
    return pxmi_in_view(view, offset);
}

static inline pxm_point pxmi_seen_point(const pxmi_view *view, int j)
{
    const pxmi_vector at = pxmi_seen_at(view, j);
    return (pxm_point){at.x, at.y};
}

static inline bool pxmi_retreats(const pxmi_body *body)
{
    return body->signs & PXMI_SEEN_RETREATING;
}

/* The share of a berth that it leaves. Who is held up by it for some seconds squeezes past. */
static inline float pxmi_respect_of(const pxmi_pedestrian *self)
{
    return PXMI_CLAMP((6 - (float)self->impatience) / 4, 0, 1);
}

static inline bool pxmi_is_companion(const pxmi_body *a, const pxmi_body *b)
{
    return a->group != 0 && a->group == b->group;
}

/* The least distance from its centre to a wall. */
static inline double pxmi_spacing_of(const pxmi_view *view)
{
    return pxmi_full_radius(&view->throng->gait, view->self->radius) + PXMI_WALL_GAP;
}

/* That somebody wants who waits, and may face any way. */
static inline double pxmi_standing_distance(const pxmi_view *view)
{
    const pxmi_stretch s = pxmi_stretch_of(view->wish);
    return view->self->distance * ((s.ahead + s.behind + s.left + s.right) / 4);
}

/* kernels_*.c. They are compiled once for each instruction set, with the same results. */
typedef struct pxmi_kernels {
    /* Lists the others in a circle, whose centre is an offset in the world's frame. Returns how
     * many there are, also beyond `capacity`. The list has room for PXMI_MOST_LANES more. */
    int (*list_people)(const pxmi_view *view, pxmi_vector centre, float radius, uint32_t *list,
                       int capacity);
    /* A quick test that no body within `radius` is near enough to limit a path. */
    bool (*is_surely_free)(const pxmi_view *view, pxmi_vector path, float radius);
    /* The velocity that one who goes would like. */
    pxm_point (*choose_velocity)(const pxmi_view *view, pxmi_stride *stride);
} pxmi_kernels;

extern const pxmi_kernels PXMI_PORTABLE_KERNELS, PXMI_AVX2_KERNELS, PXMI_AVX512_KERNELS;

/* view.c. Fills in the walls, and if it decides also the people. Notes the sight and the masks in
 * `stride`. */
void pxmi_look(pxmi_view *view, pxmi_stride *stride);

/* linger.c. The velocity that one who lingers would like. */
pxm_point pxmi_make_room(const pxmi_view *view);

/* yield.c */
uint64_t pxmi_claim_of(const pxmi_pedestrian *self, const pxmi_wish *wish);
/* Notes in `stride` whether to give way in the next step. */
void pxmi_heed_claims(const pxmi_view *view, pxmi_stride *stride);
/* Somebody who is steered heeds no claim. One who is held up right at it goes round, and not as
 * `wanted`. */
pxm_point pxmi_edge_round(const pxmi_view *view, pxm_point wanted);
/* After a stride of so many seconds. */
void pxmi_note_cornering(pxmi_pedestrian *self, double seconds);

/* limits.c */
/* The velocity nearest to `wanted` that inertia allows; and then walls and bodies too. */
pxm_point pxmi_eased(const pxmi_view *view, pxm_point wanted);
pxm_point pxmi_keep_to_limits(const pxmi_view *view, pxm_point wanted);

#endif
