/* Keeps each field in step with its sources, and reads it. */
#include "sca/internal.h"

#include <inttypes.h>

#define HOST UINT32_MAX

static bool is_in(const pxm_sca *sca, uint32_t source, const pxmi_field_type *field)
{
    return sca->sources[source].field == field - sca->fields;
}

bool pxmi_source_exists(const pxm_sca *sca, pxm_id source)
{
    const uint32_t index = pxmi_index_of_id(source);
    if (source & PXMI_FIXED_SOURCE)
        return index < sca->source_count && source == pxmi_fixed_id(index) &&
               sca->sources[index].field != PXM_NONE;
    if (sca->habitat)
        return pxmi_member_of(sca, source) != PXMI_NONE;
    return index < sca->index_count && sca->kind_of[index] &&
           sca->generation_of[index] == source >> 32;
}

static pxm_status update_emitter(pxm_sca *sca, pxmi_field_type *field, uint32_t index)
{
    const pxmi_field_use *use = &field->uses[sca->kind_of[index]];
    const double intensity = use->intensity * (field->strengths ? field->strengths[index] : 1);
    pxmi_emitter *emitter = &field->emitters[index];
    const int32_t site = sca->site_of[index];
    if (intensity == emitter->intensity &&
        (intensity == 0 || (site == emitter->site && use->payload == emitter->payload)))
        return PXM_OK;
    field->carried.fresh = false;
    if (field->totals_fresh && emitter->intensity > 0)
        PXMI_TRY(pxmi_add_to_totals(sca, field, emitter, pxmi_id_at(sca, index), -1));
    *emitter = (pxmi_emitter){intensity, site, use->payload, emitter->patch};
    if (intensity == 0)
        return PXM_OK;
    PXMI_TRY(pxmi_diffuse(sca, field, emitter));
    return field->totals_fresh ? pxmi_add_to_totals(sca, field, emitter, pxmi_id_at(sca, index), 1)
                               : PXM_OK;
}

static pxm_status update_sources(pxm_sca *sca, pxmi_field_type *field)
{
    if (field->sound) {
        for (uint32_t i = 0; field->emitters && i < sca->changed_count; i++) {
            const uint32_t soon = sca->changed[PXMI_MIN(i + 16, sca->changed_count - 1)];
            __builtin_prefetch(&field->emitters[soon]);
            if (field->totals_fresh)
                __builtin_prefetch(&field->totals[sca->site_of[soon]]);
            PXMI_TRY(update_emitter(sca, field, sca->changed[i]));
        }
        return PXM_OK;
    }
    field->totals_fresh = field->fixed.fresh = field->carried.fresh = false;
    for (uint32_t s = 0; s < sca->source_count; s++)
        if (is_in(sca, s, field))
            PXMI_TRY(pxmi_diffuse(sca, field, &sca->sources[s].emitter));
    for (uint32_t index = 0; field->emitters && index < sca->index_count; index++) {
        field->emitters[index].intensity = 0;
        PXMI_TRY(update_emitter(sca, field, index));
    }
    return PXM_OK;
}

static pxm_status make_totals(pxm_sca *sca, pxmi_field_type *field)
{
    const size_t sites = (size_t)sca->agents->lattice->site_count;
    PXMI_RESERVE(&sca->field_heap, field->totals, sites);
    memset(field->totals, 0, sites * sizeof *field->totals);
    for (uint32_t s = 0; s < sca->source_count; s++)
        if (is_in(sca, s, field))
            PXMI_TRY(pxmi_add_to_totals(sca, field, &sca->sources[s].emitter, pxmi_fixed_id(s), 1));
    for (uint32_t index = 0; field->emitters && index < sca->index_count; index++)
        PXMI_TRY(
            pxmi_add_to_totals(sca, field, &field->emitters[index], pxmi_id_at(sca, index), 1));
    field->totals_fresh = true;
    return PXM_OK;
}

