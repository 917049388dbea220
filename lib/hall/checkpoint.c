/* Hall tables within checkpoints. */
#include "hall/internal.h"

#define TABLE "517d " PXMI_MOOD_MODEL_LAYOUT

void pxmi_write_hall(pxmi_buffer *out, const pxmi_hall_table *table)
{
    PXMI_PUT(out, table, 1, TABLE);
}

pxm_status pxmi_read_hall(pxmi_input *in, pxm_hall **hall)
{
    PXMI_NEW(in->scratch, *hall, 1);
    pxmi_hall_table *table = &(*hall)->table;
    PXMI_GET(in, table, 1, TABLE);
    for (int environment = 0; environment < 2; environment++)
        for (int row = 0; row < PXMI_HALL_ROWS; row++)
            PXMI_TRY(pxmi_check_weights("weights", table->weights[environment][row], 4));
    PXMI_TRY(pxmi_check_bounds(table->bounds));
    const pxm_mood_model model = table->mood_model;
    PXMI_SOUND(model.size <= sizeof model);
    return pxmi_import_mood_model(&table->mood_model, &model);
}
