/* The loops of a sweep, mostly plain enough for the compiler to vectorise. Each instruction set
 * defines SWEEP_ROWS and mark_within(). */
#include "sca/sweep.h"

/* Writes 1 for each value in the interval, and else 0. It may go on to a multiple of 16. */
static inline void mark_within(uint8_t *restrict marks, const double *restrict values,
                               pxmi_interval interval, int32_t count);

enum {
    TAPS_AT_ONCE = 8
};

/* The columns under way, and the scratch of the part that they belong to. */
typedef struct {
    const pxm_sca *sca;
    const pxmi_sweep *sweep;
    double (*lines)[PXMI_SWEEP_LINE];
    int32_t left, width;
} tile;

/* A field keeps the last rows of sources that are in reach, each once for every ring. */
static inline double *ring_line(const tile *t, const pxmi_swept_field *field, uint32_t ring,
                                int32_t y)
{
    const uint32_t depth = 2 * (uint32_t)field->reach + 1;
    return t->lines[field->first_line + PXMI_FIRST_RING_LINE + ring * depth +
                    (uint32_t)(y + field->reach) % depth];
}

/* Goes on to a multiple of 8. The pair is spelled out, as compilers make slow gathers of the plain
 * loop. */
static inline void look_up(double *restrict out, const double *restrict table,
                           const uint8_t *restrict cells, int32_t count)
{
    typedef double pair __attribute__((vector_size(16), aligned(8)));
    for (const uint8_t *end = cells + count; cells < end; cells += 8, out += 8)
        for (int x = 0; x < 8; x += 2)
            *(pair *)(out + x) = (pair){table[cells[x]], table[cells[x + 1]]};
}

static void emit_row(const tile *t, const pxmi_swept_field *field, int32_t y)
{
    const uint8_t *cells = t->sweep->cells + pxmi_swept_cell(t->sweep, t->left - field->reach, y);
    for (uint32_t ring = 0; ring < field->ring_count; ring++)
        look_up(ring_line(t, field, ring, y), field->rings[ring].from, cells,
                t->width + 2 * field->reach);
}

static inline void compose_lines(double *restrict out, const double *before,
                                 const double *const lines[TAPS_AT_ONCE], int32_t width,
                                 uint32_t compose)
{
    for (int32_t x = 0; x < width; x++) {
        double all = before[x];
#pragma GCC unroll 8
        for (int i = 0; i < TAPS_AT_ONCE; i++)
            all = pxmi_composed(compose, all, lines[i][x]);
        out[x] = all;
    }
}

/* Leaves what the agents of a row hear in the field's PXMI_HEARD_LINE. */
static void hear_row(const tile *t, uint32_t number, int32_t y)
{
    const pxmi_swept_field *field = &t->sweep->fields[number];
    const uint32_t compose = t->sca->fields[number].spec.compose;
    double(*own)[PXMI_SWEEP_LINE] = t->lines + field->first_line;
    const double *before =
        t->sweep->scatters
            ? field->scattered + (size_t)y * (size_t)t->sca->agents->lattice->columns + t->left
            : own[PXMI_SILENT_LINE];
    const uint32_t rounds = PXMI_MAX((field->tap_count + TAPS_AT_ONCE - 1) / TAPS_AT_ONCE, 1);
    for (uint32_t round = 0, at = 0; round < rounds; round++) {
        const double *lines[TAPS_AT_ONCE];
        for (int i = 0; i < TAPS_AT_ONCE; i++, at++) {
            const struct pxmi_tap *tap = &field->taps[at];
            lines[i] = at < field->tap_count
                           ? ring_line(t, field, tap->ring, y - tap->dy) + field->reach - tap->dx
                           : own[PXMI_SILENT_LINE];
        }
        double *out = own[(rounds - round) % 2 ? PXMI_HEARD_LINE : PXMI_SPARE_LINE];
        if (compose == PXM_COMPOSE_SUM)
            compose_lines(out, before, lines, t->width, PXM_COMPOSE_SUM);
        else if (compose == PXM_COMPOSE_MAX)
            compose_lines(out, before, lines, t->width, PXM_COMPOSE_MAX);
        else
            compose_lines(out, before, lines, t->width, PXM_COMPOSE_MIN);
        before = out;
    }
}

