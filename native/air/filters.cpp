#include <complex>

#include "air/kernels.h"

namespace jcdd::air {
namespace {

constexpr double kTwoPi = 6.283185307179586;
// Input rows worked on at a time, so that they stay in the first-level cache.
constexpr long kTileRows = 320;

// The turn of each of `count` rows from `low`, as cosine and sine. Four run side by side, to hide their
// latency.
void tabulateTurns(const Resampling& how, long low, long count, std::vector<float>& turns) {
  constexpr int kChains = 4;
  const std::complex<double> one = std::polar(1.0, -kTwoPi * how.frequency);
  const std::complex<double> stride = std::polar(1.0, -kTwoPi * how.frequency * kChains);
  std::complex<double> turn = std::polar(1.0, -kTwoPi * how.frequency * (low - how.first));
  double re[kChains], im[kChains];
  for (int i = 0; i < kChains; i++, turn *= one) {
    re[i] = turn.real();
    im[i] = turn.imag();
  }
  turns.resize(2 * (count + kChains));
  for (long n = 0; n < count; n += kChains) {
    for (int i = 0; i < kChains; i++) {
      turns[2 * (n + i)] = float(re[i]);
      turns[2 * (n + i) + 1] = float(im[i]);
      const double next = re[i] * stride.real() - im[i] * stride.imag();
      im[i] = re[i] * stride.imag() + im[i] * stride.real();
      re[i] = next;
    }
  }
}

// Rows `low` to `low + count` of the input, which serve outputs `begin` to `end`.
struct Tile {
  long begin, end, low, count;
  const float* turns;
};

// Width vectors of each of the tile's rows, less their offset and turned back; zeros outside the input.
template <int Width>
void derotate(Rows input, const Resampling& how, Tile tile, int column, float* strip) {
  Vec offsets[Width];
  for (int v = 0; v < Width; v++) offsets[v] = loadPart(how.offsets, 0, column + v * kLanes);
  const long from = std::clamp(-tile.low, 0L, tile.count);
  const long to = std::clamp(input.count - tile.low, from, tile.count);
  std::fill(strip, strip + from * Width * kLanes, 0.f);
  std::fill(strip + to * Width * kLanes, strip + tile.count * Width * kLanes, 0.f);
  for (long n = from; n < to; n++) {
    const Vec cosine = splat(tile.turns[2 * n]), sine = timesI(splat(tile.turns[2 * n + 1]));
    for (int v = 0; v < Width; v++) {
      const Vec value = loadPart(input, tile.low + n, column + v * kLanes) - offsets[v];
      store(strip + (n * Width + v) * kLanes, value * cosine + swapParts(value) * sine);
    }
  }
}

// Loads are the limit, so where a row is wide enough each tap is loaded once for two vectors.
template <int Width>
void filterTile(Rows input, const Resampling& how, Tile tile, int column, float* strip, OutRows out) {
  constexpr int kChains = Width == 1 ? 6 : 4;
  derotate<Width>(input, how, tile, column, strip);
  Vec gains[Width];
  for (int v = 0; v < Width; v++) gains[v] = loadPart(how.gains, 0, column + v * kLanes);
  const int length = how.length;
  for (long n = tile.begin; n < tile.end; n++) {
    const double at = how.first + n * how.step - (tile.low + length / 2 - 1);
    const long whole = long(at);
    const float* taps = how.taps + long((at - whole) * how.phases + 0.5) * length;
    const float* rows = strip + whole * Width * kLanes;
    Vec sums[kChains][Width] = {};
    const auto add = [&](int chain, int tap) {
      for (int v = 0; v < Width; v++) sums[chain][v] += load(rows + (tap * Width + v) * kLanes) * taps[tap];
    };
    int tap = 0;
    for (; tap + kChains <= length; tap += kChains) {
      for (int chain = 0; chain < kChains; chain++) add(chain, tap + chain);
    }
    for (; tap < length; tap++) add(0, tap);
    for (int v = 0; v < Width; v++) {
      for (int chain = 1; chain < kChains; chain++) sums[0][v] += sums[chain][v];
      storePart(out, n, column + v * kLanes, gains[v] * sums[0][v]);
    }
  }
}

}  // namespace

void resample(Rows input, const Resampling& how, OutRows out) {
  thread_local Floats strip;
  thread_local std::vector<float> turns;
  const auto rowOf = [&](long n) { return long(std::floor(how.first + n * how.step)); };
  const long outputs = std::max(1L, long(kTileRows / how.step));
  for (long begin = 0; begin < out.count; begin += outputs) {
    const long end = std::min(out.count, begin + outputs);
    // A spare row each way allows for places that round differently where they are worked out twice.
    const long low = rowOf(begin) - how.length / 2;
    const long count = rowOf(end - 1) - rowOf(begin) + 2 + how.length;
    if (long(strip.size()) < count * 2 * kLanes) strip.resize(count * 2 * kLanes);
    tabulateTurns(how, low, count, turns);
    const Tile tile{begin, end, low, count, turns.data()};
    int column = 0;
    for (; column + kLanes < input.width(); column += 2 * kLanes) {
      filterTile<2>(input, how, tile, column, strip.data(), out);
    }
    if (column < input.width()) filterTile<1>(input, how, tile, column, strip.data(), out);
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
