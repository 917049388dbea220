#include "agents/internal.h"

#include <inttypes.h>

/* Returns whether the mark is set now. */
static bool flip(uint8_t *marks, uint32_t slot)
{
    const unsigned bit = 1U << slot % 8;
    marks[slot / 8] ^= bit;
    return marks[slot / 8] & bit;
}

static pxm_status refuse_repeats(pxmi_id_directory directory, const pxm_id *ids, size_t count,
                                 uint8_t *marks)
{
    size_t distinct = 0;
    while (distinct < count && flip(marks, directory.slot_of(directory.owner, ids[distinct])))
        distinct++;
    for (size_t i = 0; i < distinct; i++)
        marks[directory.slot_of(directory.owner, ids[i]) / 8] = 0;
    PXMI_REQUIRE(distinct == count, "id %" PRIu64 " is given twice", ids[distinct]);
    return PXM_OK;
}

pxm_status pxmi_find_ids(pxmi_id_directory directory, const pxm_id *ids, size_t count,
                         uint32_t *slots, uint8_t *marks)
{
    PXMI_ARRAY(ids, count);
    for (size_t i = 0; i < count; i++) {
        const uint32_t slot = directory.slot_of(directory.owner, ids[i]);
        PXMI_ENSURE(slot != PXMI_GONE, PXM_ERROR_STALE, "id %" PRIu64 " is stale: %s", ids[i],
                    directory.gone);
        PXMI_ENSURE(slot != PXMI_NEVER_GIVEN, PXM_ERROR_STALE,
                    "id %" PRIu64 " was never given to %s", ids[i], directory.never_given);
        if (slots)
            slots[i] = slot;
    }
    return marks ? refuse_repeats(directory, ids, count, marks) : PXM_OK;
}
