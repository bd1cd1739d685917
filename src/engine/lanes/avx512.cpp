#include <immintrin.h>

#include "engine/lanes/code.hpp"

namespace arcpost {
namespace {

struct Avx512 {
  static constexpr int bytes = 64;

  // The form with no mask sets off a false warning in GCC 12.
  static __m512d root(__m512d value) { return _mm512_maskz_sqrt_pd(0xFF, value); }

  template <typename Mask>
  static unsigned bits(Mask mask) {
    if constexpr (sizeof mask[0] == sizeof(float)) return _mm512_movepi32_mask(__builtin_bit_cast(__m512i, mask));
    return _mm512_movepi64_mask(__builtin_bit_cast(__m512i, mask));
  }
};

}  // namespace

LaneCode avx512_lanes() { return lanes::code_for<Avx512>(); }

}  // namespace arcpost
