#include <immintrin.h>

#include "engine/lanes/code.hpp"

namespace arcpost {
namespace {

struct Avx2 {
  static constexpr int bytes = 32;

  static __m256d root(__m256d value) { return _mm256_sqrt_pd(value); }

  template <typename Mask>
  static unsigned bits(Mask mask) {
    if constexpr (sizeof mask[0] == sizeof(float)) return _mm256_movemask_ps(__builtin_bit_cast(__m256, mask));
    return _mm256_movemask_pd(__builtin_bit_cast(__m256d, mask));
  }
};

}  // namespace

LaneCode avx2_lanes() { return lanes::code_for<Avx2>(); }

}  // namespace arcpost
