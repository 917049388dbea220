/* The 2D rule straight from section 5 of the paper: every mover looks at every other person. It
 * shares with the library only the random bits and the Hall quantile. */
#ifndef REFERENCE_AUTOMATON_H
#define REFERENCE_AUTOMATON_H

#include "hall/internal.h"
#include "unit.h"

typedef struct {
    pxm_id id;
    pxm_tuple tuple;
    int x, y, target, direction, outcome;
} person;

typedef struct {
    const pxm_lattice *lattice;
    const pxm_hall *hall;
    pxm_automaton_options options;
    int radius;
    person *people;
    size_t count;
} world;

static const int VX[9] = {0, 1, 1, 0, -1, -1, -1, 0, 1}, VY[9] = {0, 0, 1, 1, 1, 0, -1, -1, -1};

static int apart(int a, int b, int size, bool wraps)
{
    const int plain = abs(a - b) % (wraps ? size : INT32_MAX);
    return wraps && size - plain < plain ? size - plain : plain;
}

static uint64_t bits_for(const world *w, const person *p, uint64_t step, pxmi_purpose purpose)
{
    return pxmi_random(pxmi_key(w->options.seed, step, purpose), (uint32_t)p->id - 1);
}

static double cells_to_keep(const world *w, const person *p, uint64_t step, uint32_t other_masked)
{
    if (w->options.distance_cells > 0)
        return w->options.distance_cells;
    const uint64_t bits =
        w->options.drawing == PXM_DRAW_ONCE
            ? pxmi_random(pxmi_key(w->options.seed, 0, PXMI_FOR_LIFELONG_DISTANCE), p->id)
            : bits_for(w, p, step, PXMI_FOR_CHOICE);
    const double unit = ((double)(bits >> (other_masked ? 16 : 40) & 0xffffff) + 0.5) / 0x1000000;
    double weights[4], bounds[5];
    OK(pxm_hall_get_weights(w->hall, w->options.environment, &p->tuple, other_masked, weights));
    OK(pxm_hall_get_bounds(w->hall, bounds));
    return pxmi_hall_quantile(weights, bounds, unit) / w->lattice->cell_size;
}

static bool is_wall(const world *w, int x, int y)
{
    const int32_t site = pxm_lattice_site(w->lattice, x, y);
    return site == PXM_NO_SITE || w->lattice->walls[site];
}

static void choose_direction(const world *w, person *p, uint64_t step)
{
    const pxm_lattice *l = w->lattice;
    const double keep[2] = {cells_to_keep(w, p, step, 0), cells_to_keep(w, p, step, 1)};
    bool forbidden[9] = {true};
    for (int k = 1; k <= 8; k++)
        forbidden[k] = is_wall(w, p->x + VX[k], p->y + VY[k]) ||
                       (is_wall(w, p->x + VX[k], p->y) && is_wall(w, p->x, p->y + VY[k]));
    for (const person *other = w->people; other < w->people + w->count; other++) {
        const int dx = apart(p->x, other->x, l->columns, l->wrap_x);
        const int dy = apart(p->y, other->y, l->rows, l->wrap_y);
        if (dx > w->radius || dy > w->radius)
            continue;
        const double m = keep[other->tuple.masked];
        const bool counts = other != p && dx * dx + dy * dy <= m * m;
        for (int k = 1; k <= 8; k++) {
            const int ex = apart(p->x + VX[k], other->x, l->columns, l->wrap_x);
            const int ey = apart(p->y + VY[k], other->y, l->rows, l->wrap_y);
            if ((ex == 0 && ey == 0) || (counts && ex * ex + ey * ey < dx * dx + dy * dy))
                forbidden[k] = true;
        }
    }
    int allowed[8], count = 0;
    for (int k = 1; k <= 8; k++)
        if (!forbidden[k])
            allowed[count++] = k;
    p->outcome = count ? PXM_OUTCOME_MOVED : PXM_OUTCOME_STUCK;
    if (count) {
        p->direction = allowed[(bits_for(w, p, step, PXMI_FOR_CHOICE) & 0xffff) * count >> 16];
        p->target = pxm_lattice_site(l, p->x + VX[p->direction], p->y + VY[p->direction]);
    }
}

static void reference_step(world *w, uint64_t step)
{
    person *const end = w->people + w->count;
    for (person *p = w->people; p < end; p++) {
        p->target = PXM_NO_SITE;
        p->direction = 0;
        p->outcome = PXM_OUTCOME_RESTED;
        if (p->tuple.moving)
            choose_direction(w, p, step);
    }
    for (person *p = w->people; p < end; p++)
        for (const person *rival = w->people; p->direction && rival < end; rival++)
            if (rival != p && rival->target == p->target &&
                (bits_for(w, rival, step, PXMI_FOR_RIVALRY) >
                     bits_for(w, p, step, PXMI_FOR_RIVALRY) ||
                 pxmi_unit(bits_for(w, p, step, PXMI_FOR_FRICTION)) < w->options.friction)) {
                p->direction = 0;
                p->outcome = PXM_OUTCOME_LOST_CONFLICT;
            }
    for (person *p = w->people; p < end; p++)
        if (p->direction) {
            p->x = p->target % w->lattice->columns;
            p->y = p->target / w->lattice->columns;
        }
}

#endif
