/* Structs that grow between versions, and the version itself. */
#include "core/internal.h"

/* A `size` above this is taken for an uninitialised struct, not for one from a newer header. */
enum {
    LARGEST_STRUCT = 4096,
    SMALLEST_STRUCT = 8
};

const char *pxm_version(void)
{
    return PXMI_VERSION;
}

void pxmi_struct_export(void *theirs, size_t size, const void *ours, size_t our_size)
{
    const uint32_t stated = (uint32_t)size;
    if (!theirs || size < sizeof stated || size > LARGEST_STRUCT)
        return;
    memset(theirs, 0, size);
    memcpy(theirs, ours, PXMI_MIN(size, our_size));
    memcpy(theirs, &stated, sizeof stated);
}

bool pxmi_is_struct_size(size_t size)
{
    return size >= SMALLEST_STRUCT && size <= LARGEST_STRUCT && size % 8 == 0;
}

static pxm_status stated_size(const void *theirs, const char *name, uint32_t *size)
{
    memcpy(size, theirs, sizeof *size);
    PXMI_REQUIRE(pxmi_is_struct_size(*size), "%s.size is %u; fill the struct with %s_init() first",
                 name, *size, name);
    return PXM_OK;
}

pxm_status pxmi_struct_import(void *ours, size_t our_size, const void *theirs, const char *name)
{
    if (!theirs)
        return PXM_OK;
    uint32_t size;
    PXMI_TRY(stated_size(theirs, name, &size));
    const unsigned char *bytes = theirs;
    for (size_t i = our_size; i < size; i++)
        PXMI_REQUIRE(bytes[i] == 0,
                     "%s sets byte %zu, but version " PXMI_VERSION " knows only the first %zu",
                     name, i, our_size);
    memcpy((char *)ours + sizeof size, bytes + sizeof size, PXMI_MIN(size, our_size) - sizeof size);
    return PXM_OK;
}

pxm_status pxmi_struct_return(void *theirs, const void *ours, size_t our_size, const char *name)
{
    PXMI_REQUIRE(theirs != NULL, "the %s to fill is NULL", name);
    uint32_t size;
    PXMI_TRY(stated_size(theirs, name, &size));
    pxmi_struct_export(theirs, size, ours, our_size);
    return PXM_OK;
}

pxm_status pxmi_struct_item(const void *options, size_t size, size_t index, const char *name,
                            const void **item)
{
    *item = options ? (const char *)options + index * size : NULL;
    uint32_t stated = 0;
    if (*item)
        memcpy(&stated, *item, sizeof stated);
    PXMI_REQUIRE(!*item || stated == size,
                 "options[%zu].size is %u, but options_size is %zu; give %s_init() each item, with "
                 "the size of one",
                 index, stated, size, name);
    return PXM_OK;
}

pxm_status pxmi_hand_out(const char *name, void *theirs, size_t *count, const void *ours,
                         size_t our_count, size_t item_bytes)
{
    PXMI_NOT_NULL(count);
    PXMI_REQUIRE(theirs || *count == 0, "%s is null, but count is %zu", name, *count);
    if (our_count > 0 && our_count <= *count)
        memcpy(theirs, ours, our_count * item_bytes);
    *count = our_count;
    return PXM_OK;
}
