// Complex [rows][channels] arrays, with the channels across the vector's lanes.
#pragma once

#include <algorithm>

#include "core/simd.h"

namespace jcdd::air {

// Dense, with re and im interleaved, at any alignment.
template <class T>
struct RowsOf {
  T* data;
  long count;
  int channels;
  int width() const { return 2 * channels; }
  T* row(long index) const { return data + index * width(); }
};
using Rows = RowsOf<const float>;
using OutRows = RowsOf<float>;

using LooseVec = float __attribute__((vector_size(4 * kLanes), aligned(4), may_alias));

// Kept out of line: a vector that is filled lane by lane must live in memory, which would slow every caller.
[[gnu::noinline]] inline Vec loadLanes(const float* from, long count) {
  Vec value{};
  for (int lane = 0; lane < count; lane++) value[lane] = from[lane];
  return value;
}

[[gnu::noinline]] inline void storeLanes(float* to, int count, Vec value) {
  for (int lane = 0; lane < count; lane++) to[lane] = value[lane];
}

// The vector at `column` of a row. Lanes past the row's end hold the next row's values, or zeros.
inline Vec loadPart(Rows rows, long row, int column) {
  const float* from = rows.row(row) + column;
  const long left = rows.row(rows.count) - from;
  if (__builtin_expect(left < kLanes, false)) return loadLanes(from, left);
  return *reinterpret_cast<const LooseVec*>(from);
}

inline void storePart(OutRows rows, long row, int column, Vec value) {
  float* to = rows.row(row) + column;
  const int left = rows.width() - column;
  if (left < kLanes) return storeLanes(to, left, value);
  *reinterpret_cast<LooseVec*>(to) = value;
}

// One vector's width of every row, aligned and contiguous.
inline void copyStrip(Rows rows, int column, Floats& strip) {
  strip.resize(rows.count * kLanes);
  for (long n = 0; n < rows.count; n++) store(&strip[n * kLanes], loadPart(rows, n, column));
}

inline Vec swapParts(Vec value) { return shuffle<partnerLane<1>>(value); }

inline Vec timesI(Vec value) {
  Vec signs;
  for (int lane = 0; lane < kLanes; lane++) signs[lane] = lane % 2 ? 1 : -1;
  return swapParts(value) * signs;
}

}  // namespace jcdd::air
