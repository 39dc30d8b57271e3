// Small complex matrices whose rows are whole vectors, with re and im interleaved.
#pragma once

#include <algorithm>

#include "core/simd.h"

namespace jcdd {

struct Complex {
  float re, im;
};

// Row-major. The padding after each row is zero, and every operation keeps it so.
struct Matrix {
  int rows = 0, columns = 0;
  int stride = 0;  // floats per row
  Floats values;

  Matrix() = default;
  Matrix(int rowCount, int columnCount)
      : rows(rowCount),
        columns(columnCount),
        stride(padToLanes(2 * columnCount)),
        values(size_t(rows) * stride) {}

  bool empty() const { return rows == 0; }
  float* row(int i) { return values.data() + i * stride; }
  const float* row(int i) const { return values.data() + i * stride; }
  Complex at(int i, int j) const { return {row(i)[2 * j], row(i)[2 * j + 1]}; }
  void set(int i, int j, Complex value) {
    row(i)[2 * j] = value.re;
    row(i)[2 * j + 1] = value.im;
  }
  void clear() { std::fill(values.begin(), values.end(), 0.f); }
  void addToDiagonal(float value) {
    for (int i = 0; i < rows; i++) row(i)[2 * i] += value;
  }
  float trace() const {
    float total = 0;
    for (int i = 0; i < rows; i++) total += row(i)[2 * i];
    return total;
  }
};

constexpr int evenFromFirst(int lane) { return lane % 2 ? kLanes + lane : lane; }
inline Vec swapReIm(Vec value) { return shuffle<partnerLane<1>>(value); }
inline Vec conjugate(Vec value) { return shuffle<evenFromFirst>(value, -value); }
inline Vec timesI(Vec value) { return swapReIm(conjugate(value)); }
// |value|², in both the re and the im lane.
inline Vec squaredMagnitude(Vec value) { return value * value + swapReIm(value * value); }

inline void setAdjoint(Matrix& out, const Matrix& a) {
  for (int i = 0; i < a.rows; i++) {
    for (int j = 0; j < a.columns; j++) out.set(j, i, {a.at(i, j).re, -a.at(i, j).im});
  }
}

inline Matrix adjoint(const Matrix& a) {
  Matrix out(a.columns, a.rows);
  setAdjoint(out, a);
  return out;
}

// out = scale·a
inline void setScaled(Matrix& out, const Matrix& a, float scale) {
  for (size_t i = 0; i < a.values.size(); i += kLanes) store(&out.values[i], scale * load(&a.values[i]));
}

// out += scale·a
inline void addScaled(Matrix& out, const Matrix& a, float scale) {
  for (size_t i = 0; i < a.values.size(); i += kLanes) {
    store(&out.values[i], load(&out.values[i]) + scale * load(&a.values[i]));
  }
}

// Re tr(a·bᴴ)
inline float innerProduct(const Matrix& a, const Matrix& b) {
  Vec total{};
  for (size_t i = 0; i < a.values.size(); i += kLanes) total += load(&a.values[i]) * load(&b.values[i]);
  return sum(total);
}

// A tile of the product, Rows by Vectors, held in registers.
template <int Rows, int Vectors, bool Add>
[[gnu::always_inline]] inline void multiplyTile(Matrix& out, const Matrix& a, const Matrix& x, float scale,
                                                int first, int column) {
  Vec byRe[Rows][Vectors] = {}, byIm[Rows][Vectors] = {};
  const float* factors = x.row(0) + column;
  for (int k = 0; k < a.columns; k++, factors += x.stride) {
    for (int i = 0; i < Rows; i++) {
      for (int v = 0; v < Vectors; v++) byRe[i][v] += a.row(first + i)[2 * k] * load(factors + v * kLanes);
      for (int v = 0; v < Vectors; v++)
        byIm[i][v] += a.row(first + i)[2 * k + 1] * load(factors + v * kLanes);
    }
  }
  for (int i = 0; i < Rows; i++) {
    float* target = out.row(first + i) + column;
    for (int v = 0; v < Vectors; v++, target += kLanes) {
      const Vec product = byRe[i][v] + timesI(byIm[i][v]);
      store(target, Add ? load(target) + scale * product : product);
    }
  }
}

template <int Rows, bool Add>
void multiplyRows(Matrix& out, const Matrix& a, const Matrix& x, float scale, int first) {
  int column = 0;
  for (; column + 3 * kLanes <= x.stride; column += 3 * kLanes)
    multiplyTile<Rows, 3, Add>(out, a, x, scale, first, column);
  if (column + 2 * kLanes == x.stride) multiplyTile<Rows, 2, Add>(out, a, x, scale, first, column);
  if (column + kLanes == x.stride) multiplyTile<Rows, 1, Add>(out, a, x, scale, first, column);
}

template <bool Add>
void multiplyInto(Matrix& out, const Matrix& a, const Matrix& x, float scale) {
  int i = 0;
  // AVX-512 has twice the registers.
  if constexpr (kLanes == 16) {
    for (; i + 4 <= a.rows; i += 4) multiplyRows<4, Add>(out, a, x, scale, i);
  }
  for (; i + 2 <= a.rows; i += 2) multiplyRows<2, Add>(out, a, x, scale, i);
  if (i < a.rows) multiplyRows<1, Add>(out, a, x, scale, i);
}

// out = a·x, and out += scale·a·x. `out` is neither a nor x.
inline void setProduct(Matrix& out, const Matrix& a, const Matrix& x) { multiplyInto<false>(out, a, x, 1); }
inline void addProduct(Matrix& out, const Matrix& a, const Matrix& x, float scale = 1) {
  multiplyInto<true>(out, a, x, scale);
}

inline Matrix product(const Matrix& a, const Matrix& x) {
  Matrix out(a.rows, x.columns);
  setProduct(out, a, x);
  return out;
}

// Entry (i, j) of a·bᴴ.
inline Complex correlateRows(const Matrix& a, int i, const Matrix& b, int j) {
  Vec straight{}, crossed{};
  for (int column = 0; column < a.stride; column += kLanes) {
    const Vec left = load(a.row(i) + column), right = load(b.row(j) + column);
    straight += left * right;
    crossed += left * swapReIm(right);
  }
  const Vec total =
      foldLanes<2>(shuffle<evenFromFirst>(straight + swapReIm(straight), crossed - swapReIm(crossed)));
  return {total[0], total[1]};
}

// out = a·aᴴ
inline void setGram(Matrix& out, const Matrix& a) {
  for (int i = 0; i < a.rows; i++) {
    for (int j = 0; j <= i; j++) {
      const Complex value = correlateRows(a, i, a, j);
      out.set(i, j, value);
      out.set(j, i, {value.re, i == j ? 0 : -value.im});
    }
  }
}

// out = a·bᴴ + b·aᴴ
inline void setSymmetricProduct(Matrix& out, const Matrix& a, const Matrix& b) {
  for (int i = 0; i < a.rows; i++) {
    for (int j = 0; j <= i; j++) {
      const Complex one = correlateRows(a, i, b, j), other = correlateRows(b, i, a, j);
      out.set(i, j, {one.re + other.re, one.im + other.im});
      out.set(j, i, {one.re + other.re, -one.im - other.im});
    }
  }
}

// Clears column `pivot` of the system in the other rows; `factors` is that column.
inline void eliminate(Matrix& target, int pivot, float inverse, const Complex* factors) {
  for (int column = 0; column < target.stride; column += kLanes) {
    const Vec unit = inverse * load(target.row(pivot) + column), turned = timesI(unit);
    for (int i = 0; i < target.rows; i++) {
      float* entry = target.row(i) + column;
      store(entry, i == pivot ? unit : load(entry) - factors[i].re * unit - factors[i].im * turned);
    }
  }
}

constexpr int kMaxTxAntennas = 32;

// x ← (gram + ridge·I)⁻¹·x, for a Hermitian gram of at most kMaxTxAntennas rows. `work` has gram's shape.
inline void solveRidge(const Matrix& gram, float ridge, Matrix& x, Matrix& work) {
  setScaled(work, gram, 1);
  Complex factors[kMaxTxAntennas];
  for (int pivot = 0; pivot < work.rows; pivot++) {
    for (int i = 0; i < work.rows; i++) factors[i] = work.at(i, pivot);
    // Rounding can leave a singular gram's pivot below zero.
    const float inverse = 1 / (std::max(factors[pivot].re, 1e-7f * gram.at(pivot, pivot).re) + ridge);
    eliminate(work, pivot, inverse, factors);
    eliminate(x, pivot, inverse, factors);
  }
}

// The largest eigenvalue of a Gram matrix, by squaring it until one eigenvector is left.
class LargestEigenvalue {
 public:
  explicit LargestEigenvalue(int size) : power_(size, size), square_(size, size) {}

  float operator()(const Matrix& gram) {
    const float trace = gram.trace();
    if (!(trace > 1e-30f)) return 0;
    setScaled(power_, gram, 1 / trace);
    for (int step = 0; step < 20; step++) {
      setProduct(square_, power_, power_);
      const float purity = square_.trace();
      setScaled(power_, square_, 1 / purity);
      if (purity > 0.999f) break;
    }
    return innerProduct(power_, gram);
  }

 private:
  Matrix power_, square_;
};

}  // namespace jcdd
