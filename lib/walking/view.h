/* What one pedestrian sees, and what the files of walking/ make of it. All is in the pedestrian's
 * frame, x along its way, with an array for each quantity so that loops become vector code. */
#ifndef PXM_WALKING_VIEW_H
#define PXM_WALKING_VIEW_H

#include "walking/internal.h"

enum {
    PXMI_MOST_SEEN = 32,
    PXMI_MOST_WALLS = 16,
    PXMI_CANDIDATES = 16
};

/* Counts k. Unrolled first, these loops would end as scalar code. */
#define EACH_CANDIDATE() _Pragma("GCC unroll 1") for (int k = 0; k < PXMI_CANDIDATES; k++)

typedef struct {
    const pxmi_throng *throng;
    const pxmi_pedestrian *self;
    const pxmi_wish *wish;
    const pxmi_body *own;
    pxm_point listed_at; /* its position in the buckets */
    pxm_point forward;   /* the frame's x, in the world */

    int count;
    const pxmi_body *bodies[PXMI_MOST_SEEN];
    _Alignas(16) float x[PXMI_MOST_SEEN], y[PXMI_MOST_SEEN];

    int wall_count;
    /* The direction to the nearest point of each wall, and the gap from the body to it. */
    float wall_x[PXMI_MOST_WALLS], wall_y[PXMI_MOST_WALLS], wall_gap[PXMI_MOST_WALLS];
    float left, right;  /* the gaps to the walls on either side */
    float nearest_wall; /* the least of the gaps */
    uint32_t nearest_wall_number;
} pxmi_view;

typedef struct {
    float x, y;
} pxmi_vector;

static inline pxmi_vector pxmi_in_view(const pxmi_view *view, const float world[2])
{
    const float x = (float)view->forward.x, y = (float)view->forward.y;
    return (pxmi_vector){x * world[0] + y * world[1], x * world[1] - y * world[0]};
}

static inline pxm_point pxmi_in_world(const pxmi_view *view, double x, double y)
{
    return pxmi_to_body((pxm_point){view->forward.x, -view->forward.y}, (pxm_point){x, y});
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

/* view.c. Fills in the people and walls, and notes the sight and the masks in `stride`. */
void pxmi_look(pxmi_view *view, pxmi_stride *stride);

/* choose_*.c, linger.c. The velocity that one who goes, or lingers, would like. */
pxm_point pxmi_choose_velocity_portable(const pxmi_view *view, pxmi_stride *stride);
pxm_point pxmi_choose_velocity_avx2(const pxmi_view *view, pxmi_stride *stride);
pxm_point pxmi_make_room(const pxmi_view *view);

/* yield.c */
uint64_t pxmi_claim_of(const pxmi_pedestrian *self, const pxmi_wish *wish);
/* Notes in `stride` whether to give way in the next step. */
void pxmi_heed_claims(const pxmi_view *view, pxmi_stride *stride);
/* After a stride of so many seconds. */
void pxmi_note_cornering(pxmi_pedestrian *self, double seconds);

/* limits.c */
/* The velocity nearest to `wanted` that inertia, walls and bodies allow. */
pxm_point pxmi_keep_to_limits(const pxmi_view *view, pxm_point wanted);

#endif