static inline void mark_ready(uint8_t *restrict ready, const uint8_t *restrict cells,
                              const double *restrict heard, pxmi_swept_trigger trigger,
                              int32_t width)
{
    mark_within(ready, heard, trigger.present, width);
    const uint8_t on_absence = trigger.on_absence;
    for (int32_t x = 0; x < width; x++)
        ready[x] = (ready[x] ^ on_absence) & ((uint8_t)(cells[x] % PXMI_IRREGULAR) == trigger.kind);
}

static void draw_lots(const tile *t, uint8_t *ready, uint32_t rule, int32_t y)
{
    const pxm_sca *sca = t->sca;
    const uint32_t *occupant = sca->occupant + y * sca->agents->lattice->columns + t->left;
    for (int32_t x = 0; x < t->width; x++)
        ready[x] = ready[x] && pxmi_by_chance(sca, rule, occupant[x] - 1);
}

/* Returns how many agents change. Triggers go last to first, so that the first has the last word.
 */
static uint32_t trigger_row(const tile *t, const uint8_t *restrict cells, uint8_t *restrict next,
                            int32_t y)
{
    const int32_t width = t->width;
    uint8_t flips[PXMI_SWEEP_COLUMNS] = {0}, ready[PXMI_SWEEP_COLUMNS];
    for (uint32_t n = t->sweep->trigger_count; n-- > 0;) {
        const pxmi_swept_trigger trigger = t->sweep->triggers[n];
        /* Without a field the interval is empty, and any line will do. */
        const size_t line = trigger.field == PXM_NONE
                                ? 0
                                : t->sweep->fields[trigger.field].first_line + PXMI_HEARD_LINE;
        mark_ready(ready, cells, t->lines[line], trigger, width);
        if (t->sca->rules[trigger.rule].chance < 1)
            draw_lots(t, ready, trigger.rule, y);
        const uint8_t flip = trigger.kind ^ trigger.next_kind;
        for (int32_t x = 0; x < width; x++)
            flips[x] ^= (flips[x] ^ flip) & (uint8_t)-ready[x];
    }
    uint16_t changes = 0;
    for (int32_t x = 0; x < width; x++) {
        next[x] = cells[x] ^ flips[x];
        changes += flips[x] != 0;
    }
    return changes;
}

static uint32_t sweep_tile(const tile *t, int32_t bottom, int32_t top)
{
    const pxmi_sweep *sweep = t->sweep;
    uint32_t changes = 0;
    for (int32_t y = bottom; y < top; y++) {
        for (uint32_t f = 0; f < t->sca->info.field_count; f++) {
            const pxmi_swept_field *field = &sweep->fields[f];
            if (!field->is_read)
                continue;
            for (int32_t dy = y == bottom ? -field->reach : field->reach; dy <= field->reach; dy++)
                emit_row(t, field, y + dy);
            hear_row(t, f, y);
        }
        const size_t first = pxmi_swept_cell(sweep, t->left, y);
        changes += trigger_row(t, sweep->cells + first, sweep->next_cells + first, y);
    }
    return changes;
}

void SWEEP_ROWS(void *engine, uint32_t part)
{
    const pxm_sca *sca = engine;
    const pxmi_sweep *sweep = sca->sweep;
    const pxm_lattice *lattice = sca->agents->lattice;
    const int32_t bottom = (int32_t)pxmi_part_begin((size_t)lattice->rows, part, sweep->part_count);
    const int32_t top =
        (int32_t)pxmi_part_begin((size_t)lattice->rows, part + 1, sweep->part_count);
    /* A few rows at a time, so that the next tile finds their cells in the cache. */
    const int32_t height = 64;
    uint32_t changes = 0;
    for (int32_t y = bottom; y < top; y += height)
        for (int32_t left = 0; left < lattice->columns; left += PXMI_SWEEP_COLUMNS) {
            const tile t = {sca, sweep, sweep->lines + part * sweep->lines_per_part, left,
                            PXMI_MIN(lattice->columns - left, PXMI_SWEEP_COLUMNS)};
            changes += sweep_tile(&t, y, PXMI_MIN(y + height, top));
        }
    sca->part_lengths[part] = changes;
}
