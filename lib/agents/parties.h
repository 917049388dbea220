/* Finds who belongs together. A party is the people present who share a group other than 0. */
#ifndef PXM_AGENTS_PARTIES_H
#define PXM_AGENTS_PARTIES_H

#include "core/internal.h"

/* Somebody's party is `size` members from `first` on, of whom they are number `own`. */
typedef struct {
    uint32_t first, size, own;
} pxmi_party;

typedef struct {
    pxmi_keyed *members; /* by group, then by person; the item is the person */
    uint32_t member_count;
    pxmi_party *of; /* by person; size 0 for somebody of no group */
} pxmi_parties;

pxm_status pxmi_parties_reserve(pxmi_parties *parties, pxmi_heap *heap, size_t people);
/* The group of person i is `stride` bytes after that of person i - 1. */
void pxmi_find_parties(pxmi_parties *parties, const int32_t *groups, size_t stride,
                       uint32_t people);

/* The person who is number `number` of a party. */
static inline uint32_t pxmi_member(const pxmi_parties *parties, pxmi_party party, uint32_t number)
{
    return parties->members[party.first + number].item;
}

#endif
