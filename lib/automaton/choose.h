/* The choosing stage of the 2D rule. Each kernel defines CHOOSE, and
 *
 *     unsigned forbidden(const pxmi_tile *tile, const view *seen, bool near)
 *
 * which returns the directions that the people in one window forbid. */
#include "automaton/internal.h"

/* What a mover sees in one window: the bit planes of the unmasked and the masked, and for each the
 * disc of cells within the wanted distance. */
typedef struct {
    const uint16_t *planes[2]; /* the word that holds the window's first cell */
    size_t stride;
    unsigned shift;
    const pxmi_window *discs[2];
} view;

static inline unsigned forbidden(const pxmi_tile *tile, const view *seen, bool near);

enum {
    BATCH = 256,
    ALL_DIRECTIONS = 255
};

typedef struct {
    uint8_t ranks[2];
    uint16_t pick;
} draws;

/* Copies of what the loops read. As locals they stay in registers; read through a pointer, they
 * would be loaded again after each store of a byte, which might alias them. */
typedef struct {
    const uint16_t *planes[2];
    pxmi_strips strips;
    const pxmi_tile *near;
} surroundings;

static inline view look(const surroundings *around, const pxmi_tile *tile, int32_t x, int32_t y,
                        uint32_t unmasked_rank, uint32_t masked_rank)
{
    const size_t word = pxmi_strip_word(&around->strips, x, y);
    return (view){{around->planes[0] + word, around->planes[1] + word},
                  around->strips.stride,
                  (unsigned)x & 15,
                  {tile->discs + unmasked_rank, tile->discs + masked_rank}};
}

__attribute__((noinline)) static uint8_t exact_rank(const pxmi_tables *tables, unsigned row,
                                                    uint32_t draw)
{
    const uint32_t rank = pxmi_rank(tables, row, draw);
    return (uint8_t)PXMI_MIN(rank, tables->guide_cap);
}

static inline void draw_batch(const pxm_automaton *automaton, uint32_t first, uint32_t count,
                              draws *restrict drawn, bool once)
{
    const pxmi_tables *tables = &automaton->tables;
    const uint64_t key = pxmi_key(automaton->options.seed, automaton->step, PXMI_FOR_CHOICE);
    const uint64_t distance_key = pxmi_distance_key(automaton);
    const uint32_t *indices = automaton->agents->roster.indices + first;
    const pxmi_traits *traits = automaton->agents->traits + first;
    uint8_t(*const guide)[1 << PXMI_GUIDE_BITS] = tables->guide;
    for (uint32_t i = 0; i < count; i++) {
        const uint64_t fresh = pxmi_random(key, indices[i]);
        const uint64_t bits = once ? pxmi_distance_bits(automaton, distance_key, first + i) : fresh;
        drawn[i].pick = (uint16_t)fresh;
        for (unsigned masked = 0; masked < 2; masked++) {
            const unsigned row = pxmi_hall_row(traits[i], masked);
            const uint32_t draw = pxmi_draw_for(bits, masked);
            const uint8_t rank = guide[row][draw >> (PXMI_DRAW_BITS - PXMI_GUIDE_BITS)];
            drawn[i].ranks[masked] = __builtin_expect(rank == PXMI_GUIDE_UNSURE, 0)
                                         ? exact_rank(tables, row, draw)
                                         : rank;
        }
    }
}

__attribute__((noinline)) static void look_near(const surroundings *shared, const pxmi_cell *cells,
                                                const draws *drawn, uint32_t count,
                                                uint8_t *restrict closed)
{
    const surroundings around = *shared;
    for (uint32_t i = 0; i < count; i++) {
        const view seen = look(&around, around.near, cells[i].x - PXMI_NEAR, cells[i].y - PXMI_NEAR,
                               drawn[i].ranks[0], drawn[i].ranks[1]);
        closed[i] = (uint8_t)forbidden(around.near, &seen, true);
    }
}

static inline void add_walls(const pxm_automaton *automaton, const pxmi_cell *cells, uint32_t count,
                             uint8_t *restrict closed)
{
    for (uint32_t i = 0; i < count; i++)
        closed[i] |=
            automaton->walled[16 * pxmi_strip_word(&automaton->strips, cells[i].x, cells[i].y) +
                              (cells[i].x & 15)];
}

