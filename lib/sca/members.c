/* What the engine knows of each agent, and how hosts change it. */
#include "sca/internal.h"

#include <inttypes.h>

static pxm_status grow_field(pxm_sca *sca, pxmi_field_type *field, uint32_t capacity)
{
    pxmi_heap *heap = &sca->handle.heap;
    if (field->emitters)
        PXMI_RESERVE(&sca->field_heap, field->emitters, capacity);
    if (field->strengths)
        PXMI_RESERVE(heap, field->strengths, capacity);
    if (field->listeners)
        PXMI_RESERVE(heap, field->listeners, capacity);
    for (uint32_t o = 0; o < field->override_count; o++)
        PXMI_RESERVE(heap, field->overrides[o].by_index, capacity);
    return PXM_OK;
}

pxm_status pxmi_reserve_members(pxm_sca *sca, uint32_t capacity)
{
    pxmi_heap *heap = &sca->handle.heap;
    if (capacity <= sca->capacity && sca->decisions)
        return PXM_OK;
    if (sca->habitat)
        PXMI_RESERVE(heap, sca->id_of, capacity);
    PXMI_RESERVE(heap, sca->kind_of, capacity);
    PXMI_RESERVE(heap, sca->site_of, capacity);
    PXMI_RESERVE(heap, sca->generation_of, capacity);
    PXMI_RESERVE(heap, sca->marks, capacity);
    PXMI_RESERVE(heap, sca->changed, capacity);
    PXMI_RESERVE(heap, sca->decisions, capacity + 1);
    for (uint32_t f = 0; f < sca->info.field_count; f++)
        PXMI_TRY(grow_field(sca, &sca->fields[f], capacity));
    sca->capacity = PXMI_MAX(sca->capacity, capacity);
    return PXM_OK;
}

/* A crowd spreads its fields anew in each step, so it keeps no list of changes. */
static void note_change(pxm_sca *sca, uint32_t index)
{
    if (!sca->habitat)
        pxmi_note_change(sca, index);
}

static void reset_member(pxm_sca *sca, uint32_t index, pxmi_kind kind)
{
    sca->kind_of[index] = kind;
    for (uint32_t f = 0; f < sca->info.field_count; f++) {
        pxmi_field_type *field = &sca->fields[f];
        if (field->strengths)
            field->strengths[index] = 1;
        if (field->listeners) {
            pxmi_free(&sca->handle.heap, field->listeners[index].several);
            field->listeners[index] = (pxmi_listener){0};
        }
        for (uint32_t o = 0; o < field->override_count; o++)
            field->overrides[o].by_index[index].size = 0;
        /* A diffusion callback may have gone by the id of the agent that had this index. */
        field->sound &= field->spec.diffusion_callback == PXM_NONE;
    }
    note_change(sca, index);
}

void pxmi_enrol(pxm_sca *sca, pxm_id id, pxmi_kind kind)
{
    sca->id_of[sca->index_count] = id;
    reset_member(sca, sca->index_count++, kind);
}

#define SWAP(type, items, a, b)                                                                    \
    do {                                                                                           \
        const type kept_ = (items)[a];                                                             \
        (items)[a] = (items)[b];                                                                   \
        (items)[b] = kept_;                                                                        \
    } while (0)

void pxmi_swap_members(pxm_sca *sca, uint32_t a, uint32_t b)
{
    SWAP(pxm_id, sca->id_of, a, b);
    SWAP(pxmi_kind, sca->kind_of, a, b);
    for (uint32_t f = 0; f < sca->info.field_count; f++) {
        pxmi_field_type *field = &sca->fields[f];
        if (field->strengths)
            SWAP(double, field->strengths, a, b);
        if (field->listeners)
            SWAP(pxmi_listener, field->listeners, a, b);
        for (uint32_t o = 0; o < field->override_count; o++)
            SWAP(pxm_perception, field->overrides[o].by_index, a, b);
    }
}

uint32_t pxmi_member_of(const pxm_sca *sca, pxm_id id)
{
    if (!sca->habitat)
        return pxmi_index_of_id(id);
    uint32_t low = 0;
    for (uint32_t high = sca->index_count; low < high;) {
        const uint32_t middle = low + (high - low) / 2;
        if (sca->id_of[middle] < id)
            low = middle + 1;
        else
            high = middle;
    }
    return low < sca->index_count && sca->id_of[low] == id ? low : PXMI_NONE;
}

pxm_status pxmi_sca_sync(pxm_sca *sca)
{
    if (sca->habitat)
        return sca->habitat->sync(sca->owner);
    const pxm_agents *agents = sca->agents;
    const pxmi_roster *roster = &agents->roster;
    if (sca->seen_changes == agents->edits + agents->steps)
        return PXM_OK;
    PXMI_TRY(pxmi_reserve_members(sca, roster->capacity));
    for (uint32_t index = 0; index < sca->index_count; index++)
        sca->occupant[sca->site_of[index]] = 0;
    sca->index_count = roster->index_count;
    for (uint32_t index = 0; index < sca->index_count; index++) {
        const pxmi_entry entry = roster->entries[index];
        const bool alive = entry.slot < PXMI_VACANT;
        if (alive != (sca->kind_of[index] != 0) || entry.generation != sca->generation_of[index])
            reset_member(sca, index, alive);
        sca->generation_of[index] = entry.generation;
        if (!alive)
            continue;
        const int32_t site = pxmi_site_of(agents, entry.slot);
        if (site != sca->site_of[index])
            note_change(sca, index);
        sca->site_of[index] = site;
        sca->occupant[site] = index + 1;
    }
    sca->seen_changes = agents->edits + agents->steps;
    return PXM_OK;
}

