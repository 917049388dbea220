/* Shared by the files of automaton/. */
#ifndef PXM_AUTOMATON_INTERNAL_H
#define PXM_AUTOMATON_INTERNAL_H

#include <proxemica/automaton.h>

#include "hall/internal.h"

/* An agent's action in the last step: one of these, or a direction from 1 to 8. */
enum {
    PXMI_RESTED = 0,
    PXMI_STUCK = 9,
    PXMI_LOST = 10
};

/* What is needed to turn random bits into a wanted distance. Of a mover's 64 bits in a step, 24
 * draw the distance from the unmasked, 24 that from the masked, and 16 the direction. */
typedef struct {
    pxmi_hall_table hall;
    uint32_t environment;
    double cell_size, fixed_cells;
} pxmi_sampler;

enum {
    PXMI_DRAW_BITS = 24,
    PXMI_GUIDE_BITS = 10,
    PXMI_NEAR = 7 /* the window round a mover holds the offsets -7 to 8 on each axis */
};

/* What a mover needs after the quick look. Each includes those before it. An entry of the guide is
 * four times a rank, plus one of these. */
enum {
    PXMI_NEEDS_NOTHING,
    PXMI_NEEDS_NEIGHBOURS, /* its distance does not cover all cells that it can step into */
    PXMI_NEEDS_CLOSE_LOOK, /* its distance reaches past the near window, or the torus is narrow */
    PXMI_NEEDS_EXACT_RANK  /* which may be higher */
};

static inline uint8_t pxmi_guided_care(uint8_t entry)
{
    return entry % 4U;
}

static inline uint32_t pxmi_guided_rank(uint8_t entry)
{
    return entry / 4U;
}

static inline uint32_t pxmi_draw_for(uint64_t bits, unsigned other_masked)
{
    return (uint32_t)(bits >> (other_masked ? 16 : 40)) & ((1U << PXMI_DRAW_BITS) - 1);
}

double pxmi_cells_to_keep(const pxmi_sampler *sampler, unsigned row, uint32_t draw);

/* 16 x 16 cells as bits, with one 16-bit word for each row. */
typedef union {
    _Alignas(32) uint16_t rows[16];
    uint64_t quarters[4];
} pxmi_window;

/* One window of a mover's neighbourhood, with bit masks that apply the rule to all of its cells at
 * once. */
typedef struct {
    /* by_direction[k] has the cells that a step in direction k leads nearer to. by_quarter holds
     * the same bits, transposed for the AVX-512 kernel. */
    _Alignas(64) uint64_t by_quarter[4][8];
    pxmi_window by_direction[8];
    const pxmi_window *discs; /* by rank: the cells within that distance */
    int32_t dx, dy;           /* the offset of its first cell */
    uint32_t first_rank;      /* the least rank that reaches into this window */
} pxmi_tile;

/* The 2D rule as tables. Distances are replaced by ranks: the rank of a distance is the number of
 * different cell-to-cell distances (1, 1.41, 2, ...) that do not exceed it. Two distances of one
 * rank cover the same cells. */
typedef struct {
    pxmi_heap heap;
    pxmi_sampler sampler;
    int32_t radius, reach_x, reach_y;
    uint32_t largest_square;
    uint16_t *rank_of_square;
    /* An entry for each Hall row and the top bits of a draw. Its rank is the least that the draw
     * can have, but at most guide_cap, which covers all of the near window and is below 64. */
    uint8_t *guide;
    uint32_t guide_cap;
    uint32_t (*rank_ends)[64]; /* by Hall row and rank: the first draw that has a higher rank */
    pxmi_traits
        telling_traits; /* those that distances depend on; the guide is read by them alone */
    pxmi_tile *tiles;   /* the near one first, then outward */
    uint32_t tile_count;
    uint8_t occupied_directions[512];              /* by the 3 x 3 cells round a mover, as bits */
    uint8_t set_bits[256][8], set_bit_counts[256]; /* of each byte */
} pxmi_tables;

pxm_status pxmi_tables_build(pxmi_tables *tables, const pxm_lattice *lattice, uint32_t radius);
uint32_t pxmi_rank(const pxmi_tables *tables, unsigned row, uint32_t draw);

/* A mover's step between two spots. A spot is the number of a bit in the agents' two planes taken
 * together, so it tells the mask as well as the cell. The largest lattice has under 2^31. */
typedef struct {
    uint32_t slot, from, to;
} pxmi_step;

/* The share of a step that one parallel task does: the movers in slots `begin` to `end`, and the
 * rows of the grid that only this task may write. Its part of `steps` lists those who want to
 * move: from the front the `inland` ones, who stay within its rows, and from the back those
 * `crossing` out of them. */
