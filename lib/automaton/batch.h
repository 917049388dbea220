/* Movers choose in batches, one short loop after another, most of which become vector code. This is
 * what the loops hand each other, and what each kernel supplies to them.
 *
 * A kernel first defines CHOOSE, the name of its task, and HALVES: 2 if a vector holds all 16 rows
 * of a window, and 1 if it holds eight, as in SSE2 and NEON. */
#ifndef PXM_AUTOMATON_BATCH_H
#define PXM_AUTOMATON_BATCH_H

#include "automaton/internal.h"

enum {
    BATCH = 256,
    GROUP = 8,
    LANES = 4 * HALVES, /* of 32 bits */
    ALL_DIRECTIONS = 255,
    GUIDE_ROW = 1 << PXMI_GUIDE_BITS,
    /* Where pxmi_draw_for() has the bits that the guide goes by. */
    UNMASKED_SHIFT = 64 - PXMI_GUIDE_BITS,
    MASKED_SHIFT = UNMASKED_SHIFT - PXMI_DRAW_BITS
};

typedef uint16_t words __attribute__((vector_size(16 * HALVES)));

/* Movers in slots that follow each other. */
typedef struct {
    _Alignas(64) uint32_t in_guide[BATCH]; /* from places_in_guide() */
    uint32_t spots[BATCH];                 /* where each stands, as in pxmi_step */
    /* The spot, in the first plane, to the left of the near window's first cell. */
    uint32_t corners[BATCH];
    uint16_t picks[BATCH];  /* the draw of a direction */
    uint8_t entries[BATCH]; /* both of the guide's, or-ed: only the care in it means anything */
    uint8_t closed[BATCH];  /* forbidden directions, as bits */
    uint8_t at_edge[BATCH]; /* 1 if a step may wrap or leave the band */
    uint32_t first, count;
} batch;

/* What a mover sees in one window: the bit planes of the unmasked and the masked, and for each the
 * disc of cells within the wanted distance. */
typedef struct {
    const uint16_t *planes[2]; /* the word that holds the window's first cell */
    size_t stride;
    unsigned shift;
    const pxmi_window *discs[2];
} view;

/* That of the entry for the unmasked in the low half, and for the masked in the high half. */
static inline uint32_t places_in_guide(pxmi_traits traits, uint64_t bits)
{
    const uint32_t rows = pxmi_hall_row(traits, 0) | pxmi_hall_row(traits, 1) << 16;
    return rows * GUIDE_ROW | (uint32_t)(bits >> UNMASKED_SHIFT) |
           (uint32_t)(bits >> MASKED_SHIFT) % GUIDE_ROW << 16;
}

/* Fills `picks` and `in_guide` from this step's draws. Returns for how many, from the first. */
static inline uint32_t draw_many(const pxm_automaton *automaton, uint64_t key, batch *restrict b);
/* The 16 cells of each row that come after `column` of `left`, and go on in `right`. */
static inline words cells_after(words left, words right, size_t column);
/* The directions that the people in one window forbid. */
static inline unsigned forbidden(const pxmi_tile *tile, const view *seen);

#define EIGHT(n) n, n, n, n, n, n, n, n
#if HALVES == 2
#define EACH(n)                                                                                    \
    {                                                                                              \
        EIGHT(n), EIGHT(n)                                                                         \
    }
#else
#define EACH(n)                                                                                    \
    {                                                                                              \
        EIGHT(n)                                                                                   \
    }
#endif
/* For cells_after(): a product can shift both ways, and needs no count. */
static const words FACTOR_FOR_COLUMN[16] = {
    EACH(32768), EACH(16384), EACH(8192), EACH(4096), EACH(2048), EACH(1024), EACH(512), EACH(256),
    EACH(128),   EACH(64),    EACH(32),   EACH(16),   EACH(8),    EACH(4),    EACH(2),   EACH(1)};

#endif