static pxm_status make_cover(pxm_sca *sca, pxmi_field_type *field, pxmi_cover *cover)
{
    const bool fixed = cover == &field->fixed;
    const uint32_t count = fixed ? sca->source_count : field->emitters ? sca->index_count : 0;
    while (cover->count > 0)
        cover->first[cover->arrivals[--cover->count].site] = 0;
    for (uint32_t i = 0; i < count; i++) {
        if (fixed && !is_in(sca, i, field))
            continue;
        if (!cover->first)
            PXMI_NEW(&sca->field_heap, cover->first, (size_t)sca->agents->lattice->site_count);
        PXMI_TRY(pxmi_add_to_cover(sca, field,
                                   fixed ? &sca->sources[i].emitter : &field->emitters[i],
                                   fixed ? pxmi_fixed_id(i) : pxmi_id_at(sca, i), cover));
    }
    cover->fresh = true;
    return PXM_OK;
}

static pxm_status compose(pxm_sca *sca, pxmi_field_type *field, pxmi_need need)
{
    const bool by_totals = need == PXMI_NEED_INTENSITY && pxmi_is_summed(field);
    if (need != PXMI_NEED_SOURCES && pxmi_is_summed(field) && !field->totals_fresh)
        PXMI_TRY(make_totals(sca, field));
    if (need == PXMI_NEED_SOURCES || by_totals)
        return PXM_OK;
    if (!field->fixed.fresh)
        PXMI_TRY(make_cover(sca, field, &field->fixed));
    return field->carried.fresh ? PXM_OK : make_cover(sca, field, &field->carried);
}

static pxm_status emit(pxm_sca *sca)
{
    const uint64_t walls = sca->agents->lattice->revision;
    for (uint32_t f = 0; f < sca->info.field_count; f++)
        sca->fields[f].sound &= sca->fields[f].spec.passes_walls || sca->seen_walls == walls;
    sca->seen_walls = walls;
    for (uint32_t f = 0; f < sca->info.field_count; f++) {
        const pxm_status status = update_sources(sca, &sca->fields[f]);
        sca->fields[f].sound = status == PXM_OK;
        PXMI_TRY_AT(status, "field %u", f);
    }
    while (sca->changed_count > 0)
        sca->marks[sca->changed[--sca->changed_count]] = 0;
    return PXM_OK;
}

static pxmi_need need_of(const pxmi_field_use *use)
{
    return use->reads_source ? PXMI_NEED_VALUES
           : use->reads      ? PXMI_NEED_INTENSITY
                             : PXMI_NEED_SOURCES;
}

static pxmi_need need_of_rules(const pxm_sca *sca, const pxmi_field_type *field)
{
    pxmi_need need = PXMI_NEED_SOURCES;
    for (uint32_t kind = 1; !field->listeners && kind < sca->kind_count; kind++)
        need = PXMI_MAX(need, need_of(&field->uses[kind]));
    for (uint32_t index = 0; field->listeners && index < sca->index_count; index++)
        if (field->listeners[index].listening == PXM_LISTEN_TO_ALL)
            need = PXMI_MAX(need, need_of(&field->uses[sca->kind_of[index]]));
    return need;
}

pxm_status pxmi_refresh_for_rules(pxm_sca *sca)
{
    PXMI_TRY(emit(sca));
    for (uint32_t f = 0; f < sca->info.field_count; f++) {
        pxmi_field_type *field = &sca->fields[f];
        const pxmi_need need = need_of_rules(sca, field);
        /* Sums that nobody hears are not worth keeping up. */
        field->totals_fresh &= need != PXMI_NEED_SOURCES || !field->emitters;
        PXMI_TRY_AT(compose(sca, field, need), "field %u", f);
    }
    return PXM_OK;
}

static const pxmi_emitter *emitter_of(const pxm_sca *sca, const pxmi_field_type *field,
                                      pxm_id source)
{
    const uint32_t index = pxmi_index_of_id(source);
    if (source & PXMI_FIXED_SOURCE)
        return is_in(sca, index, field) ? &sca->sources[index].emitter : NULL;
    return field->emitters ? &field->emitters[index] : NULL;
}

