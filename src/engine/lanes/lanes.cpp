#include "engine/lanes/code.hpp"

namespace arcpost {
namespace {

/// SSE2 and NEON both have registers of this size.
struct Portable {
  static constexpr int bytes = 16;

  template <typename Doubles>
  static Doubles root(Doubles value) {
    return Doubles{__builtin_sqrt(value[0]), __builtin_sqrt(value[1])};
  }

  template <typename Mask>
  static unsigned bits(Mask mask) {
    unsigned set = 0;
    for (unsigned lane = 0; lane < bytes / sizeof mask[0]; ++lane) set |= mask[lane] & (1U << lane);
    return set;
  }
};

LaneCode choose_lanes() {
#ifdef ARCPOST_X86_LANES
  if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq")) return avx512_lanes();
  if (__builtin_cpu_supports("avx2")) return avx2_lanes();
#endif
  return portable_lanes();
}

}  // namespace

LaneCode portable_lanes() { return lanes::code_for<Portable>(); }

const LaneCode& fastest_lanes() {
  static const LaneCode code = choose_lanes();
  return code;
}

}  // namespace arcpost
