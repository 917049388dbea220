/* The choosing stage of the 2D rule, for each kernel. A quick look at the near window can only
 * understate what is forbidden; the guide tells for which few movers it may have. */
#include "automaton/near.h"

static inline void draw(const pxm_automaton *automaton, uint64_t key, batch *restrict b)
{
    const uint32_t *indices = automaton->agents->roster.indices + b->first;
    const pxmi_traits *traits = automaton->agents->traits + b->first;
    const pxmi_traits telling = automaton->tables.telling_traits;
    for (uint32_t i = draw_many(automaton, key, b); i < b->count; i++) {
        const uint64_t bits = pxmi_random(key, indices[i]);
        b->picks[i] = (uint16_t)bits;
        b->in_guide[i] = places_in_guide(traits[i] & telling, bits);
    }
    if (automaton->options.drawing != PXM_DRAW_ONCE)
        return;
    const uint64_t lifelong_key = pxmi_distance_key(automaton);
    for (uint32_t i = 0; i < b->count; i++)
        b->in_guide[i] = places_in_guide(traits[i] & telling,
                                         pxmi_distance_bits(automaton, lifelong_key, b->first + i));
}

static inline void split_cells(const pxmi_cell cells[LANES], signed_pairs *x, signed_pairs *y)
{
    pairs first, second;
    memcpy(&first, cells, sizeof first);
    memcpy(&second, cells + LANES / 2, sizeof second);
    *x = (signed_pairs)EVERY_OTHER_PAIR(first, second, 0);
    *y = (signed_pairs)EVERY_OTHER_PAIR(first, second, 1);
}

/* Fills `spots`, `corners` and `at_edge`. */
static inline void locate(const pxm_agents *agents, const pxmi_band *band, batch *restrict b)
{
    const pxmi_cell *cells = agents->cells + b->first;
    const pxmi_traits *traits = agents->traits + b->first;
    const uint32_t stride = (uint32_t)agents->strips.stride,
                   origin = (uint32_t)agents->strips.origin;
    const uint32_t words_each = (uint32_t)agents->strips.words, count = b->count;
    const int32_t last_x = agents->lattice->columns - 2, first_y = band->first_row + 1;
    const int32_t last_y = band->first_row + band->row_count - 2;
    uint32_t outside[BATCH];
    for (uint32_t i = 0; i < count; i += LANES) {
        signed_pairs x, y;
        if (i + LANES <= count) {
            split_cells(cells + i, &x, &y);
        } else {
            pxmi_cell last[LANES] = {0};
            memcpy(last, cells + i, (count - i) * sizeof *last);
            split_cells(last, &x, &y);
        }
        const pairs column = (pairs)x & 15;
        const pairs spots = ((pairs)x - column) * stride + 16 * ((pairs)y + origin) + column;
        /* Half a strip to the left. */
        const pairs corners =
            (spots ^ 8) - 16 * PXMI_NEAR - ((pairs)((signed_pairs)column < 8) & 16 * stride);
        const pairs beyond = (pairs)((x - 1) | (last_x - x) | (y - first_y) | (last_y - y)) >> 31;
        memcpy(b->spots + i, &spots, sizeof spots);
        memcpy(b->corners + i, &corners, sizeof corners);
        memcpy(outside + i, &beyond, sizeof beyond);
    }
    for (uint32_t i = 0; i < count; i++)
        b->spots[i] += -pxmi_is_masked(traits[i]) & 16 * words_each;
    for (uint32_t i = 0; i < count; i++)
        b->at_edge[i] = (uint8_t)outside[i];
}

__attribute__((noinline)) static void look_quickly(const pxm_automaton *automaton,
                                                   batch *restrict b)
{
    const pxm_agents *agents = automaton->agents;
    const pxmi_strips strips = agents->strips;
    const surroundings around = {
        {agents->planes[0], agents->planes[1]},
        {agents->planes[0] + strips.stride, agents->planes[1] + strips.stride},
        automaton->tables.guide,
        automaton->tables.tiles->discs};
    const size_t count = b->count;
    for (size_t i = count; i % GROUP; i++)
        b->corners[i] = b->in_guide[i] = 0;
    /* This loop takes longest, so it fetches what later ones need. Movers are sorted by strip. */
    const size_t soon = PXMI_MIN(b->first + BATCH, agents->mover_count - count);
    const pxmi_cell *next_cells = agents->cells + soon;
    const uint32_t *next_indices = agents->roster.indices + soon;
    for (size_t i = 0; i < count; i += 32) {
        __builtin_prefetch(agents->traits + soon + i);
        __builtin_prefetch(automaton->actions + b->first + i, 1);
        __builtin_prefetch(automaton->recent_moves + b->first + i, 1);
        __builtin_prefetch(automaton->recent_stuck + b->first + i, 1);
    }
    for (size_t i = 0; i < count; i += GROUP) {
        const size_t ahead = PXMI_MIN(b->corners[i] / 16 + 3 * strips.stride, strips.words - 1);
        __builtin_prefetch(around.left[0] + ahead);
        __builtin_prefetch(around.left[1] + ahead);
        __builtin_prefetch(next_cells + i);
        __builtin_prefetch(next_indices + i);
        words counted[2 / HALVES][GROUP];
        gather_windows(&around, b, i, counted);
        close_directions(counted, b->closed + i);
    }
}

