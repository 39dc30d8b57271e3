// Y = G·S + noise for the simulator.
#pragma once

#include "simulation/turn.h"

namespace jcdd {

// Complex Gaussian noise: xoshiro128++ in each lane, then the Box-Muller transform.
class NoiseSource {
 public:
  // `key` is four random words.
  explicit NoiseSource(const int32_t* key) {
    Words lanes{};
    for (int lane = 0; lane < kLanes; lane++) lanes[lane] = lane;
    for (int word = 0; word < 4; word++) {
      Words hash = uint32_t(key[word]) + 0x9e3779b9u * lanes;
      hash = (hash ^ hash >> 16) * 0x85ebca6bu;
      hash = (hash ^ hash >> 13) * 0xc2b2ae35u;
      state_[word] = hash ^ hash >> 16;
    }
  }

  // Writes kLanes complex samples of the given variance.
  void draw(float variance, float* out) {
    const Vec uniform = __builtin_convertvector(IntVec(next() >> 1), Vec) + 0.5f;
    const Vec radius = sqrt(variance * max(logOfRatio(splat(0x1p31f), uniform), Vec{}));
    // An angle within ±π/2 from the top bits, and the half plane from the lowest.
    const Words bits = next();
    const Vec x = __builtin_convertvector(IntVec(bits), Vec) * (1.57079633f * 0x1p-31f);
    const auto [cosine, sinc] = cosineAndSinc(x);
    storeLanes(out, 2 * kLanes, 0, {flipSigns(radius * cosine, IntVec(bits << 31)), radius * x * sinc});
  }

 private:
  using Words = uint32_t __attribute__((vector_size(4 * kLanes)));

  static Words rotate(Words value, int by) { return value << by | value >> (32 - by); }

  Words next() {
    const Words result = rotate(state_[0] + state_[3], 7) + state_[0], shifted = state_[1] << 9;
    state_[2] ^= state_[0];
    state_[3] ^= state_[1];
    state_[1] ^= state_[2];
    state_[0] ^= state_[3];
    state_[2] ^= shifted;
    state_[3] = rotate(state_[3], 11);
    return result;
  }

  Words state_[4];
};

class Propagation {
 public:
  Propagation(int rxAntennas, int txAntennas, int slots)
      : symbols_(slots, txAntennas), transposed_(txAntennas, rxAntennas), received_(slots, rxAntennas) {
    received_.values.resize(received_.values.size() + kLanes);  // noise comes two vectors at a time
  }

  // Complex symbols [slots][tx], channel [rx][tx] and samples [slots][rx].
  void run(const float* symbols, const float* channel, const int32_t* key, float noiseVariance,
           float* samples) {
    const int rx = transposed_.columns, tx = transposed_.rows, slots = symbols_.rows;
    for (int slot = 0; slot < slots; slot++) {
      for (int m = 0; m < tx; m++, symbols += 2) symbols_.set(slot, m, {symbols[0], symbols[1]});
    }
    for (int r = 0; r < rx; r++) {
      for (int m = 0; m < tx; m++, channel += 2) transposed_.set(m, r, {channel[0], channel[1]});
    }
    NoiseSource noise(key);
    for (int i = 0; i < slots * received_.stride; i += 2 * kLanes)
      noise.draw(noiseVariance, &received_.values[i]);
    addProduct(received_, symbols_, transposed_);
    for (int slot = 0; slot < slots; slot++) samples = std::copy_n(received_.row(slot), 2 * rx, samples);
  }

 private:
  Matrix symbols_, transposed_, received_;
};

}  // namespace jcdd