static pxm_status check_members(pxm_sca *sca, const pxm_id *ids, size_t count)
{
    PXMI_TRY(pxmi_sca_check_idle(sca));
    PXMI_TRY(sca->habitat ? sca->habitat->check_ids(sca->owner, ids, count)
                          : pxmi_roster_check_distinct(&sca->agents->roster, ids, count));
    return pxmi_sca_sync(sca);
}

static int32_t type_for(const pxm_sca *sca, const pxm_id *ids, const int32_t *types, size_t i)
{
    return types ? types[i] : sca->kinds[sca->kind_of[pxmi_member_of(sca, ids[i])]].type;
}

pxm_status pxm_sca_set_states(pxm_sca *sca, const pxm_id *ids, const int32_t *types,
                              const int32_t *states, size_t count)
{
    PXMI_TRY(check_members(sca, ids, count));
    PXMI_ARRAY(states, count);
    for (size_t i = 0; i < count; i++)
        PXMI_TRY(pxmi_check_state(sca, "state", type_for(sca, ids, types, i), states[i], 0));
    for (size_t i = 0; i < count; i++) {
        const uint32_t index = pxmi_member_of(sca, ids[i]);
        sca->kind_of[index] =
            (pxmi_kind)(sca->first_kind[type_for(sca, ids, types, i)] + states[i]);
        note_change(sca, index);
    }
    return PXM_OK;
}

pxm_status pxm_sca_get_states(pxm_sca *sca, int32_t *types, int32_t *states, size_t capacity)
{
    PXMI_TRY(pxmi_sca_check_idle(sca));
    PXMI_ROOM(capacity, sca->habitat ? sca->index_count : sca->agents->roster.count);
    PXMI_TRY(pxmi_sca_sync(sca));
    for (uint32_t index = 0; index < sca->index_count; index++) {
        const pxmi_kind kind = sca->kind_of[index];
        if (kind && types)
            *types++ = sca->kinds[kind].type;
        if (kind && states)
            *states++ = sca->kinds[kind].state;
    }
    return PXM_OK;
}

pxm_status pxm_sca_set_strengths(pxm_sca *sca, int32_t field, const pxm_id *ids,
                                 const double *strengths, size_t count)
{
    PXMI_TRY(check_members(sca, ids, count));
    PXMI_TRY(pxmi_check_field(sca, field));
    PXMI_ARRAY(strengths, count);
    for (size_t i = 0; i < count; i++)
        PXMI_RANGE("a strength", strengths[i], 0, PXMI_MOST_STRENGTH);
    pxmi_field_type *f = &sca->fields[field];
    if (!f->strengths) {
        PXMI_NEW(&sca->handle.heap, f->strengths, sca->capacity);
        for (uint32_t index = 0; index < sca->index_count; index++)
            f->strengths[index] = 1;
    }
    for (size_t i = 0; i < count; i++) {
        f->strengths[pxmi_member_of(sca, ids[i])] = strengths[i];
        note_change(sca, pxmi_member_of(sca, ids[i]));
    }
    return PXM_OK;
}

static pxm_status import_item(pxm_perception *ours, const pxm_perception *items, size_t i)
{
    const pxm_perception *item = (const void *)((const char *)items + i * items->size);
    PXMI_REQUIRE(item->size == items->size, "perceptions[%zu].size differs from the first", i);
    return pxmi_import_perception(ours, item);
}

pxm_status pxm_sca_override_perception(pxm_sca *sca, int32_t state, int32_t field,
                                       const pxm_id *ids, const pxm_perception *perceptions,
                                       size_t count)
{
    PXMI_TRY(check_members(sca, ids, count));
    PXMI_TRY(pxmi_check_field(sca, field));
    pxm_perception ours = {0};
    for (size_t i = 0; i < count; i++) {
        PXMI_TRY(pxmi_check_state(sca, "state", type_for(sca, ids, NULL, i), state, PXM_ANY));
        if (perceptions)
            PXMI_TRY(import_item(&ours, perceptions, i));
    }
    pxmi_field_type *f = &sca->fields[field];
    uint32_t o = 0;
    while (o < f->override_count && f->overrides[o].state != state)
        o++;
    if (o == f->override_count && count > 0) {
        PXMI_RESERVE(&sca->handle.heap, f->overrides, o + 1);
        PXMI_NEW(&sca->handle.heap, f->overrides[o].by_index, sca->capacity);
        f->overrides[f->override_count++].state = state;
    }
    for (size_t i = 0; i < count; i++) {
        if (perceptions)
            import_item(&ours, perceptions, i);
        f->overrides[o].by_index[pxmi_member_of(sca, ids[i])] = ours;
    }
    return PXM_OK;
}

