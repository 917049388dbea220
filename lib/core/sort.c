#include "core/internal.h"

static void insertion_sort(pxmi_keyed *entries, size_t count)
{
    for (size_t i = 1; i < count; i++) {
        const pxmi_keyed held = entries[i];
        size_t at = i;
        for (; at > 0 && entries[at - 1].key > held.key; at--)
            entries[at] = entries[at - 1];
        entries[at] = held;
    }
}

void pxmi_sort(pxmi_keyed *entries, pxmi_keyed *spare, size_t count)
{
    if (count <= 48) {
        insertion_sort(entries, count);
        return;
    }
    uint64_t varying = 0;
    bool sorted = true;
    for (size_t i = 1; i < count; i++) {
        varying |= entries[i].key ^ entries[0].key;
        sorted &= entries[i - 1].key <= entries[i].key;
    }
    pxmi_keyed *from = entries, *to = spare;
    for (int shift = 0; !sorted && shift < 64; shift += 8) {
        if (!(varying >> shift & 255))
            continue;
        size_t next[257] = {0};
        for (size_t i = 0; i < count; i++)
            next[(from[i].key >> shift & 255) + 1]++;
        for (int digit = 0; digit < 256; digit++)
            next[digit + 1] += next[digit];
        for (size_t i = 0; i < count; i++)
            to[next[from[i].key >> shift & 255]++] = from[i];
        pxmi_keyed *const done = to;
        to = from;
        from = done;
    }
    if (from != entries)
        memcpy(entries, from, count * sizeof *entries);
}
