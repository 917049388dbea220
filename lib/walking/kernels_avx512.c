/* The kernels of walking, compiled for AVX-512. */
#define PXMI_LANES 16
#include "walking/choose.h"

const pxmi_kernels PXMI_AVX512_KERNELS = {list_people, is_surely_free, choose_velocity};