typedef struct {
    _Alignas(64) uint32_t begin;
    uint32_t end;
    int32_t first_row, row_count;
    uint32_t inland, crossing, rivals;
    bool collided; /* two of its steps end in one cell */
} pxmi_band;

typedef struct {
    uint64_t decisions, moves, stuck, conflicts;
} pxmi_totals;

struct pxm_automaton {
    pxmi_handle handle;
    pxm_agents *agents;
    pxm_automaton_options options;
    pxmi_workers workers;
    pxmi_tables tables;
    pxm_task_fn choose;
    uint64_t step;
    pxmi_totals totals;

    /* By slot. */
    uint8_t *actions;
    uint64_t *moves, *stuck, *conflicts;
    /* What the 2D rule has yet to add to those counts. Bytes spare it most of its memory traffic.
     */
    uint8_t *recent_moves, *recent_stuck;
    /* Scratch. */
    union {
        pxmi_step *steps;
        uint32_t *order;
    };
    uint32_t *spare;
    pxmi_array arrays[8];

    /* 2D. */
    uint16_t *contested; /* laid out like the agents' planes, both alike; all 0 between steps */
    /* What a step in each direction adds to a cell; and to a spot, by its column in a strip. */
    pxmi_cell cell_offsets[8];
    uint32_t spot_offsets[16][8];
    pxmi_strips strips; /* of `walled` */
    uint8_t *walled;    /* by cell: directions closed by walls; null on an open torus */
    uint64_t walled_revision;
    pxmi_band *bands;
    uint32_t band_count, most_bands;
    uint32_t *sort_counts;
    uint64_t sorted_at_step, sorted_at_edits;

    /* 1D. */
    uint32_t *slot_at;
};

pxm_status pxmi_automaton_import_options(pxm_automaton_options *ours,
                                         const pxm_automaton_options *theirs);

static inline uint64_t pxmi_moves_of(const pxm_automaton *automaton, uint32_t slot)
{
    return automaton->moves[slot] + automaton->recent_moves[slot];
}

static inline uint64_t pxmi_stuck_of(const pxm_automaton *automaton, uint32_t slot)
{
    return automaton->stuck[slot] + automaton->recent_stuck[slot];
}

/* The random key from which movers' distances are drawn in this step. */
static inline uint64_t pxmi_distance_key(const pxm_automaton *automaton)
{
    const uint64_t seed = automaton->options.seed;
    return automaton->options.drawing == PXM_DRAW_ONCE
               ? pxmi_key(seed, 0, PXMI_FOR_LIFELONG_DISTANCE)
               : pxmi_key(seed, automaton->step, PXMI_FOR_CHOICE);
}

static inline uint64_t pxmi_distance_bits(const pxm_automaton *automaton, uint64_t key,
                                          uint32_t slot)
{
    const pxmi_roster *roster = &automaton->agents->roster;
    return pxmi_random(key, automaton->options.drawing == PXM_DRAW_ONCE ? pxmi_id_of(roster, slot)
                                                                        : roster->indices[slot]);
}

/* Whether friction stops the agent who would have won a conflict. */
static inline bool pxmi_friction_holds(const pxm_automaton *automaton, uint32_t winner)
{
    const uint64_t key = pxmi_key(automaton->options.seed, automaton->step, PXMI_FOR_FRICTION);
    return pxmi_unit(pxmi_random(key, automaton->agents->roster.indices[winner])) <
           automaton->options.friction;
}

/* Tasks that let each mover of a band choose, as if nobody else wanted the same cell. They write
 * its action, counts and cell, and list its step. The planes still show where everybody stood. */
void pxmi_choose_portable(void *work, uint32_t index);
void pxmi_choose_avx2(void *work, uint32_t index);
void pxmi_choose_avx512(void *work, uint32_t index);

pxm_status pxmi_plane_open(pxm_automaton *automaton);
/* Catches up with the lattice's walls and the margins of the agents' planes. */
pxm_status pxmi_plane_prepare(pxm_automaton *automaton);
void pxmi_plane_step(pxm_automaton *automaton);
/* Lists the step of a mover that may wrap or leave its band. Returns the new end of `inland`. */
pxmi_step *pxmi_step_at_edge(pxm_automaton *automaton, pxmi_band *band, uint32_t slot,
                             pxmi_step *inland);

pxm_status pxmi_bands_open(pxm_automaton *automaton);
/* Fits the bands to the movers, sorting them by place when they have drifted. */
void pxmi_bands_update(pxm_automaton *automaton);

pxm_status pxmi_line_open(pxm_automaton *automaton);
void pxmi_line_step(pxm_automaton *automaton);

#endif
