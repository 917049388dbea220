/* Whether there is room for one more: lists of those in each square metre, by hash. */
#include "crowd/internal.h"

static uint32_t table_size(size_t count)
{
    uint32_t size = 64;
    while (size < count)
        size *= 2;
    return size;
}

static uint32_t *head_of(const pxmi_room *room, int64_t x, int64_t y)
{
    return &room->heads[pxmi_random((uint64_t)x, (uint64_t)y) & room->mask];
}

pxm_status pxmi_room_reserve(pxm_crowd *crowd, size_t count)
{
    pxmi_heap *heap = &crowd->handle.heap;
    PXMI_RESERVE(heap, crowd->room.heads, table_size(count));
    PXMI_RESERVE(heap, crowd->room.next, count);
    PXMI_RESERVE(heap, crowd->room.positions, count);
    return PXM_OK;
}

void pxmi_room_reset(pxm_crowd *crowd, size_t count, bool with_crowd)
{
    pxmi_room *room = &crowd->room;
    room->mask = table_size(count) - 1;
    room->count = 0;
    memset(room->heads, 0, table_size(count) * sizeof *room->heads);
    for (uint32_t slot = 0; with_crowd && slot < crowd->count; slot++)
        pxmi_room_take(room, crowd->walkers[slot].position);
}

void pxmi_room_take(pxmi_room *room, pxm_point point)
{
    uint32_t *head = head_of(room, (int64_t)floor(point.x), (int64_t)floor(point.y));
    room->positions[room->count] = point;
    room->next[room->count] = *head;
    *head = ++room->count;
}

bool pxmi_room_is_free(const pxmi_room *room, pxm_point point, double spacing)
{
    for (int64_t y = (int64_t)floor(point.y - spacing); y <= (int64_t)floor(point.y + spacing); y++)
        for (int64_t x = (int64_t)floor(point.x - spacing); x <= (int64_t)floor(point.x + spacing);
             x++)
            for (uint32_t at = *head_of(room, x, y); at; at = room->next[at - 1]) {
                const pxm_point offset = pxmi_minus(room->positions[at - 1], point);
                if (pxmi_dot(offset, offset) < spacing * spacing)
                    return false;
            }
    return true;
}
