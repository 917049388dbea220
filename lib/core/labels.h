/* Numbers the different texts in a column, in order of first appearance. */
#ifndef PXM_CORE_LABELS_H
#define PXM_CORE_LABELS_H

#include "core/text.h"

typedef struct {
    pxmi_buffer texts; /* end to end, each with its NUL; the arrays below share its heap */
    size_t *starts;
    uint32_t *table; /* a hash table of label numbers plus one; 0 is empty */
    uint32_t count, table_size;
} pxmi_labels;

#define PXMI_NO_LABELS(in) ((pxmi_labels){.texts.heap = (in)})

pxm_status pxmi_label_add(pxmi_labels *labels, pxmi_span text, uint32_t *number);
bool pxmi_label_find(const pxmi_labels *labels, pxmi_span text, uint32_t *number);
void pxmi_labels_free(pxmi_labels *labels);

static inline const char *pxmi_label(const pxmi_labels *labels, uint32_t number)
{
    return labels->texts.data + labels->starts[number];
}

enum {
    PXMI_ID_BYTES = 32
};

/* An id in one spelling, however a program wrote it: 7, 7.0 and 7,000e+00 are all "7". */
pxmi_span pxmi_plain_id(pxmi_span id, char spare[PXMI_ID_BYTES]);

#endif