pxm_status pxmi_need_listeners(pxm_sca *sca, pxmi_field_type *field)
{
    PXMI_RESERVE(&sca->handle.heap, field->listeners, sca->capacity);
    return PXM_OK;
}

static pxm_status check_source(const pxm_sca *sca, int32_t field, pxm_id source)
{
    PXMI_ENSURE(pxmi_source_exists(sca, source), PXM_ERROR_STALE,
                "source %" PRIu64 " is neither an agent nor a fixed source, or was removed",
                source);
    PXMI_REQUIRE(!(source & PXMI_FIXED_SOURCE) ||
                     sca->sources[pxmi_index_of_id(source)].field == field,
                 "source %" PRIu64 " belongs to another field than %d", source, field);
    return PXM_OK;
}

/* A set holds each source once; a route may come back to one. */
static void fill_list(pxmi_listener *listener, const pxm_id *sources, size_t each)
{
    pxm_id *listed = pxmi_listed(listener);
    for (size_t s = 0; s < each; s++) {
        bool wanted = sources[s] != PXM_NOBODY;
        for (uint32_t i = 0; listener->listening == PXM_LISTEN_TO_SET && i < listener->count; i++)
            wanted &= listed[i] != sources[s];
        if (wanted)
            listed[listener->count++] = sources[s];
    }
}

static pxm_status replace_lists(pxm_sca *sca, pxmi_heap *scratch, pxmi_field_type *field,
                                uint32_t listening, const pxm_id *ids, size_t count,
                                const pxm_id *sources, size_t each, size_t stride)
{
    pxm_id **lists = NULL;
    if (each > 1)
        PXMI_NEW(scratch, lists, count);
    for (size_t i = 0; lists && i < count; i++)
        PXMI_NEW(scratch, lists[i], each);
    pxmi_heap_adopt(&sca->handle.heap, scratch);
    for (size_t i = 0; i < count; i++) {
        pxmi_listener *listener = &field->listeners[pxmi_member_of(sca, ids[i])];
        pxmi_free(&sca->handle.heap, listener->several);
        *listener = (pxmi_listener){.listening = listening, .several = lists ? lists[i] : NULL};
        if (each > 0)
            fill_list(listener, sources + i * stride, each);
    }
    pxmi_free(&sca->handle.heap, (void *)lists);
    return PXM_OK;
}

pxm_status pxmi_hand_out_lists(pxm_sca *sca, int32_t field, uint32_t listening, const pxm_id *ids,
                               size_t count, const pxm_id *sources, size_t each, size_t stride)
{
    PXMI_TRY(pxmi_need_listeners(sca, &sca->fields[field]));
    pxmi_heap scratch = pxmi_heap_like(&sca->handle.heap);
    PXMI_FINISH(&scratch, replace_lists(sca, &scratch, &sca->fields[field], listening, ids, count,
                                        sources, each, stride));
}

pxm_status pxmi_check_list(const pxm_sca *sca, int32_t field, uint32_t listening,
                           const pxm_id *sources, size_t lists, size_t each)
{
    PXMI_TRY(pxmi_check_field(sca, field));
    PXMI_RANGE("listening", listening, 0, PXM_LISTEN_IN_ORDER);
    PXMI_LIMIT("the length of a list", each, PXM_MAX_SCA_LISTENED);
    PXMI_REQUIRE(listening != PXM_LISTEN_TO_ALL || each == 0, "who listens to all takes no list");
    PXMI_ARRAY(sources, lists * each);
    for (size_t i = 0; i < lists * each; i++)
        if (sources[i] != PXM_NOBODY)
            PXMI_TRY(check_source(sca, field, sources[i]));
    return PXM_OK;
}

pxm_status pxm_sca_listen(pxm_sca *sca, int32_t field, uint32_t listening, const pxm_id *ids,
                          size_t count, const pxm_id *sources, size_t each)
{
    PXMI_TRY(check_members(sca, ids, count));
    PXMI_TRY(pxmi_check_list(sca, field, listening, sources, count, each));
    return pxmi_hand_out_lists(sca, field, listening, ids, count, sources, each, each);
}

pxm_status pxm_sca_get_listened(pxm_sca *sca, int32_t field, pxm_id id, pxm_id *sources,
                                size_t capacity, size_t *count)
{
    PXMI_TRY(check_members(sca, &id, 1));
    PXMI_TRY(pxmi_check_field(sca, field));
    PXMI_ARRAY(sources, capacity);
    PXMI_NOT_NULL(count);
    pxmi_listener *listeners = sca->fields[field].listeners;
    *count = listeners ? listeners[pxmi_member_of(sca, id)].count : 0;
    for (size_t i = 0; i < *count && i < capacity; i++)
        sources[i] = pxmi_listed(&listeners[pxmi_member_of(sca, id)])[i];
    return PXM_OK;
}
