/* One step of a sweep, and the way back to the usual step. */
#include "sca/sweep.h"

static size_t cell_of(const pxm_sca *sca, uint32_t index)
{
    const pxmi_cell cell = pxmi_cell_of(sca->agents->lattice, sca->site_of[index]);
    return pxmi_swept_cell(sca->sweep, cell.x, cell.y);
}

static void wrap_margins(const pxmi_sweep *sweep, const pxm_lattice *lattice)
{
    const int32_t margin = PXMI_SWEEP_MARGIN;
    for (int32_t y = 0; lattice->wrap_x && y < lattice->rows; y++) {
        uint8_t *row = sweep->cells + pxmi_swept_cell(sweep, 0, y);
        memcpy(row - margin, row + lattice->columns - margin, margin);
        memcpy(row + lattice->columns, row, margin);
    }
    if (!lattice->wrap_y)
        return;
    const size_t bytes = margin * sweep->stride;
    uint8_t *first = sweep->cells + bytes, *end = first + (size_t)lattice->rows * sweep->stride;
    memcpy(first - bytes, end - bytes, bytes);
    memcpy(end, first, bytes);
}

static pxm_status scatter_irregulars(pxm_sca *sca, pxmi_field_type *field,
                                     const pxmi_swept_field *swept)
{
    const pxmi_sweep *sweep = sca->sweep;
    /* The emitters lend their patches, and so no longer match the totals. */
    field->sound &= sweep->irregular_count == 0;
    for (uint32_t n = 0; n < sweep->irregular_count; n++) {
        const uint32_t index = sweep->irregulars[n];
        const pxmi_field_use *use =
            &field->uses[sweep->cells[cell_of(sca, index)] - PXMI_IRREGULAR];
        if (use->intensity == 0)
            continue;
        pxmi_emitter *emitter = &field->emitters[index];
        emitter->intensity = use->intensity * (field->strengths ? field->strengths[index] : 1);
        emitter->site = sca->site_of[index];
        PXMI_TRY(pxmi_diffuse(sca, field, emitter));
        /* Nobody hears themselves. */
        const double own = swept->scattered[emitter->site];
        PXMI_TRY(pxmi_add_to_plane(sca, field, emitter, swept->scattered));
        swept->scattered[emitter->site] = own;
    }
    return PXM_OK;
}

static pxm_status scatter(pxm_sca *sca, uint32_t number)
{
    const pxmi_swept_field *swept = &sca->sweep->fields[number];
    pxmi_field_type *field = &sca->fields[number];
    const double silence = swept->silence;
    for (int32_t site = 0; site < sca->agents->lattice->site_count; site++)
        swept->scattered[site] = silence;
    for (uint32_t s = 0; s < sca->source_count; s++) {
        if (sca->sources[s].field != (int32_t)number)
            continue;
        PXMI_TRY(pxmi_diffuse(sca, field, &sca->sources[s].emitter));
        PXMI_TRY(pxmi_add_to_plane(sca, field, &sca->sources[s].emitter, swept->scattered));
    }
    return scatter_irregulars(sca, field, swept);
}

pxm_status pxmi_sweep_step(pxm_sca *sca)
{
    pxmi_sweep *sweep = sca->sweep;
    for (uint32_t f = 0; sweep->scatters && f < sca->info.field_count; f++)
        if (sweep->fields[f].is_read)
            PXMI_TRY_AT(scatter(sca, f), "field %u", f);
    wrap_margins(sweep, sca->agents->lattice);
    pxm_task_fn rows = pxmi_sweep_rows_portable;
#if defined(__x86_64__)
    if (sca->handle.heap.host.instruction_set >= PXM_CPU_AVX2)
        rows = pxmi_sweep_rows_avx2;
#endif
    pxmi_parallel(&sca->workers, rows, sca, sweep->part_count);
    for (uint32_t part = 0; part < sweep->part_count; part++)
        sca->info.triggers += sca->part_lengths[part];
    uint8_t *const old_cells = sweep->cells;
    sweep->cells = sweep->next_cells;
    sweep->next_cells = old_cells;
    sweep->steps++;
    return PXM_OK;
}

void pxmi_sweep_end(pxm_sca *sca)
{
    const pxm_lattice *lattice = sca->agents->lattice;
    const uint32_t *occupant = sca->occupant;
    for (int32_t y = 0; y < lattice->rows; y++, occupant += lattice->columns) {
        const uint8_t *cells = sca->sweep->cells + pxmi_swept_cell(sca->sweep, 0, y);
        for (int32_t x = 0; x < lattice->columns; x++) {
            const pxmi_kind kind = cells[x] % PXMI_IRREGULAR;
            if (kind && sca->kind_of[occupant[x] - 1] != kind) {
                sca->kind_of[occupant[x] - 1] = kind;
                pxmi_note_change(sca, occupant[x] - 1);
            }
        }
    }
}
