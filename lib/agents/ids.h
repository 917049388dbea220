/* Looks up the ids that a host gives, with the same checks and messages for every model. */
#ifndef PXM_AGENTS_IDS_H
#define PXM_AGENTS_IDS_H

#include <proxemica/agents.h>

#include "core/internal.h"

/* In place of a slot: the id's owner has gone, or there never was one. */
#define PXMI_GONE UINT32_MAX
#define PXMI_NEVER_GIVEN (UINT32_MAX - 1)

/* Agents reuse their indices and walkers are numbered as they enter, so each says where an id
 * leads. */
typedef struct {
    const void *owner;
    uint32_t (*slot_of)(const void *owner, pxm_id id);
    const char *gone, *never_given; /* how the messages end */
} pxmi_id_directory;

/* Fails unless every id is alive. `slots` may be null. To refuse repeated ids too, give `marks`: a
 * bit for each slot, all clear, as they are again afterwards. */
pxm_status pxmi_find_ids(pxmi_id_directory directory, const pxm_id *ids, size_t count,
                         uint32_t *slots, uint8_t *marks);

static inline size_t pxmi_mark_bytes(size_t slot_count)
{
    return slot_count / 8 + 1;
}

#endif
