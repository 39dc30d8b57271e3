#include "air/kernels.h"

namespace jcdd::air {

void levels(Rows input, float* out) {
  for (int column = 0; column < input.width(); column += kLanes) {
    Vec total{}, peak{}, spread{}, atPeak{};
    // Sums are taken about the first sample, so that a large DC offset costs no precision.
    const Vec origin = loadPart(input, 0, column);
    for (long n = 0; n < input.count; n++) {
      const Vec value = loadPart(input, n, column);
      total += value - origin;
      peak = max(peak, abs(value));
    }
    peak = max(peak, swapParts(peak));
    const Vec mean = origin + total / float(input.count);
    const Vec rail = peak * 0.99995f;
    for (long n = 0; n < input.count; n++) {
      const Vec value = loadPart(input, n, column);
      spread += (value - mean) * (value - mean);
      atPeak += abs(value) > rail ? splat(1) : Vec{};
    }
    for (int lane = 0; lane < std::min(kLanes, input.width() - column); lane += 2) {
      float* fields = out + (column + lane) / 2 * kLevelFields;
      fields[0] = mean[lane];
      fields[1] = mean[lane + 1];
      fields[2] = (spread[lane] + spread[lane + 1]) / input.count;
      fields[3] = peak[lane];
      fields[4] = atPeak[lane] + atPeak[lane + 1];
    }
  }
}

long admit(const float* from, long count, bool swapIq, float* to) {
  // Above this, sums of squares would overflow.
  constexpr float kLargest = 1e15f;
  IntVec refusedByLane{};
  const auto admitted = [&](Vec value) {
    const IntVec usable = abs(value) < kLargest;
    refusedByLane += usable + 1;
    value = Vec(IntVec(value) & usable);
    return swapIq ? swapParts(value) : value;
  };
  long i = 0, refused = 0;
  for (; i + kLanes <= count; i += kLanes) {
    *reinterpret_cast<LooseVec*>(to + i) = admitted(*reinterpret_cast<const LooseVec*>(from + i));
  }
  storeLanes(to + i, int(count - i), admitted(loadLanes(from + i, count - i)));
  for (int lane = 0; lane < kLanes; lane++) refused += refusedByLane[lane];
  return refused;
}

}  // namespace jcdd::air
