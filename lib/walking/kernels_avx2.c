/* The kernels of walking, compiled for AVX2. */
#define PXMI_LANES 8
#include "walking/choose.h"

const pxmi_kernels PXMI_AVX2_KERNELS = {list_people, is_surely_free, choose_velocity};
