#include <proxemica/core.h>

uint32_t pxm_best_instruction_set(void)
{
    return PXM_CPU_AVX512;
}
