/* The choice of a velocity, compiled for AVX2. */
#include "walking/choose.h"

pxm_point pxmi_choose_velocity_avx2(const pxmi_view *view, pxmi_stride *stride)
{
    return choose_velocity(view, stride);
}
