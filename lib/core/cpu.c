#include <proxemica/core.h>

uint32_t pxm_best_instruction_set(void)
{
#if defined(__x86_64__)
    if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("bmi") ||
        !__builtin_cpu_supports("bmi2") || !__builtin_cpu_supports("popcnt"))
        return PXM_CPU_PORTABLE;
    if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512bw") &&
        __builtin_cpu_supports("avx512vl"))
        return PXM_CPU_AVX512;
    return PXM_CPU_AVX2;
#else
    return PXM_CPU_PORTABLE;
#endif
}