const pxmi_emitter *pxmi_sole_emitter(const pxm_sca *sca, const pxmi_field_type *field,
                                      uint32_t index)
{
    pxmi_listener *listener = field->listeners ? &field->listeners[index] : NULL;
    if (!listener || listener->count == 0 ||
        (listener->count > 1 && listener->listening != PXM_LISTEN_IN_ORDER))
        return NULL;
    const pxm_id source = pxmi_listed(listener)[0];
    return pxmi_source_exists(sca, source) && source != pxmi_id_at(sca, index)
               ? emitter_of(sca, field, source)
               : NULL;
}

static inline pxm_field_value value_from(pxm_sca *sca, const pxmi_field_type *field, pxm_id source,
                                         int32_t site)
{
    const pxmi_emitter *emitter = emitter_of(sca, field, source);
    const double intensity = emitter ? pxmi_intensity_from(sca, field, emitter, source, site) : 0;
    return intensity > 0 ? (pxm_field_value){intensity, source, emitter->payload, 0}
                         : (pxm_field_value){0};
}

static pxm_field_value hear_listed(pxm_sca *sca, const pxmi_field_type *field, uint32_t index,
                                   int32_t site)
{
    pxmi_listener *listener = &field->listeners[index];
    const pxm_id *listed = pxmi_listed(listener);
    pxm_field_value all = {0};
    double leading = 0;
    for (uint32_t i = 0; i < listener->count; i++) {
        if (!pxmi_source_exists(sca, listed[i]) || listed[i] == pxmi_id_at(sca, index))
            continue;
        const pxm_field_value value = value_from(sca, field, listed[i], site);
        if (listener->listening == PXM_LISTEN_IN_ORDER || listener->count == 1)
            return value;
        pxmi_combine(sca, field, &all, &leading, value);
    }
    return all;
}

pxm_field_value pxmi_hear(pxm_sca *sca, const pxmi_field_type *field, uint32_t index, int32_t site,
                          bool with_source)
{
    if (index != HOST && field->listeners && field->listeners[index].listening != PXM_LISTEN_TO_ALL)
        return hear_listed(sca, field, index, site);
    if (pxmi_is_summed(field) && !with_source) {
        const double own = field->emitters
                               ? pxmi_intensity_from(sca, field, &field->emitters[index],
                                                     pxmi_id_at(sca, index), site)
                               : 0;
        const int64_t units = (int64_t)(field->totals[site] - (uint64_t)pxmi_in_units(own));
        return (pxm_field_value){.intensity = (double)units * PXMI_SUM_UNIT};
    }
    pxm_field_value all = {0};
    double leading = 0;
    for (uint32_t at = field->fixed.first ? field->fixed.first[site] : 0; at;) {
        const struct pxmi_arrival a = field->fixed.arrivals[at - 1];
        pxmi_combine(sca, field, &all, &leading,
                     (pxm_field_value){a.intensity, pxmi_fixed_id(a.source),
                                       sca->sources[a.source].emitter.payload, 0});
        at = a.next;
    }
    for (uint32_t at = field->carried.first && field->emitters ? field->carried.first[site] : 0;
         at;) {
        const struct pxmi_arrival a = field->carried.arrivals[at - 1];
        if (a.source != index)
            pxmi_combine(sca, field, &all, &leading,
                         (pxm_field_value){a.intensity, pxmi_id_at(sca, a.source),
                                           field->emitters[a.source].payload, 0});
        at = a.next;
    }
    return all;
}

static pxm_status read_values(pxm_sca *sca, pxmi_field_type *field, pxm_id source,
                              const int32_t *sites, size_t count, pxm_field_value *values)
{
    PXMI_TRY(emit(sca));
    PXMI_TRY(compose(sca, field, source == PXM_NOBODY ? PXMI_NEED_VALUES : PXMI_NEED_SOURCES));
    for (size_t i = 0; i < count; i++) {
        const int32_t site = sites ? sites[i] : (int32_t)i;
        values[i] = source == PXM_NOBODY ? pxmi_hear(sca, field, HOST, site, true)
                                         : value_from(sca, field, source, site);
    }
    return sca->failure;
}

