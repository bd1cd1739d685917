#pragma once

#include <cstring>

// A `Processor` gives the `bytes` of a register, the square `root`, and `bits`, which turns a comparison into one bit a
// lane. It is private to one file, and the functions here are static, so no processor's code is run on another.
namespace arcpost::lanes {

template <typename Number, int count>
struct VectorOf {
  // NOLINTNEXTLINE(modernize-use-using): GCC drops the attribute from an alias that depends on a parameter
  typedef Number Type __attribute__((vector_size(count * sizeof(Number))));
};

template <typename Vector>
static Vector larger(Vector a, Vector b) {
  return a > b ? a : b;
}

template <typename Vector>
static Vector smaller(Vector a, Vector b) {
  return a < b ? a : b;
}

template <typename Vector>
static Vector size_of(Vector a) {
  return larger(a, -a);
}

template <typename Vector>
static Vector load(const double* from) {
  Vector value;
  std::memcpy(&value, from, sizeof value);
  return value;
}

template <typename Vector>
static void store(double* to, Vector value) {
  std::memcpy(to, &value, sizeof value);
}

/// A point in each lane, with what `Vec2` can do.
template <typename Processor>
struct PointsOf {
  using Doubles = typename VectorOf<double, Processor::bytes / sizeof(double)>::Type;
  static constexpr int width = Processor::bytes / sizeof(double);

  Doubles x, y;

  static PointsOf at(const double* x, const double* y) { return {load<Doubles>(x), load<Doubles>(y)}; }
  static PointsOf all(double x, double y) { return {x - Doubles{}, y - Doubles{}}; }
  static Doubles lane_numbers() {
    Doubles numbers{};
    for (int lane = 0; lane < width; ++lane) numbers[lane] = lane;
    return numbers;
  }
  void store_at(double* to_x, double* to_y) const {
    store(to_x, x);
    store(to_y, y);
  }

  friend PointsOf operator+(const PointsOf& a, const PointsOf& b) { return {a.x + b.x, a.y + b.y}; }
  friend PointsOf operator-(const PointsOf& a, const PointsOf& b) { return {a.x - b.x, a.y - b.y}; }
  friend PointsOf operator*(Doubles k, const PointsOf& a) { return {k * a.x, k * a.y}; }
  friend PointsOf operator*(double k, const PointsOf& a) { return {k * a.x, k * a.y}; }
  friend Doubles dot(const PointsOf& a, const PointsOf& b) { return a.x * b.x + a.y * b.y; }
  friend Doubles cross(const PointsOf& a, const PointsOf& b) { return a.x * b.y - a.y * b.x; }
  friend Doubles norm_squared(const PointsOf& a) { return dot(a, a); }
  friend PointsOf rotated(const PointsOf& a, const PointsOf& by) {
    return {a.x * by.x - a.y * by.y, a.x * by.y + a.y * by.x};
  }
  friend PointsOf in_frame(const PointsOf& a, const PointsOf& axis) { return {dot(a, axis), cross(axis, a)}; }
};

}  // namespace arcpost::lanes
