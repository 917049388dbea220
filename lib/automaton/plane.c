/* A step of the 2D rule: choose, claim, move, and settle conflicts. Bands work in parallel; the
 * few moves across a band's edge, and the conflicts, are done by the caller in between. */
#include "automaton/internal.h"

pxm_status pxmi_plane_open(pxm_automaton *automaton)
{
    pxmi_heap *heap = &automaton->handle.heap;
    automaton->choose = pxmi_choose_portable;
#if defined(__x86_64__)
    if (heap->host.instruction_set == PXM_CPU_AVX2)
        automaton->choose = pxmi_choose_avx2;
    if (heap->host.instruction_set == PXM_CPU_AVX512)
        automaton->choose = pxmi_choose_avx512;
#endif
    automaton->strips = pxmi_strips_for(automaton->agents->lattice, 0, 0);
    PXMI_NEW(heap, automaton->claimed, automaton->strips.words);
    PXMI_NEW(heap, automaton->contested, automaton->strips.words);
    PXMI_TRY(pxmi_plane_prepare(automaton));
    PXMI_TRY(pxmi_bands_open(automaton));
    return pxmi_workers_start(&automaton->workers, heap);
}

static void mark_walled(pxm_automaton *automaton, int32_t x, int32_t y)
{
    automaton->walled[16 * pxmi_strip_word(&automaton->strips, x, y) + (x & 15)] =
        pxmi_walled_directions(automaton->agents->lattice, x, y);
}

pxm_status pxmi_plane_prepare(pxm_automaton *automaton)
{
    const pxm_lattice *lattice = automaton->agents->lattice;
    const bool open_torus = lattice->wrap_x && lattice->wrap_y && lattice->wall_count == 0;
    if (automaton->walled_revision == lattice->revision || (open_torus && !automaton->walled))
        return PXM_OK;
    if (!automaton->walled)
        PXMI_NEW(&automaton->handle.heap, automaton->walled, 16 * automaton->strips.words);
    const uint8_t *walls = lattice->walls;
    const size_t columns = (size_t)lattice->columns;
    memset(automaton->walled, 0, 16 * automaton->strips.words);
    for (int32_t y = 0; y < lattice->rows; y++) {
        /* Most rows of an open place have no wall near: there only the ends need a look. */
        const bool plain = y > 0 && y + 1 < lattice->rows &&
                           !memchr(walls + (size_t)(y - 1) * columns, 1, 3 * columns);
        const int32_t stride = plain ? PXMI_MAX(lattice->columns - 1, 1) : 1;
        for (int32_t x = 0; x < lattice->columns; x += stride)
            mark_walled(automaton, x, y);
    }
    automaton->walled_revision = lattice->revision;
    return PXM_OK;
}

/* Copies of what the loops read, which the compiler can then keep in registers. */
typedef struct {
    pxmi_cell *cells;
    const uint8_t *actions;
    const pxmi_traits *traits;
    uint64_t *moves;
    uint16_t *people, *claimed, *contested;
    pxmi_strips people_strips, strips;
    int32_t columns, rows;
} board;

static board board_of(const pxm_automaton *automaton)
{
    const pxm_agents *agents = automaton->agents;
    return (board){
        agents->cells,     automaton->actions,       agents->traits,       automaton->moves,
        agents->planes[0], automaton->claimed,       automaton->contested, agents->strips,
        automaton->strips, agents->lattice->columns, agents->lattice->rows};
}

static inline int32_t wrapped(int32_t value, int32_t size)
{
    if (__builtin_expect((uint32_t)value >= (uint32_t)size, 0))
        return value < 0 ? size - 1 : 0;
    return value;
}

static inline pxmi_cell target_of(const board *b, uint32_t slot)
{
    const int k = b->actions[slot] - 1;
    return (pxmi_cell){wrapped(b->cells[slot].x + PXMI_STEP_X[k], b->columns),
                       wrapped(b->cells[slot].y + PXMI_STEP_Y[k], b->rows)};
}

static inline void claim(const board *b, pxmi_cell target)
{
    const size_t word = pxmi_strip_word(&b->strips, target.x, target.y);
    const uint16_t bit = pxmi_strip_bit(target.x);
    if (__builtin_expect(b->claimed[word] & bit, 0))
        b->contested[word] |= bit;
    b->claimed[word] |= bit;
}

static inline void move(const board *b, uint32_t slot, pxmi_cell to)
{
    uint16_t *plane = b->people + pxmi_is_masked(b->traits[slot]) * b->people_strips.words;
    const pxmi_cell from = b->cells[slot];
    plane[pxmi_strip_word(&b->people_strips, from.x, from.y)] ^= pxmi_strip_bit(from.x);
    plane[pxmi_strip_word(&b->people_strips, to.x, to.y)] ^= pxmi_strip_bit(to.x);
    b->cells[slot] = to;
    b->moves[slot]++;
}

/* Moves those of `slots` whose target nobody else wants, and copies the others to `rivals`, which
 * may be the same list. Returns how many those are. */
static uint32_t move_unopposed(const pxm_automaton *automaton, const uint32_t *slots,
                               uint32_t count, uint32_t *rivals)
{
    const board b = board_of(automaton);
    uint32_t rival_count = 0;
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t slot = slots[i];
        const pxmi_cell target = target_of(&b, slot);
        const size_t word = pxmi_strip_word(&b.strips, target.x, target.y);
        b.claimed[word] = 0;
        if (__builtin_expect(b.contested[word] & pxmi_strip_bit(target.x), 0))
            rivals[rival_count++] = slot;
        else
            move(&b, slot, target);
    }
    return rival_count;
}

