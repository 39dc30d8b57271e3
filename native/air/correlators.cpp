#include "air/kernels.h"

namespace jcdd::air {
namespace {

// Calls take(k, sum over n of conj(basis[n][k]) * strip[n]) for Count columns from `first`.
template <int Count, class Take>
void correlateColumns(const float* strip, Rows basis, int first, Take take) {
  Vec byRe[Count] = {}, byIm[Count] = {};
  for (long n = 0; n < basis.count; n++) {
    const Vec value = load(strip + n * kLanes);
    const float* weights = basis.row(n) + 2 * first;
#pragma GCC unroll 4
    for (int k = 0; k < Count; k++) {
      byRe[k] += value * weights[2 * k];
      byIm[k] += value * weights[2 * k + 1];
    }
  }
  for (int k = 0; k < Count; k++) take(first + k, byRe[k] - timesI(byIm[k]));
}

template <class Take>
void correlateStrip(const float* strip, Rows basis, Take take) {
  int k = 0;
  for (; k + 4 <= basis.channels; k += 4) correlateColumns<4>(strip, basis, k, take);
  for (; k + 2 <= basis.channels; k += 2) correlateColumns<2>(strip, basis, k, take);
  if (k < basis.channels) correlateColumns<1>(strip, basis, k, take);
}

Vec energy(const float* strip, long count) {
  Vec total{};
  for (long n = 0; n < count; n++) total += load(strip + n * kLanes) * load(strip + n * kLanes);
  return total + swapParts(total);
}

constexpr int evenFromFirstOddFromSecond(int lane) { return lane % 2 ? kLanes + lane : lane; }

// Gives each of the first `used` lanes' channels zero mean and unit power, and clears the others.
void standardise(Floats& strip, long count, int used) {
  Vec mean{};
  for (long n = 0; n < count; n++) mean += load(&strip[n * kLanes]);
  mean /= float(count);
  for (long n = 0; n < count; n++) store(&strip[n * kLanes], load(&strip[n * kLanes]) - mean);
  Vec scale = energy(strip.data(), count);
  for (int lane = 0; lane < kLanes; lane++) {
    scale[lane] = lane < used && scale[lane] > 1e-30f ? std::sqrt(count / scale[lane]) : 0;
  }
  for (long n = 0; n < count; n++) store(&strip[n * kLanes], load(&strip[n * kLanes]) * scale);
}

// Adds the sum of now * conj(before), over a word's rows and all lanes, to a complex value.
void addWordProduct(const float* now, const float* before, float* to) {
  Vec re{}, im{};
  for (int n = 0; n < kShortWord * kLanes; n += kLanes) {
    re += load(now + n) * load(before + n);
    im += load(now + n) * timesI(load(before + n));
  }
  to[0] += sum(re);
  to[1] += sum(im);
}

}  // namespace

void correlate(Rows input, Rows basis, OutRows out) {
  thread_local Floats strip;
  for (int column = 0; column < input.width(); column += kLanes) {
    copyStrip(input, column, strip);
    correlateStrip(strip.data(), basis, [&](int k, Vec value) { storePart(out, k, column, value); });
  }
}

void slide(Rows input, Rows basis, int stride, OutRows out) {
  thread_local Floats strip;
  for (int column = 0; column < input.width(); column += kLanes) {
    copyStrip(input, column, strip);
    for (long shift = 0; shift < out.count; shift++) {
      const float* window = &strip[shift * stride * kLanes];
      Vec captured{};
      correlateStrip(window, basis, [&](int, Vec value) { captured += value * value; });
      captured += swapParts(captured);
      storePart(out, shift, column,
                shuffle<evenFromFirstOddFromSecond>(captured, energy(window, basis.count)));
    }
  }
}

void repetitions(Rows input, OutRows out) {
  thread_local Floats strip;
  std::fill(out.data, out.row(out.count), 0.f);
  for (int column = 0; column < input.width(); column += kLanes) {
    copyStrip(input, column, strip);
    standardise(strip, input.count, input.width() - column);
    for (long word = 0; word < out.count; word++) {
      const float* now = &strip[word * kShortWord * kLanes];
      for (int lag = 0; lag < kShortRepeats && lag <= word; lag++) {
        addWordProduct(now, now - lag * kShortWord * kLanes, out.row(word) + 2 * lag);
      }
    }
  }
}

void lagProducts(Rows input, int firstLag, long lags, OutRows out) {
  thread_local Floats strip;
  const long words = out.count / lags;
  std::fill(out.data, out.row(out.count), 0.f);
  for (int column = 0; column < input.width(); column += kLanes) {
    copyStrip(input, column, strip);
    standardise(strip, input.count, input.width() - column);
    for (long word = 0; word < words; word++) {
      const float* now = &strip[word * kShortWord * kLanes];
      for (long lag = 0; lag < lags; lag++) {
        addWordProduct(now + (firstLag + lag) * kLanes, now, out.row(lag * words + word));
      }
    }
  }
}

}  // namespace jcdd::air
