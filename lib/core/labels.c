#include "core/internal.h"

static uint32_t *entry_for(const pxmi_labels *labels, pxmi_span text)
{
    uint64_t hash = 0;
    for (size_t i = 0; i < text.length; i++)
        hash = (hash ^ (unsigned char)text.at[i]) * PXMI_GOLDEN;
    for (uint32_t at = pxmi_below(pxmi_mix(hash), labels->table_size);;
         at = (at + 1) % labels->table_size) {
        uint32_t *entry = &labels->table[at];
        const char *held = *entry ? pxmi_label(labels, *entry - 1) : NULL;
        if (!held || (strncmp(held, text.at, text.length) == 0 && held[text.length] == '\0'))
            return entry;
    }
}

bool pxmi_label_find(const pxmi_labels *labels, pxmi_span text, uint32_t *number)
{
    const uint32_t entry = labels->count ? *entry_for(labels, text) : 0;
    *number = entry - 1;
    return entry != 0;
}

pxm_status pxmi_label_add(pxmi_labels *labels, pxmi_span text, uint32_t *number)
{
    pxmi_heap *heap = labels->texts.heap;
    if (pxmi_label_find(labels, text, number))
        return PXM_OK;
    if (2 * labels->count >= labels->table_size) {
        uint32_t *table;
        PXMI_NEW(heap, table, 4 * (size_t)labels->count + 16);
        pxmi_free(heap, labels->table);
        labels->table = table;
        labels->table_size = 4 * labels->count + 16;
        for (uint32_t i = 0; i < labels->count; i++)
            *entry_for(labels, pxmi_span_of(pxmi_label(labels, i))) = i + 1;
    }
    PXMI_RESERVE(heap, labels->starts, (size_t)labels->count + 1);
    labels->starts[labels->count] = labels->texts.length;
    pxmi_append(&labels->texts, text.at, text.length);
    pxmi_append(&labels->texts, "", 1);
    PXMI_TRY(labels->texts.status);
    *number = labels->count++;
    *entry_for(labels, text) = labels->count;
    return PXM_OK;
}

void pxmi_labels_free(pxmi_labels *labels)
{
    pxmi_heap *heap = labels->texts.heap;
    pxmi_free(heap, labels->texts.data);
    pxmi_free(heap, labels->starts);
    pxmi_free(heap, labels->table);
    *labels = PXMI_NO_LABELS(heap);
}

pxmi_span pxmi_plain_id(pxmi_span id, char spare[PXMI_ID_BYTES])
{
    double value;
    char mark;
    if (id.length >= PXMI_ID_BYTES || !pxmi_parse_number(id, &value, &mark) || !mark)
        return id;
    if (value == floor(value) && fabs(value) < 0x1p53) {
        pxmi_format(spare, PXMI_ID_BYTES, "%lld", (long long)value);
        return pxmi_span_of(spare);
    }
    for (size_t i = 0; i < id.length; i++)
        spare[i] = (char)(id.at[i] == ',' ? '.' : id.at[i]);
    return (pxmi_span){spare, id.length};
}