static void choose_and_claim(void *work, uint32_t index)
{
    pxm_automaton *automaton = work;
    pxmi_band *band = &automaton->bands[index];
    const uint32_t count = automaton->choose(automaton, band);
    const board b = board_of(automaton);
    const uint32_t *willing = automaton->spare + band->begin;
    uint32_t *front = automaton->intents + band->begin, *back = automaton->intents + band->end;
    const int32_t first_row = band->first_row;
    const uint32_t row_count = (uint32_t)band->row_count;
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t slot = willing[i];
        const pxmi_cell target = target_of(&b, slot);
        if ((uint32_t)(target.y - first_row) < row_count &&
            (uint32_t)(b.cells[slot].y - first_row) < row_count) {
            claim(&b, target);
            *front++ = slot;
        } else {
            *--back = slot;
        }
    }
    band->inland = (uint32_t)(front - automaton->intents) - band->begin;
    band->crossing = count - band->inland;
}

static void move_inland(void *work, uint32_t index)
{
    const pxm_automaton *automaton = work;
    pxmi_band *band = &automaton->bands[index];
    uint32_t *slots = automaton->intents + band->begin;
    band->rivals = move_unopposed(automaton, slots, band->inland, slots);
}

/* Finds the entry for this mover's target cell in `table`, a hash table that holds one rival's slot
 * plus one for each contested cell. It is at most half full, since each such cell has two rivals or
 * more. */
static uint32_t *entry_for(const board *b, uint32_t *table, uint32_t size, uint32_t slot)
{
    const pxmi_cell target = target_of(b, slot);
    uint32_t at = pxmi_below((uint64_t)(target.y * b->columns + target.x) * PXMI_GOLDEN, size);
    for (; table[at]; at = at + 1 == size ? 0 : at + 1) {
        const pxmi_cell held = target_of(b, table[at] - 1);
        if (held.x == target.x && held.y == target.y)
            break;
    }
    return &table[at];
}

static void lose(pxm_automaton *automaton, uint32_t slot)
{
    automaton->actions[slot] = PXMI_LOST;
    automaton->conflicts[slot]++;
}

/* Each rival draws a number and the highest wins, so all win equally often, whatever their order.
 * Returns how many of them do not move. */
static uint32_t settle_conflicts(pxm_automaton *automaton, const uint32_t *rivals, uint32_t count)
{
    board b = board_of(automaton);
    const uint64_t key = pxmi_key(automaton->options.seed, automaton->step, PXMI_FOR_RIVALRY);
    const uint32_t *indices = automaton->agents->roster.indices;
    uint32_t *table = memset(automaton->spare, 0, count * sizeof *table);
    for (uint32_t i = 0; i < count; i++) {
        uint32_t *entry = entry_for(&b, table, count, rivals[i]);
        if (!*entry || pxmi_random(key, indices[rivals[i]]) > pxmi_random(key, indices[*entry - 1]))
            *entry = rivals[i] + 1;
    }
    for (uint32_t i = 0; i < count; i++)
        if (*entry_for(&b, table, count, rivals[i]) != rivals[i] + 1)
            lose(automaton, rivals[i]);
    uint32_t staying = count;
    for (uint32_t at = 0; at < count; at++) {
        if (!table[at])
            continue;
        const uint32_t winner = table[at] - 1;
        const pxmi_cell target = target_of(&b, winner);
        b.contested[pxmi_strip_word(&b.strips, target.x, target.y)] = 0;
        if (automaton->options.friction > 0 && pxmi_friction_holds(automaton, winner)) {
            lose(automaton, winner);
        } else {
            move(&b, winner, target);
            staying--;
        }
    }
    return staying;
}

void pxmi_plane_step(pxm_automaton *automaton)
{
    pxm_agents *agents = automaton->agents;
    pxmi_bands_update(automaton);
    for (int masked = 0; masked < 2; masked++)
        pxmi_wrap_margins(agents->planes[masked], &agents->strips, agents->lattice,
                          PXMI_MAX(automaton->tables.reach_x, 1),
                          PXMI_MAX(automaton->tables.reach_y, 1));
    const pxmi_band *const bands_end = automaton->bands + automaton->band_count;
    uint32_t *intents = automaton->intents;

    pxmi_parallel(&automaton->workers, choose_and_claim, automaton, automaton->band_count);
    const board b = board_of(automaton);
    for (const pxmi_band *band = automaton->bands; band < bands_end; band++)
        for (uint32_t i = band->end - band->crossing; i < band->end; i++)
            claim(&b, target_of(&b, intents[i]));

    pxmi_parallel(&automaton->workers, move_inland, automaton, automaton->band_count);
    uint32_t willing = 0, rivals = 0;
    for (const pxmi_band *band = automaton->bands; band < bands_end; band++) {
        willing += band->inland + band->crossing;
        memmove(intents + rivals, intents + band->begin, band->rivals * sizeof *intents);
        rivals += band->rivals;
        rivals += move_unopposed(automaton, intents + band->end - band->crossing, band->crossing,
                                 intents + rivals);
    }
    const uint32_t lost = rivals > 0 ? settle_conflicts(automaton, intents, rivals) : 0;
    automaton->totals.stuck += agents->mover_count - willing;
    automaton->totals.conflicts += lost;
    automaton->totals.moves += willing - lost;
}
