#include "agents/internal.h"

static char *items_of(const pxmi_array *array)
{
    char *items;
    memcpy(&items, array->address, sizeof items);
    return items;
}

static pxm_status resize(const pxmi_array *array, size_t capacity)
{
    const char *items = pxmi_reallocate(array->heap, items_of(array), capacity, array->item_bytes);
    if (!items)
        return PXM_ERROR_MEMORY;
    memcpy(array->address, &items, sizeof items);
    return PXM_OK;
}

pxm_status pxmi_roster_open(pxmi_roster *roster, pxmi_heap *heap)
{
    *roster = (pxmi_roster){.heap = heap};
    PXMI_ATTACH(roster, &roster->own_array, heap, roster->indices);
    return PXM_OK;
}

pxm_status pxmi_roster_attach(pxmi_roster *roster, pxmi_array *array, pxmi_heap *heap,
                              void *address, size_t item_bytes)
{
    *array = (pxmi_array){roster->arrays, heap, address, item_bytes};
    PXMI_TRY(resize(array, roster->capacity));
    roster->arrays = array;
    return PXM_OK;
}

void pxmi_roster_detach(pxmi_roster *roster, const pxmi_heap *heap)
{
    for (pxmi_array **link = &roster->arrays; *link;) {
        if ((*link)->heap == heap)
            *link = (*link)->next;
        else
            link = &(*link)->next;
    }
}

pxm_status pxmi_roster_reserve(pxmi_roster *roster, size_t more)
{
    PXMI_LIMIT("the number of agents", (double)roster->count + (double)more, PXM_MAX_SITES);
    const size_t needed = roster->count + more;
    if (needed <= roster->capacity)
        return PXM_OK;
    /* Growth by an eighth keeps the memory for each person within its bound. */
    const size_t capacity = PXMI_MAX(needed, roster->capacity + roster->capacity / 8 + 16);
    for (const pxmi_array *array = roster->arrays; array; array = array->next)
        PXMI_TRY(resize(array, capacity));
    const pxmi_array entries = {NULL, roster->heap, &roster->entries, sizeof *roster->entries};
    PXMI_TRY(resize(&entries, capacity));
    PXMI_RESERVE(roster->heap, roster->marks, pxmi_mark_bytes(capacity));
    roster->capacity = (uint32_t)capacity;
    return PXM_OK;
}

uint32_t pxmi_roster_add(pxmi_roster *roster)
{
    uint32_t index = roster->first_vacant;
    if (roster->count < roster->index_count)
        roster->first_vacant = roster->entries[index].slot - PXMI_VACANT;
    else
        index = roster->index_count++;
    const uint32_t slot = roster->count++;
    for (const pxmi_array *array = roster->arrays; array; array = array->next)
        memset(items_of(array) + slot * array->item_bytes, 0, array->item_bytes);
    roster->indices[slot] = index;
    roster->entries[index].slot = slot;
    return slot;
}

void pxmi_roster_swap(pxmi_roster *roster, uint32_t a, uint32_t b)
{
    if (a == b)
        return;
    for (const pxmi_array *array = roster->arrays; array; array = array->next) {
        const size_t bytes = array->item_bytes;
        char *first = items_of(array) + a * bytes, *second = items_of(array) + b * bytes;
        for (size_t i = 0; i < bytes; i++) {
            const char held = first[i];
            first[i] = second[i];
            second[i] = held;
        }
    }
    roster->entries[roster->indices[a]].slot = a;
    roster->entries[roster->indices[b]].slot = b;
}

void pxmi_roster_remove(pxmi_roster *roster, uint32_t slot)
{
    const uint32_t index = roster->indices[slot];
    pxmi_roster_swap(roster, slot, --roster->count);
    roster->entries[index].slot = PXMI_VACANT + roster->first_vacant;
    roster->entries[index].generation++;
    roster->first_vacant = index;
}

/* `piece` is a constant at each call, so the copies compile to single moves. */
static inline void reorder_piece(char *items, size_t item_bytes, size_t piece,
                                 const uint32_t *order, uint32_t count, uint32_t *spare)
{
    for (uint32_t i = 0; i < count; i++)
        memcpy(&spare[i], items + order[i] * item_bytes, piece);
    for (uint32_t i = 0; i < count; i++)
        memcpy(items + i * item_bytes, &spare[i], piece);
}

void pxmi_roster_reorder(pxmi_roster *roster, const uint32_t *order, uint32_t count,
                         uint32_t *spare)
{
    for (const pxmi_array *array = roster->arrays; array; array = array->next) {
        char *items = items_of(array);
        const size_t bytes = array->item_bytes;
        if (items == (const char *)order || items == (const char *)spare)
            continue;
        size_t done = 0;
        for (; done + sizeof *spare <= bytes; done += sizeof *spare)
            reorder_piece(items + done, bytes, sizeof *spare, order, count, spare);
        for (; done < bytes; done++)
            reorder_piece(items + done, bytes, 1, order, count, spare);
    }
    for (uint32_t slot = 0; slot < count; slot++)
        roster->entries[roster->indices[slot]].slot = slot;
}

static uint32_t slot_of(const void *owner, pxm_id id)
{
    const pxmi_roster *roster = owner;
    if (pxmi_is_alive(roster, id))
        return pxmi_slot_of_id(roster, id);
    const uint32_t index = pxmi_index_of_id(id);
    const bool removed =
        index < roster->index_count && id >> 32 < roster->entries[index].generation;
    return removed ? PXMI_GONE : PXMI_NEVER_GIVEN;
}

static pxmi_id_directory directory_of(const pxmi_roster *roster)
{
    return (pxmi_id_directory){roster, slot_of, "that agent was removed", "an agent"};
}

pxm_status pxmi_roster_check(const pxmi_roster *roster, const pxm_id *ids, size_t count)
{
    return pxmi_find_ids(directory_of(roster), ids, count, NULL, NULL);
}

pxm_status pxmi_roster_check_distinct(pxmi_roster *roster, const pxm_id *ids, size_t count)
{
    return pxmi_find_ids(directory_of(roster), ids, count, NULL, roster->marks);
}
