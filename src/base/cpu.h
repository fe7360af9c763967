/* Code for processors with AVX2, chosen at run time so that one program runs everywhere. */
#pragma once

#include <stdbool.h>

#ifdef __x86_64__
#define WITH_AVX2 __attribute__((target("avx2")))

static inline bool cpu_has_avx2(void) {
    return __builtin_cpu_supports("avx2");
}
#else
#define WITH_AVX2

static inline bool cpu_has_avx2(void) {
    return false;
}
#endif