/* Looks at the outer windows, for movers whose distance reaches past the near one. There are few:
 * most who want that much room are already stuck because of somebody nearer. */
static inline void look_far(const pxm_automaton *automaton, const surroundings *around,
                            uint32_t first, const draws *drawn, uint32_t count,
                            uint8_t *restrict closed)
{
    const pxmi_tables *tables = &automaton->tables;
    uint16_t unsettled[BATCH];
    uint32_t unsettled_count = 0;
    for (uint32_t i = 0; i < count; i++) {
        unsettled[unsettled_count] = (uint16_t)i;
        unsettled_count += (closed[i] != ALL_DIRECTIONS) &
                           (PXMI_MAX(drawn[i].ranks[0], drawn[i].ranks[1]) >= tables->near_ranks);
    }
    const uint64_t key = pxmi_distance_key(automaton);
    for (uint32_t u = 0; u < unsettled_count; u++) {
        const uint32_t i = unsettled[u], slot = first + i;
        uint32_t ranks[2];
        for (unsigned masked = 0; masked < 2; masked++)
            ranks[masked] =
                drawn[i].ranks[masked] < tables->guide_cap
                    ? drawn[i].ranks[masked]
                    : pxmi_rank(tables, pxmi_hall_row(automaton->agents->traits[slot], masked),
                                pxmi_draw_for(pxmi_distance_bits(automaton, key, slot), masked));
        const pxmi_cell cell = automaton->agents->cells[slot];
        const uint32_t widest = PXMI_MAX(ranks[0], ranks[1]);
        unsigned all = closed[i];
        for (uint32_t t = 1; t < tables->tile_count && tables->tiles[t].first_rank <= widest; t++) {
            const pxmi_tile *tile = &tables->tiles[t];
            const view seen =
                look(around, tile, cell.x + tile->dx, cell.y + tile->dy, ranks[0], ranks[1]);
            all |= forbidden(tile, &seen, false);
        }
        closed[i] = (uint8_t)all;
    }
}

static inline unsigned count_open(unsigned closed)
{
#if defined(__POPCNT__) || defined(__aarch64__)
    return 8 - (unsigned)__builtin_popcount(closed);
#else
    return 8 - (((closed * 0x08040201U >> 3) & 0x11111111U) * 0x11111111U >> 28);
#endif
}

static inline uint32_t decide(pxm_automaton *automaton, uint32_t first, const draws *drawn,
                              const uint8_t *closed, uint32_t count, uint32_t *restrict intents)
{
    uint8_t *restrict actions = automaton->actions + first;
    uint64_t *restrict stuck = automaton->stuck + first;
    for (uint32_t i = 0; i < count; i++)
        stuck[i] += closed[i] == ALL_DIRECTIONS;
    memset(actions, PXMI_STUCK, count);
    uint32_t listed = 0;
    for (uint32_t i = 0; i < count; i++) {
        intents[listed] = first + i;
        listed += closed[i] != ALL_DIRECTIONS;
    }
    for (uint32_t n = 0; n < listed; n++) {
        const uint32_t i = intents[n] - first;
        actions[i] =
            automaton->tables.nth_direction[closed[i]][drawn[i].pick * count_open(closed[i]) >> 16];
    }
    return listed;
}

uint32_t CHOOSE(pxm_automaton *automaton, const pxmi_band *band)
{
    const pxm_agents *agents = automaton->agents;
    const surroundings around = {
        {agents->planes[0], agents->planes[1]}, agents->strips, automaton->tables.tiles};
    uint32_t listed = 0;
    for (uint32_t first = band->begin; first < band->end; first += BATCH) {
        const uint32_t count = PXMI_MIN(band->end - first, (uint32_t)BATCH);
        draws drawn[BATCH];
        uint8_t closed[BATCH];
        if (automaton->options.drawing == PXM_DRAW_ONCE)
            draw_batch(automaton, first, count, drawn, true);
        else
            draw_batch(automaton, first, count, drawn, false);
        look_near(&around, agents->cells + first, drawn, count, closed);
        if (automaton->walled)
            add_walls(automaton, agents->cells + first, count, closed);
        if (automaton->tables.tile_count > 1)
            look_far(automaton, &around, first, drawn, count, closed);
        listed +=
            decide(automaton, first, drawn, closed, count, automaton->spare + band->begin + listed);
    }
    return listed;
}