static inline uint32_t exact_rank(const pxmi_tables *tables, uint16_t in_guide, uint32_t draw)
{
    const unsigned row = in_guide / GUIDE_ROW;
    uint32_t rank = pxmi_guided_rank(tables->guide[in_guide]);
    /* One step is nearly always enough, and this one needs no branch. */
    rank += (rank < tables->guide_cap) & (draw >= tables->rank_ends[row][rank]);
    return draw < tables->rank_ends[row][rank] ? rank : pxmi_rank(tables, row, draw);
}

/* With the exact distances, and in every window that they reach. */
static inline unsigned look_closely(const pxm_automaton *automaton, uint64_t key, const batch *b,
                                    uint32_t i)
{
    const pxmi_tables *tables = &automaton->tables;
    const pxm_agents *agents = automaton->agents;
    const uint32_t slot = b->first + i;
    const uint64_t bits = pxmi_distance_bits(automaton, key, slot);
    const uint32_t ranks[2] = {
        exact_rank(tables, (uint16_t)b->in_guide[i], pxmi_draw_for(bits, 0)),
        exact_rank(tables, (uint16_t)(b->in_guide[i] >> 16), pxmi_draw_for(bits, 1))};
    const pxmi_cell cell = agents->cells[slot];
    const uint32_t widest = PXMI_MAX(ranks[0], ranks[1]);
    unsigned closed = 0;
    for (const pxmi_tile *tile = tables->tiles;
         tile < tables->tiles + tables->tile_count && tile->first_rank <= widest; tile++) {
        const size_t word = pxmi_strip_word(&agents->strips, cell.x + tile->dx, cell.y + tile->dy);
        const view seen = {{agents->planes[0] + word, agents->planes[1] + word},
                           agents->strips.stride,
                           (unsigned)(cell.x + tile->dx) & 15,
                           {tile->discs + ranks[0], tile->discs + ranks[1]}};
        closed |= forbidden(tile, &seen);
    }
    return closed;
}

/* Those in which somebody stands next to a mover. */
static inline unsigned occupied_directions(const pxm_automaton *automaton, const batch *b,
                                           uint32_t i)
{
    const pxm_agents *agents = automaton->agents;
    const size_t first = b->corners[i] / 16 + PXMI_NEAR - 1, beside = first + agents->strips.stride;
    const words rows =
        cells_after(load_words(agents->planes[0] + first) | load_words(agents->planes[1] + first),
                    load_words(agents->planes[0] + beside) | load_words(agents->planes[1] + beside),
                    b->corners[i] % 16);
    /* The products line up bits 6 to 8 of the first three rows. */
    const fours middle = (fours)((rows & 0x1c0) * (words){1, 8, 64});
    return automaton->tables.occupied_directions[middle[0] * 0x0001000100010001ULL >> 54];
}

static inline uint8_t count_bits(uint8_t bits)
{
    bits = (uint8_t)((bits & 0x55) + (bits >> 1 & 0x55));
    bits = (uint8_t)((bits & 0x33) + (bits >> 2 & 0x33));
    return (uint8_t)((bits + (bits >> 4)) & 15);
}

/* Lists the movers whose mark is 1 and not 0, and returns how many. It works on eight bytes at a
 * time, none of which overflows into the next. */
static inline uint32_t list_marked(const pxmi_tables *tables, uint8_t marks[BATCH], uint32_t count,
                                   uint8_t *restrict listed)
{
    static const uint8_t WEIGHTS[GROUP] = {128, 64, 32, 16, 8, 4, 2, 1};
    uint64_t weights, eight;
    memcpy(&weights, WEIGHTS, sizeof weights);
    for (uint32_t i = count; i % GROUP; i++)
        marks[i] = 0;
    size_t length = 0;
    for (size_t i = 0; i < count; i += GROUP) {
        memcpy(&eight, marks + i, sizeof eight);
        const size_t bits = eight * weights >> 56;
        memcpy(&eight, tables->set_bits[bits], sizeof eight);
        eight += i * 0x0101010101010101ULL;
        memcpy(listed + length, &eight, sizeof eight);
        length += tables->set_bit_counts[bits];
    }
    return (uint32_t)length;
}

static inline void add_walls(const pxm_automaton *automaton, batch *restrict b)
{
    const pxmi_cell *cells = automaton->agents->cells + b->first;
    for (uint32_t i = 0; i < b->count; i++)
        b->closed[i] |=
            automaton->walled[16 * pxmi_strip_word(&automaton->strips, cells[i].x, cells[i].y) +
                              (cells[i].x & 15)];
}