pxm_status pxm_sca_read_field(pxm_sca *sca, int32_t field, pxm_id source, const int32_t *sites,
                              size_t count, pxm_field_value *values)
{
    PXMI_TRY(pxmi_check_on_lattice(sca, "pxm_crowd_read_field"));
    PXMI_TRY(pxmi_check_field(sca, field));
    PXMI_ARRAY(values, count);
    const pxm_lattice *lattice = sca->agents->lattice;
    if (!sites)
        PXMI_RANGE("count", count, 0, lattice->site_count);
    for (size_t i = 0; sites && i < count; i++)
        PXMI_TRY(pxmi_check_site(lattice, "a site", sites[i]));
    PXMI_TRY(pxmi_sca_sync(sca));
    PXMI_ENSURE(source == PXM_NOBODY || pxmi_source_exists(sca, source), PXM_ERROR_STALE,
                "source %" PRIu64 " does not exist, or was removed", source);
    pxmi_sca_enter(sca);
    return pxmi_sca_leave(sca, read_values(sca, &sca->fields[field], source, sites, count, values));
}

static pxm_status place_source(pxm_sca *sca, pxmi_fixed_source made, pxm_id *source)
{
    pxmi_field_type *field = &sca->fields[made.field];
    const pxm_id id = pxmi_fixed_id(sca->source_count);
    PXMI_TRY(emit(sca));
    pxm_status status = pxmi_diffuse(sca, field, &made.emitter);
    if (status == PXM_OK && field->totals_fresh)
        status = pxmi_add_to_totals(sca, field, &made.emitter, id, 1);
    if (status != PXM_OK) {
        field->totals_fresh = false;
        pxmi_free(&sca->field_heap, made.emitter.patch);
        return status;
    }
    field->fixed.fresh = false;
    sca->sources[sca->source_count++] = made;
    if (source)
        *source = id;
    return PXM_OK;
}

pxm_status pxm_sca_add_source(pxm_sca *sca, int32_t field, int32_t site, double intensity,
                              int32_t payload, pxm_id *source)
{
    PXMI_TRY(pxmi_check_on_lattice(sca, "pxm_crowd_add_field_source"));
    PXMI_TRY(pxmi_check_field(sca, field));
    const pxm_lattice *lattice = sca->agents->lattice;
    char name[64];
    PXMI_TRY(pxmi_check_site(lattice, "site", site));
    PXMI_ENSURE(!lattice->walls[site], PXM_ERROR_BLOCKED, "a source cannot be at %s: it is a wall",
                pxmi_site_name(lattice, site, name));
    PXMI_POSITIVE("intensity", intensity);
    PXMI_RANGE("intensity", intensity, 0, PXMI_MOST_INTENSITY);
    PXMI_RANGE("payload", payload, 0, INT32_MAX);
    PXMI_LIMIT("the number of fixed sources", sca->source_count + 1.0, PXM_MAX_SITES);
    PXMI_TRY(pxmi_sca_sync(sca));
    PXMI_RESERVE(&sca->handle.heap, sca->sources, (size_t)sca->source_count + 1);
    pxmi_sca_enter(sca);
    return pxmi_sca_leave(
        sca,
        place_source(sca, (pxmi_fixed_source){{intensity, site, payload, NULL}, field}, source));
}

pxm_status pxm_sca_remove_source(pxm_sca *sca, pxm_id source)
{
    PXMI_TRY(pxmi_sca_check_idle(sca));
    PXMI_ENSURE((source & PXMI_FIXED_SOURCE) && pxmi_source_exists(sca, source), PXM_ERROR_STALE,
                "%" PRIu64 " is not a fixed source, or was removed", source);
    pxmi_fixed_source *removed = &sca->sources[pxmi_index_of_id(source)];
    pxmi_field_type *field = &sca->fields[removed->field];
    field->totals_fresh = field->fixed.fresh = false;
    pxmi_free(&sca->field_heap, removed->emitter.patch);
    *removed = (pxmi_fixed_source){.field = PXM_NONE};
    return PXM_OK;
}
