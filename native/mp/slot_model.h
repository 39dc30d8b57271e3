// What passes between jcdd-mp's channel learner and its detector. Both work on kLanes slots at a time.
#pragma once

#include "core/lane_matrix.h"
#include "core/link.h"

namespace jcdd {

inline LaneComplex conjugated(LaneComplex a) { return {a.re, -a.im}; }
// Re(conj(a)·b)
inline Vec dot(LaneComplex a, LaneComplex b) { return a.re * b.re + a.im * b.im; }

// Values per stream, or per pair of streams, for each vector of slots.
class SlotArray {
 public:
  SlotArray(const Link& link, int perSlot) : perSlot_(perSlot), values_(vectorsOf(link) * perSlot) {}

  static int vectorsOf(const Link& link) { return padToLanes(link.dataSlots) / kLanes; }
  // 1 in the lanes that hold a slot, and 0 in those beyond the last.
  static Vec inBlock(const Link& link, int vector) {
    Vec mask;
    for (int lane = 0; lane < kLanes; lane++) mask[lane] = vector * kLanes + lane < link.dataSlots;
    return mask;
  }

  LaneComplex* at(int vector) { return &values_[vector * perSlot_]; }
  const LaneComplex* at(int vector) const { return &values_[vector * perSlot_]; }
  void fill(LaneComplex value) { std::fill(values_.begin(), values_.end(), value); }

 private:
  int perSlot_;
  Aligned<LaneComplex> values_;
};

// The symbols' posterior means, zero beyond the last slot, and the variances of their re and im.
struct Beliefs {
  SlotArray means, variances;
  explicit Beliefs(const Link& link) : means(link, link.streamCount()), variances(means) {}
};

// A slot's symbols x have the likelihood exp(2·Re xᴴ·drive - xᴴ·precision·x). Only the precision's lower
// triangle is kept, at [row·streams + column].
struct Likelihoods {
  SlotArray precision, drive;
  explicit Likelihoods(const Link& link)
      : precision(link, link.streamCount() * link.streamCount()), drive(link, link.streamCount()) {}
};

// Calls body(n), with n a compile-time constant for the usual stream counts so that small loops unroll.
template <class Body>
void withStreamCount(int streams, Body body) {
  if (streams == 4) return body(std::integral_constant<int, 4>());
  if (streams == 2) return body(std::integral_constant<int, 2>());
  body(streams);
}

}  // namespace jcdd
