/* The kernels of walking, compiled for SSE2, NEON and any other processor. */
#define PXMI_LANES 4
#include "walking/choose.h"

const pxmi_kernels PXMI_PORTABLE_KERNELS = {list_people, is_surely_free, choose_velocity};
