/* The choosing stage of the 2D rule. Each kernel defines CHOOSE, HALVES (see near.h), and the two
 * functions declared here.
 *
 * Most movers are stuck after a quick look that can only understate what is forbidden. The rest of
 * the rule is applied to the others alone. */
#include "automaton/near.h"

/* What a mover sees in one window: the bit planes of the unmasked and the masked, and for each the
 * disc of cells within the wanted distance. */
typedef struct {
    const uint16_t *planes[2]; /* the word that holds the window's first cell */
    size_t stride;
    unsigned shift;
    const pxmi_window *discs[2];
} view;

enum {
    BATCH = 128,
    ALL_DIRECTIONS = 255
};

/* Movers in slots that follow each other. Arrays are filled up to a whole GROUP. */
typedef struct {
    uint32_t first, count;
    _Alignas(32) uint64_t bits[BATCH];
    uint32_t corners[BATCH];
    uint32_t spots[BATCH]; /* where each stands, as in pxmi_step */
    uint16_t in_guide[2][BATCH];
    uint16_t picks[BATCH];
    uint8_t shifts[BATCH], entries[2][BATCH], closed[BATCH];
    uint8_t at_edge[BATCH]; /* a step may leave the band or wrap */
    pxmi_window everybody[BATCH];
} batch;

/* The directions that the people in one window forbid. */
static inline unsigned forbidden(const pxmi_tile *tile, const view *seen);
/* pxmi_random() for each of some items. */
static inline void draw_bits(uint64_t key, const uint32_t *items, uint32_t count, uint64_t *restrict bits);

static inline void draw(const pxm_automaton *automaton, uint64_t key, batch *restrict b)
{
    const uint32_t count = b->count;
    draw_bits(key, automaton->agents->roster.indices + b->first, count, b->bits);
    for (uint32_t i = 0; i < count; i++)
        b->picks[i] = (uint16_t)b->bits[i];
    if (automaton->options.drawing == PXM_DRAW_ONCE) {
        const uint64_t lifelong_key = pxmi_distance_key(automaton);
        for (uint32_t i = 0; i < count; i++)
            b->bits[i] = pxmi_distance_bits(automaton, lifelong_key, b->first + i);
    }
    const pxmi_traits *traits = automaton->agents->traits + b->first;
    const pxmi_traits telling = automaton->tables.telling_traits;
    for (uint32_t i = 0; i < count; i++)
        for (unsigned masked = 0; masked < 2; masked++)
            b->in_guide[masked][i] =
                (uint16_t)(pxmi_hall_row(traits[i] & telling, masked) << PXMI_GUIDE_BITS |
                           pxmi_draw_for(b->bits[i], masked) >> (PXMI_DRAW_BITS - PXMI_GUIDE_BITS));
    const uint8_t *guide = automaton->tables.guide;
    _Pragma("GCC unroll 4")
    for (uint32_t i = 0; i < count; i++) {
        b->entries[0][i] = guide[b->in_guide[0][i]];
        b->entries[1][i] = guide[b->in_guide[1][i]];
    }
}

static inline void locate(const pxm_agents *agents, const pxmi_band *band, batch *restrict b)
{
    const pxmi_cell *cells = agents->cells + b->first;
    const pxmi_traits *traits = agents->traits + b->first;
    const uint32_t stride = (uint32_t)agents->strips.stride, origin = (uint32_t)agents->strips.origin;
    const uint32_t words_each = (uint32_t)agents->strips.words, count = b->count;
    const int32_t right = agents->lattice->columns - 1, bottom = band->first_row;
    const int32_t top = bottom + band->row_count - 1;
    for (uint32_t i = 0; i < count; i++) {
        const int32_t x = cells[i].x, y = cells[i].y;
        const uint32_t word = origin + (uint32_t)(x >> 4) * stride + (uint32_t)y;
        b->corners[i] = word - PXMI_NEAR - ((x & 15) < PXMI_NEAR ? stride : 0);
        b->spots[i] = 16 * (word + (-pxmi_is_masked(traits[i]) & words_each)) + (x & 15);
        b->shifts[i] = (uint8_t)((x - PXMI_NEAR) & 15);
        b->at_edge[i] = (uint8_t)((uint32_t)((x - 1) | (right - 1 - x) | (y - 1 - bottom) | (top - 1 - y)) >> 31);
    }
}

