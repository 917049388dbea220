/* A stable sort that allocates nothing, in time linear in the count. */
#ifndef PXM_CORE_SORT_H
#define PXM_CORE_SORT_H

#include <stddef.h>
#include <stdint.h>

typedef struct {
    uint64_t key;
    uint32_t item;
} pxmi_keyed;

/* Sorts `entries` by key. `spare` is working space for `count` entries. */
void pxmi_sort(pxmi_keyed *entries, pxmi_keyed *spare, size_t count);

#endif
