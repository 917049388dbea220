/* The 2D rule written the plain way, cell by cell, as section 5 of Bandini et al. (2023) states it.
 * The library's speed is measured against this. It uses no code of the library.
 *
 * The lattice is an open torus, half the people are masked, and a wanted distance comes 38% of the
 * time from Hall's personal space and otherwise from social space. */
#ifndef LITERAL_AUTOMATON_H
#define LITERAL_AUTOMATON_H

#include "example.h"

typedef struct {
    bool occupied : 1, moving : 1, masked : 1;
} literal_cell;

typedef struct {
    int size, radius; /* in cells; the torus must be wider than twice the radius plus one */
    literal_cell *cells;
    uint8_t *claims; /* by cell: how many movers want it in this step */
    int *winners;    /* by cell: where the mover who gets it stands */
    uint64_t random;
    uint64_t decisions, stuck;
} literal_automaton;

static const int STEP_X[9] = {0, 1, 1, 0, -1, -1, -1, 0, 1},
                 STEP_Y[9] = {0, 0, 1, 1, 1, 0, -1, -1, -1};

/* In [0, 1), from the upper bits of a 64-bit linear congruential generator. */
static double literal_uniform(literal_automaton *a)
{
    a->random = a->random * 6364136223846793005ULL + 1442695040888963407ULL;
    return (double)(a->random >> 11) * 0x1p-53;
}

static int literal_wrap(int coordinate, int size)
{
    return coordinate < 0 ? coordinate + size : coordinate >= size ? coordinate - size : coordinate;
}

static int literal_index(const literal_automaton *a, int x, int y)
{
    return literal_wrap(y, a->size) * a->size + literal_wrap(x, a->size);
}

/* A wanted distance, in cells of 0.4 m. */
static double literal_draw_distance(literal_automaton *a)
{
    const bool personal = literal_uniform(a) < 0.38;
    const double low = personal ? 0.46 : 1.22, high = personal ? 1.22 : 3.66;
    return (low + (high - low) * literal_uniform(a)) / 0.4;
}

/* A random direction that leads neither onto anybody nor nearer to anybody who is within the wanted
 * distance, or 0 if there is none. */
static int literal_choose(literal_automaton *a, int x, int y)
{
    int wanted_square[2]; /* by the other's mask */
    for (int masked = 0; masked < 2; masked++) {
        const double wanted = literal_draw_distance(a);
        wanted_square[masked] = (int)(wanted * wanted);
    }
    bool forbidden[9] = {false};
    for (int dy = -a->radius; dy <= a->radius; dy++) {
        const literal_cell *row = &a->cells[literal_index(a, 0, y + dy)];
        for (int dx = -a->radius; dx <= a->radius; dx++) {
            const literal_cell *other = &row[literal_wrap(x + dx, a->size)];
            const int square = dx * dx + dy * dy;
            const bool within = square <= wanted_square[other->masked];
            if (!(other->occupied & within))
                continue;
            for (int k = 1; k <= 8; k++) {
                const int after_x = dx - STEP_X[k], after_y = dy - STEP_Y[k];
                forbidden[k] |= after_x * after_x + after_y * after_y < square;
            }
        }
    }
    int allowed[8], count = 0;
    for (int k = 1; k <= 8; k++)
        if (!forbidden[k] && !a->cells[literal_index(a, x + STEP_X[k], y + STEP_Y[k])].occupied)
            allowed[count++] = k;
    return count > 0 ? allowed[(int)(literal_uniform(a) * count)] : 0;
}

static void literal_step(literal_automaton *a)
{
    for (int y = 0; y < a->size; y++)
        for (int x = 0; x < a->size; x++) {
            if (!a->cells[y * a->size + x].moving)
                continue;
            const int k = literal_choose(a, x, y);
            a->decisions++;
            a->stuck += k == 0;
            if (k == 0)
                continue;
            /* The nth rival takes over with chance 1/n, so each wins equally often. */
            const int target = literal_index(a, x + STEP_X[k], y + STEP_Y[k]);
            if (literal_uniform(a) * ++a->claims[target] < 1)
                a->winners[target] = y * a->size + x;
        }
    for (int target = 0; target < a->size * a->size; target++)
        if (a->claims[target] > 0) {
            a->claims[target] = 0;
            a->cells[target] = a->cells[a->winners[target]];
            a->cells[a->winners[target]] = (literal_cell){0};
        }
}

/* Each cell gets a still person with chance density / 2, and if not, a mover with that chance. */
static literal_automaton literal_create(int size, int radius, double density, uint64_t seed)
{
    const size_t count = (size_t)size * (size_t)size;
    literal_automaton a = {.size = size,
                           .radius = radius,
                           .cells = allocate(count, sizeof *a.cells),
                           .claims = allocate(count, sizeof *a.claims),
                           .winners = allocate(count, sizeof *a.winners),
                           .random = seed};
    for (literal_cell *cell = a.cells; cell < a.cells + count; cell++) {
        const bool still = literal_uniform(&a) < density / 2;
        cell->moving = !still && literal_uniform(&a) < density / 2;
        cell->occupied = still || cell->moving;
        cell->masked = cell->occupied && literal_uniform(&a) < 0.5;
    }
    return a;
}

static void literal_destroy(literal_automaton *a)
{
    free(a->cells);
    free(a->claims);
    free(a->winners);
}

#endif