__attribute__((noinline)) static void look_quickly(const pxm_automaton *automaton, batch *restrict b)
{
    const pxmi_strips strips = automaton->agents->strips;
    const uint16_t *plane = automaton->agents->planes[0];
    const pxmi_window *discs = automaton->tables.tiles->discs;
    for (uint32_t i = b->count; i % GROUP; i++)
        b->corners[i] = b->shifts[i] = b->entries[0][i] = b->entries[1][i] = 0;
    for (size_t i = 0; i < b->count; i += GROUP) {
        /* Movers are sorted by strip, so those of a later batch will look there. */
        const size_t ahead = PXMI_MIN(b->corners[i] + 2 * strips.stride, strips.words - 1);
        __builtin_prefetch(plane + ahead);
        __builtin_prefetch(plane + strips.words + ahead);
        look_near(plane, &strips, discs,
                  (lookers){b->corners + i, b->shifts + i, {b->entries[0] + i, b->entries[1] + i}},
                  b->closed + i, b->everybody + i);
    }
}

/* With the exact distances, and in every window that they reach. */
__attribute__((noinline)) static unsigned look_closely(const pxm_automaton *automaton, const batch *b, size_t i)
{
    const pxmi_tables *tables = &automaton->tables;
    const pxm_agents *agents = automaton->agents;
    uint32_t ranks[2];
    for (unsigned masked = 0; masked < 2; masked++)
        ranks[masked] = b->entries[masked][i] & PXMI_GUIDE_UNSURE
                            ? pxmi_rank(tables, pxmi_hall_row(agents->traits[b->first + i], masked),
                                        pxmi_draw_for(b->bits[i], masked))
                            : pxmi_guided_rank(b->entries[masked][i]);
    const pxmi_cell cell = agents->cells[b->first + i];
    const uint32_t widest = PXMI_MAX(ranks[0], ranks[1]);
    unsigned closed = 0;
    for (const pxmi_tile *tile = tables->tiles; tile < tables->tiles + tables->tile_count && tile->first_rank <= widest; tile++) {
        const size_t word = pxmi_strip_word(&agents->strips, cell.x + tile->dx, cell.y + tile->dy);
        const view seen = {{agents->planes[0] + word, agents->planes[1] + word},
                           agents->strips.stride,
                           (unsigned)(cell.x + tile->dx) & 15,
                           {tile->discs + ranks[0], tile->discs + ranks[1]}};
        closed |= forbidden(tile, &seen);
    }
    return closed;
}

static inline unsigned count_open(unsigned closed)
{
#if defined(__POPCNT__) || defined(__aarch64__)
    return 8 - (unsigned)__builtin_popcount(closed);
#else
    return 8 - (((closed * 0x08040201U >> 3) & 0x11111111U) * 0x11111111U >> 28);
#endif
}

/* Lists those who are not stuck yet, counting from 1, and returns how many. It works on eight bytes
 * at a time, none of which overflows into the next. */
static inline uint32_t list_hopeful(const pxmi_tables *tables, const batch *b, uint8_t *restrict hopeful)
{
    const uint64_t ones = 0x0101010101010101ULL;
    uint8_t stuck_bits[BATCH];
    static const uint8_t BITS[GROUP] = {1, 2, 4, 8, 16, 32, 64, 128};
    uint64_t own_bits;
    memcpy(&own_bits, BITS, sizeof own_bits);
    const uint32_t count = b->count;
    for (uint32_t i = 0; i < count; i++)
        stuck_bits[i] = b->closed[i] == ALL_DIRECTIONS ? 255 : 0;
    for (uint32_t i = count; i % GROUP; i++)
        stuck_bits[i] = 255;
    uint32_t listed = 0;
    for (uint32_t i = 0; i < count; i += GROUP) {
        uint64_t eight;
        memcpy(&eight, stuck_bits + i, sizeof eight);
        const unsigned stuck = (unsigned)((eight & own_bits) * ones >> 56);
        memcpy(&eight, tables->nth_direction[stuck], sizeof eight);
        eight += i * ones;
        memcpy(hopeful + listed, &eight, sizeof eight);
        listed += count_open(stuck);
    }
    return listed;
}

