/* The choice of a velocity, compiled for any processor. */
#include "walking/choose.h"

pxm_point pxmi_choose_velocity_portable(const pxmi_view *view, pxmi_stride *stride)
{
    return choose_velocity(view, stride);
}
