// Complex arithmetic with a separate problem in each lane: one slot, or one antenna.
#pragma once

#include "core/matrix.h"

namespace jcdd {

struct LaneComplex {
  Vec re, im;
};

inline LaneComplex operator+(LaneComplex a, LaneComplex b) { return {a.re + b.re, a.im + b.im}; }
inline LaneComplex operator-(LaneComplex a, LaneComplex b) { return {a.re - b.re, a.im - b.im}; }
inline LaneComplex operator*(Vec a, LaneComplex b) { return {a * b.re, a * b.im}; }
inline LaneComplex operator*(LaneComplex a, LaneComplex b) {
  return {a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}
inline LaneComplex splat(Complex value) { return {splat(value.re), splat(value.im)}; }

constexpr int evenLanes(int lane) { return 2 * lane; }
constexpr int oddLanes(int lane) { return 2 * lane + 1; }
constexpr int weaveLow(int lane) { return lane / 2 + lane % 2 * kLanes; }
constexpr int weaveHigh(int lane) { return weaveLow(lane) + kLanes / 2; }

// Entries first … first + kLanes - 1 of an interleaved row of `stride` floats; zero beyond it.
inline LaneComplex loadLanes(const float* row, int stride, int first) {
  const Vec low = load(row + 2 * first);
  const Vec high = 2 * first + kLanes < stride ? load(row + 2 * first + kLanes) : Vec{};
  return {shuffle<evenLanes>(low, high), shuffle<oddLanes>(low, high)};
}
inline LaneComplex loadLanes(const Matrix& matrix, int row, int first) {
  return loadLanes(matrix.row(row), matrix.stride, first);
}

inline void storeLanes(float* row, int stride, int first, LaneComplex value) {
  store(row + 2 * first, shuffle<weaveLow>(value.re, value.im));
  if (2 * first + kLanes < stride) store(row + 2 * first + kLanes, shuffle<weaveHigh>(value.re, value.im));
}

class LaneMatrix {
 public:
  explicit LaneMatrix(int size) : size_(size), entries_(size * size) {}

  LaneComplex& at(int i, int j) { return entries_[i * size_ + j]; }

  // Gauss-Jordan in place, for a matrix whose pivots are real and at least `floor`.
  void invert(Vec floor) {
    for (int pivot = 0; pivot < size_; pivot++) {
      const Vec inverse = 1 / max(at(pivot, pivot).re, floor);
      at(pivot, pivot) = {splat(1), Vec{}};
      for (int j = 0; j < size_; j++) at(pivot, j) = inverse * at(pivot, j);
      for (int i = 0; i < size_; i++) {
        if (i == pivot) continue;
        const LaneComplex factor = std::exchange(at(i, pivot), LaneComplex{});
        for (int j = 0; j < size_; j++) at(i, j) = at(i, j) - factor * at(pivot, j);
      }
    }
  }

  LaneComplex rowTimes(int i, const LaneComplex* vector) {
    LaneComplex total{};
    for (int j = 0; j < size_; j++) total = total + at(i, j) * vector[j];
    return total;
  }

 private:
  int size_;
  Aligned<LaneComplex> entries_;
};

}  // namespace jcdd