/* Completes `closed` for those who are not stuck yet and need more than the quick look. */
__attribute__((noinline)) static void look_again(const pxm_automaton *automaton,
                                                 uint64_t distance_key, batch *restrict b)
{
    uint8_t marks[BATCH], unsettled[BATCH + GROUP], doubtful[BATCH];
    const uint32_t count = b->count;
    for (uint32_t i = 0; i < count; i++)
        marks[i] = (b->closed[i] != ALL_DIRECTIONS) &
                   (pxmi_guided_care(b->entries[i]) != PXMI_NEEDS_NOTHING);
    uint32_t doubts = 0;
    for (uint32_t n = 0, all = list_marked(&automaton->tables, marks, count, unsettled); n < all;
         n++) {
        const uint8_t i = unsettled[n];
        b->closed[i] |= (uint8_t)occupied_directions(automaton, b, i);
        doubtful[doubts] = i;
        doubts += pxmi_guided_care(b->entries[i]) >= PXMI_NEEDS_CLOSE_LOOK;
    }
    for (uint32_t n = 0; n < doubts; n++)
        b->closed[doubtful[n]] |= (uint8_t)look_closely(automaton, distance_key, b, doubtful[n]);
}

/* The action is the nth open direction, found by counting: vectors cannot look up a table. */
static inline void pick_directions(const batch *restrict b, uint8_t *restrict actions)
{
    const uint32_t count = b->count;
    uint16_t choices[BATCH];
    uint8_t skipped[BATCH];
    for (uint32_t i = 0; i < count; i++)
        choices[i] = count_bits((uint8_t)~b->closed[i]);
    for (uint32_t i = 0; i < count; i++)
        skipped[i] = (uint8_t)(uint16_t)((uint32_t)b->picks[i] * choices[i] >> 16);
    for (uint32_t i = 0; i < count; i++) {
        int8_t left = (int8_t)skipped[i];
        uint8_t action = 1;
#pragma GCC unroll 8
        for (int k = 0; k < 8; k++) {
            left = (int8_t)(left - ((uint8_t)(b->closed[i] & 1 << k) == 0));
            action += left >= 0;
        }
        actions[i] = action; /* PXMI_STUCK if none is open */
    }
}

static inline void count_outcomes(const uint8_t *restrict actions, uint32_t count,
                                  uint8_t *restrict moves, uint8_t *restrict stuck)
{
    for (uint32_t i = 0; i < count; i++) {
        stuck[i] += actions[i] == PXMI_STUCK;
        moves[i] += actions[i] != PXMI_STUCK;
    }
}

/* Lets those who can take their step, so far only in `cells`. Returns the new end of the band's
 * inland steps. */
__attribute__((noinline)) static pxmi_step *step_ahead(pxm_automaton *automaton, pxmi_band *band,
                                                       const batch *restrict b, pxmi_step *inland)
{
    const uint32_t first = b->first, count = b->count;
    uint8_t *actions = automaton->actions + first;
    pick_directions(b, actions);
    count_outcomes(actions, count, automaton->recent_moves + first,
                   automaton->recent_stuck + first);
    uint8_t marks[BATCH], listed[BATCH + GROUP], any_at_edge = 0;
    for (uint32_t i = 0; i < count; i++) {
        const uint8_t willing = b->closed[i] != ALL_DIRECTIONS;
        marks[i] = willing & ~b->at_edge[i];
        any_at_edge |= willing & b->at_edge[i];
    }
    pxmi_cell *cells = automaton->agents->cells + first;
    for (uint32_t n = 0, all = list_marked(&automaton->tables, marks, count, listed); n < all;
         n++) {
        const size_t i = listed[n], k = actions[i] - 1U;
        const uint32_t from = b->spots[i];
        const pxmi_cell cell = cells[i], offset = automaton->cell_offsets[k];
        cells[i] = (pxmi_cell){cell.x + offset.x, cell.y + offset.y};
        *inland++ =
            (pxmi_step){first + (uint32_t)i, from, from + automaton->spot_offsets[from & 15][k]};
    }
    if (!any_at_edge)
        return inland;
    for (uint32_t i = 0; i < count; i++)
        marks[i] = (b->closed[i] != ALL_DIRECTIONS) & b->at_edge[i];
    for (uint32_t n = 0, all = list_marked(&automaton->tables, marks, count, listed); n < all; n++)
        inland = pxmi_step_at_edge(automaton, band, first + listed[n], inland);
    return inland;
}

void CHOOSE(void *work, uint32_t index)
{
    pxm_automaton *automaton = work;
    pxmi_band *band = &automaton->bands[index];
    const uint64_t key = pxmi_key(automaton->options.seed, automaton->step, PXMI_FOR_CHOICE);
    const uint64_t distance_key = pxmi_distance_key(automaton);
    pxmi_step *inland = automaton->steps + band->begin;
    band->crossing = 0;
    batch b;
    for (b.first = band->begin; b.first < band->end; b.first += BATCH) {
        b.count = PXMI_MIN(band->end - b.first, (uint32_t)BATCH);
        draw(automaton, key, &b);
        locate(automaton->agents, band, &b);
        look_quickly(automaton, &b);
        if (automaton->walled)
            add_walls(automaton, &b);
        look_again(automaton, distance_key, &b);
        inland = step_ahead(automaton, band, &b, inland);
    }
    band->inland = (uint32_t)(inland - automaton->steps) - band->begin;
}
