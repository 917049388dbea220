#include "core/internal.h"

static const double REPORT_EVERY_NANOSECONDS = 2e7;

pxm_status pxmi_pace(pxmi_pacer *pacer, double nanoseconds, double fraction)
{
    if (!pacer->progress || !pacer->progress->report)
        return PXM_OK;
    pacer->nanoseconds += nanoseconds;
    if (pacer->nanoseconds < REPORT_EVERY_NANOSECONDS && fraction < 1)
        return PXM_OK;
    pacer->nanoseconds = 0;
    const bool cancel = pacer->progress->report(pacer->progress->user, fraction) != 0;
    /* With nothing left to do there is nothing to cancel. */
    PXMI_ENSURE(!cancel || fraction >= 1, PXM_ERROR_CANCELLED,
                "cancelled by the progress callback at %.0f%%", 100 * fraction);
    return PXM_OK;
}
