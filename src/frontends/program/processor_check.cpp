// Turns "Illegal instruction" into a message. This file is compiled for the same processor as the rest, so that the
// compiler's macros say what the rest may use; only the function below is compiled for any x86-64, and it runs before
// every other initialiser.
#if defined(__x86_64__)

#include <cstdio>
#include <cstdlib>

namespace {

#define FLUCTUS_NEED(feature) \
  if (!__builtin_cpu_supports(feature)) missing = feature

__attribute__((constructor(101), target("arch=x86-64"))) void check_processor() {
  __builtin_cpu_init();
  const char* missing = nullptr;
#ifdef __AVX512VL__
  FLUCTUS_NEED("avx512vl");
#endif
#ifdef __AVX512DQ__
  FLUCTUS_NEED("avx512dq");
#endif
#ifdef __AVX512BW__
  FLUCTUS_NEED("avx512bw");
#endif
#ifdef __AVX512VBMI__
  FLUCTUS_NEED("avx512vbmi");
#endif
#ifdef __AVX512F__
  FLUCTUS_NEED("avx512f");
#endif
#ifdef __SSE4_2__
  FLUCTUS_NEED("sse4.2");
#endif
#ifdef __BMI2__
  FLUCTUS_NEED("bmi2");
#endif
#ifdef __FMA__
  FLUCTUS_NEED("fma");
#endif
#ifdef __AVX__
  FLUCTUS_NEED("avx");
#endif
#ifdef __AVX2__
  FLUCTUS_NEED("avx2");
#endif
  if (missing == nullptr) return;
  char name[16] = {};
  for (int i = 0; missing[i] != 0; ++i) {
    name[i] = static_cast<char>(missing[i] >= 'a' ? missing[i] - 'a' + 'A' : missing[i]);
  }
  // Not fprintf, which hardened builds inline, and so refuse here for being made for another processor.
  const char* const parts[] = {"error: this Fluctus was built with -march=" FLUCTUS_ARCH " and needs ", name,
                               ", which this processor lacks\n"
                               "       build Fluctus from source on this machine, or use a newer one\n"};
  for (const char* part : parts) std::fputs(part, stderr);
  std::_Exit(1);
}

}  // namespace

#endif
