/* The column `floor`, which keeps people apart who are above each other. */
#include "tracks/internal.h"

const pxmi_extra *pxmi_find_floors(const pxm_tracks *tracks)
{
    for (uint32_t e = 0; e < tracks->extra_count; e++)
        if (pxmi_is_word(pxmi_span_of(tracks->extras[e].name), "floor"))
            return &tracks->extras[e];
    return NULL;
}

const double *pxmi_floor_column(const pxm_tracks *tracks)
{
    const pxmi_extra *floors = pxmi_find_floors(tracks);
    return floors ? floors->values : NULL;
}

pxm_status pxmi_check_one_floor(const pxm_tracks *tracks, const char *what)
{
    const double *floors = pxmi_floor_column(tracks);
    for (uint32_t i = 1; floors && i < tracks->sample_count; i++)
        PXMI_REQUIRE(
            pxmi_floor_key(floors[i]) == pxmi_floor_key(floors[0]),
            "the tracks are on several floors, and %s takes one; keep the rows of one floor", what);
    return PXM_OK;
}

pxm_status pxmi_list_by_floor(const pxm_tracks *tracks, pxmi_heap *scratch, uint32_t frame,
                              pxmi_keyed **listed, uint32_t *count)
{
    const double *floors = pxmi_floor_column(tracks);
    const uint32_t *samples = tracks->in_frames + tracks->first_in_frame[frame];
    *count = tracks->first_in_frame[frame + 1] - tracks->first_in_frame[frame];
    PXMI_RESERVE(scratch, *listed, 2 * (size_t)*count);
    for (uint32_t i = 0; i < *count; i++)
        (*listed)[i] = (pxmi_keyed){floors ? pxmi_floor_key(floors[samples[i]]) : 0, samples[i]};
    if (floors)
        pxmi_sort(*listed, *listed + *count, *count);
    return PXM_OK;
}

pxm_status pxmi_open_floor_filter(pxmi_floor_filter *filter, const pxm_tracks *tracks, double floor)
{
    *filter = (pxmi_floor_filter){pxmi_floor_column(tracks), .is_given = !isnan(floor)};
    PXMI_REQUIRE(filter->floors || !filter->is_given,
                 "a floor is given, but the tracks have no column named floor");
    if (filter->is_given)
        filter->keys[filter->key_count++] = pxmi_floor_key(floor);
    return PXM_OK;
}

bool pxmi_passes_filter(pxmi_floor_filter *filter, uint32_t sample, uint32_t next)
{
    if (!filter->floors)
        return true;
    const uint64_t own[] = {pxmi_floor_key(filter->floors[sample]),
                            pxmi_floor_key(filter->floors[next])};
    if (filter->is_given)
        return own[0] == filter->keys[0] || own[1] == filter->keys[0];
    uint32_t kept = 0;
    for (uint32_t k = 0; k < filter->key_count; k++)
        if (filter->keys[k] == own[0] || filter->keys[k] == own[1])
            filter->keys[kept++] = filter->keys[k];
    filter->is_mixed |= filter->key_count > 0 && kept == 0;
    if (filter->key_count == 0)
        memcpy(filter->keys, own, sizeof own);
    filter->key_count = filter->key_count ? kept : 2;
    return true;
}

pxm_status pxmi_check_unmixed(const pxmi_floor_filter *filter, const char *what)
{
    PXMI_REQUIRE(!filter->is_mixed, "%s has people of several floors; say which floor is meant",
                 what);
    return PXM_OK;
}