/* The 3 x 3 cells round a mover, as nine bits, row by row. */
static inline unsigned middle_of(const pxmi_window *window)
{
    const uint16_t *rows = window->rows + PXMI_NEAR - 1;
    const uint64_t three = rows[0] | (uint64_t)rows[1] << 16 | (uint64_t)rows[2] << 32;
    return (unsigned)((three & 0x01c001c001c0ULL) * (1ULL << 49 | 1ULL << 36 | 1ULL << 23) >> 55);
}

/* Lets those of a batch who can take their step, so far only in `cells`. Returns the new end of the
 * band's inland moves. */
__attribute__((noinline)) static pxmi_step *decide(pxm_automaton *automaton, pxmi_band *band, const batch *b, pxmi_step *inland)
{
    const pxmi_tables *tables = &automaton->tables;
    uint8_t hopeful[BATCH + GROUP];
    const uint32_t count = list_hopeful(tables, b, hopeful), first = b->first;
    uint8_t *actions = memset(automaton->actions + first, PXMI_STUCK, b->count);
    pxmi_cell *cells = automaton->agents->cells + first;
    const uint8_t *walled = automaton->walled;
    for (uint32_t n = 0; n < count; n++) {
        const size_t i = hopeful[n] - 1U;
        unsigned closed = b->closed[i] | tables->occupied_directions[middle_of(&b->everybody[i])];
        if (walled)
            closed |= walled[16 * pxmi_strip_word(&automaton->strips, cells[i].x, cells[i].y) + (cells[i].x & 15)];
        if (__builtin_expect((b->entries[0][i] | b->entries[1][i]) & PXMI_GUIDE_LOOK_CLOSELY, 0))
            closed |= look_closely(automaton, b, i);
        if (closed == ALL_DIRECTIONS)
            continue;
        const unsigned action = tables->nth_direction[closed][b->picks[i] * count_open(closed) >> 16];
        actions[i] = (uint8_t)action;
        const uint32_t from = b->spots[i], slot = first + (uint32_t)i;
        if (__builtin_expect(b->at_edge[i], 0)) {
            inland = pxmi_step_at_edge(automaton, band, slot, inland);
            continue;
        }
        cells[i].x += PXMI_STEP_X[action - 1];
        cells[i].y += PXMI_STEP_Y[action - 1];
        *inland++ = (pxmi_step){slot, from, from + automaton->spot_offsets[action - 1][from & 15]};
    }
    return inland;
}

static inline void count_outcomes(const uint8_t *restrict actions, uint32_t count, uint8_t *restrict moves, uint8_t *restrict stuck)
{
    for (uint32_t i = 0; i < count; i++) {
        stuck[i] += actions[i] == PXMI_STUCK;
        moves[i] += actions[i] != PXMI_STUCK;
    }
}

void CHOOSE(void *work, uint32_t index)
{
    pxm_automaton *automaton = work;
    pxmi_band *band = &automaton->bands[index];
    const uint64_t key = pxmi_key(automaton->options.seed, automaton->step, PXMI_FOR_CHOICE);
    pxmi_step *inland = automaton->steps + band->begin;
    band->crossing = 0;
    batch b;
    for (b.first = band->begin; b.first < band->end; b.first += BATCH) {
        b.count = PXMI_MIN(band->end - b.first, (uint32_t)BATCH);
        draw(automaton, key, &b);
        locate(automaton->agents, band, &b);
        look_quickly(automaton, &b);
        inland = decide(automaton, band, &b, inland);
        count_outcomes(automaton->actions + b.first, b.count, automaton->recent_moves + b.first, automaton->recent_stuck + b.first);
    }
    band->inland = (uint32_t)(inland - automaton->steps) - band->begin;
}
