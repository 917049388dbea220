#include "agents/internal.h"

pxm_status pxmi_parties_reserve(pxmi_parties *parties, pxmi_heap *heap, size_t people)
{
    PXMI_RESERVE(heap, parties->members, 2 * people);
    PXMI_RESERVE(heap, parties->of, people);
    return PXM_OK;
}

void pxmi_find_parties(pxmi_parties *parties, const int32_t *groups, size_t stride, uint32_t people)
{
    pxmi_keyed *members = parties->members;
    uint32_t count = 0;
    for (uint32_t person = 0; person < people; person++) {
        const int32_t group = *(const int32_t *)((const char *)groups + person * stride);
        parties->of[person] = (pxmi_party){0};
        if (group != 0)
            members[count++] = (pxmi_keyed){(uint32_t)group, person};
    }
    pxmi_sort(members, members + count, count);
    for (uint32_t first = 0, end = 0; first < count; first = end) {
        while (end < count && members[end].key == members[first].key)
            end++;
        for (uint32_t m = first; m < end; m++)
            parties->of[members[m].item] = (pxmi_party){first, end - first, m - first};
    }
    parties->member_count = count;
}
