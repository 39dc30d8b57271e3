#include <complex>

#include "air/kernels.h"

namespace jcdd::air {
namespace {

constexpr double kTwoPi = 6.283185307179586;
// Outputs worked on at a time, so that their input stays in the first-level cache.
constexpr long kTile = 96;

// Rows from `low` on, less their offset and turned back; zeros outside the input.
void derotate(Rows input, const Resampling& how, int column, long low, long count, float* strip) {
  const Vec offset = loadPart(how.offsets, 0, column);
  const std::complex<double> start = std::polar(1.0, -kTwoPi * how.frequency * (low - how.first));
  const std::complex<double> turn = std::polar(1.0, -kTwoPi * how.frequency);
  double re = start.real(), im = start.imag();
  for (long n = 0; n < count; n++) {
    const bool inside = low + n >= 0 && low + n < input.count;
    const Vec value = inside ? loadPart(input, low + n, column) - offset : Vec{};
    store(strip + n * kLanes, value * float(re) + timesI(value) * float(im));
    const double next = re * turn.real() - im * turn.imag();
    im = re * turn.imag() + im * turn.real();
    re = next;
  }
}

Vec weigh(const float* strip, const float* taps, int length) {
  constexpr int kChains = 6;
  Vec sums[kChains] = {};
  int tap = 0;
  for (; tap + kChains <= length; tap += kChains) {
    for (int i = 0; i < kChains; i++) sums[i] += load(strip + (tap + i) * kLanes) * taps[tap + i];
  }
  Vec total{};
  for (; tap < length; tap++) total += load(strip + tap * kLanes) * taps[tap];
  for (const Vec& part : sums) total += part;
  return total;
}

}  // namespace

void resample(Rows input, const Resampling& how, OutRows out) {
  thread_local Floats strip;
  const auto place = [&](long n) { return how.first + n * how.step; };
  // A spare row each way allows for places that round differently where they are worked out twice.
  strip.resize((long(kTile * how.step) + how.length + 4) * kLanes);
  for (long begin = 0; begin < out.count; begin += kTile) {
    const long end = std::min(out.count, begin + kTile);
    const long base = long(std::floor(place(begin))) - 1;
    const long rows = long(std::floor(place(end - 1))) + 1 - base + how.length;
    for (int column = 0; column < input.width(); column += kLanes) {
      derotate(input, how, column, base - how.length / 2 + 1, rows, strip.data());
      const Vec gain = loadPart(how.gains, 0, column);
      for (long n = begin; n < end; n++) {
        const double at = place(n) - base;
        const long whole = long(at);
        const float* taps = how.taps + long((at - whole) * how.phases + 0.5) * how.length;
        storePart(out, n, column, gain * weigh(&strip[whole * kLanes], taps, how.length));
      }
    }
  }
}

void mix(Rows input, Rows matrix, OutRows out) {
  thread_local Floats strip;
  for (int column = 0; column < out.width(); column += kLanes) {
    copyStrip(matrix, column, strip);
    for (long n = 0; n < input.count; n++) {
      const float* row = input.row(n);
      Vec byRe{}, byIm{};
      for (int k = 0; k < input.channels; k++) {
        const Vec weights = load(&strip[k * kLanes]);
        byRe += weights * row[2 * k];
        byIm += weights * row[2 * k + 1];
      }
      storePart(out, n, column, byRe + timesI(byIm));
    }
  }
}

}  // namespace jcdd::air
