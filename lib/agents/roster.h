/* Stable ids over dense arrays. An id is a generation and an index; the index leads to the slot
 * that the agent has in every attached array. */
#ifndef PXM_AGENTS_ROSTER_H
#define PXM_AGENTS_ROSTER_H

#include <proxemica/agents.h>

#include "core/internal.h"

/* An array by slot that the roster grows, moves and zeroes along with its agents. */
typedef struct pxmi_array {
    struct pxmi_array *next;
    pxmi_heap *heap;
    void *address; /* of the owner's pointer to the items */
    size_t item_bytes;
} pxmi_array;

typedef struct {
    uint32_t slot; /* or PXMI_VACANT plus the next vacant index */
    uint32_t generation;
} pxmi_entry;

#define PXMI_VACANT 0x80000000U

typedef struct {
    pxmi_heap *heap;
    uint32_t count, capacity;
    uint32_t index_count;  /* entries in use or vacant */
    uint32_t first_vacant; /* meaningful while count < index_count */
    pxmi_entry *entries;   /* by index */
    uint32_t *indices;     /* by slot */
    uint8_t *marks;        /* for pxmi_find_ids() */
    pxmi_array own_array, *arrays;
} pxmi_roster;

pxm_status pxmi_roster_open(pxmi_roster *roster, pxmi_heap *heap);
pxm_status pxmi_roster_attach(pxmi_roster *roster, pxmi_array *array, pxmi_heap *heap,
                              void *address, size_t item_bytes);
#define PXMI_ATTACH(roster, array, heap, pointer)                                                  \
    PXMI_TRY(pxmi_roster_attach(roster, array, heap, &(pointer), sizeof *(pointer)))
/* Detaches every array that lives in `heap`. */
void pxmi_roster_detach(pxmi_roster *roster, const pxmi_heap *heap);

pxm_status pxmi_roster_reserve(pxmi_roster *roster, size_t more);
/* Returns the new, last slot, zeroed in every array. */
uint32_t pxmi_roster_add(pxmi_roster *roster);
/* The last agent takes over the slot. */
void pxmi_roster_remove(pxmi_roster *roster, uint32_t slot);
void pxmi_roster_swap(pxmi_roster *roster, uint32_t a, uint32_t b);
/* Slot i gets the agent of slot order[i], for i below count. `spare` has room for count items. */
void pxmi_roster_reorder(pxmi_roster *roster, const uint32_t *order, uint32_t count,
                         uint32_t *spare);

/* Checks that all ids are alive. */
pxm_status pxmi_roster_check(const pxmi_roster *roster, const pxm_id *ids, size_t count);
/* And that none is given twice. */
pxm_status pxmi_roster_check_distinct(pxmi_roster *roster, const pxm_id *ids, size_t count);

static inline uint32_t pxmi_index_of_id(pxm_id id)
{
    return (uint32_t)id - 1;
}

/* For an id that is known to be alive. */
static inline uint32_t pxmi_slot_of_id(const pxmi_roster *roster, pxm_id id)
{
    return roster->entries[pxmi_index_of_id(id)].slot;
}

static inline bool pxmi_is_alive(const pxmi_roster *roster, pxm_id id)
{
    const uint32_t index = pxmi_index_of_id(id);
    return index < roster->index_count && roster->entries[index].slot < PXMI_VACANT &&
           roster->entries[index].generation == id >> 32;
}

static inline pxm_id pxmi_id_of(const pxmi_roster *roster, uint32_t slot)
{
    const uint32_t index = roster->indices[slot];
    return (pxm_id)roster->entries[index].generation << 32 | (index + 1);
}

/* Walks the agents in the order of bulk queries: `for (pxmi_walk w = {0}; pxmi_next(roster, &w);)`.
 */
typedef struct {
    uint32_t slot, row, next_index, next_row;
} pxmi_walk;

static inline bool pxmi_next(const pxmi_roster *roster, pxmi_walk *walk)
{
    while (walk->next_index < roster->index_count) {
        walk->slot = roster->entries[walk->next_index++].slot;
        if (walk->slot < PXMI_VACANT) {
            walk->row = walk->next_row++;
            return true;
        }
    }
    return false;
}

#endif
