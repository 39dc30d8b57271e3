// What the soft-in, soft-out detectors share. They work on kLanes slots at a time, one to a lane.
#pragma once

#include "core/block.h"
#include "core/constellation.h"
#include "core/lane_matrix.h"

namespace jcdd {

// What the decoder said in the round before; in the first round, nothing.
struct Feedback {
  bool firstRound = true;
  Floats priors;     // extrinsic LLRs, by position
  Matrix means;      // [streams × dataSlots], from the a-posteriori LLRs
  Matrix variances;  // of re and of im, in their places

  explicit Feedback(const Link& link)
      : priors(link.softSize()), means(link.streamCount(), link.dataSlots), variances(means) {}
};

class Detector {
 public:
  virtual ~Detector() = default;
  // `effective` is (G·W)ᴴ. Writes the sent bits' extrinsic LLRs.
  virtual void detect(const Block& block, const Matrix& effective, const Feedback& feedback, float* llrs) = 0;
};

struct SymbolLlrs {
  AxisLlrs re, im;
};

inline SymbolLlrs loadLlrs(const Link& link, int k, int firstSlot, const float* llrs) {
  const Stream& stream = link.streams[k];
  const LaneComplex signs = loadLanes(llrs + stream.signs, link.planeSize, firstSlot);
  const LaneComplex amplitudes =
      stream.qam16 ? loadLanes(llrs + stream.amplitudes, link.planeSize, firstSlot) : LaneComplex{};
  return {{signs.re, amplitudes.re}, {signs.im, amplitudes.im}};
}

inline void storeLlrs(const Link& link, int k, int firstSlot, float* llrs, SymbolLlrs bits) {
  const Stream& stream = link.streams[k];
  storeLanes(llrs + stream.signs, link.planeSize, firstSlot, {bits.re.sign, bits.im.sign});
  if (stream.qam16) {
    storeLanes(llrs + stream.amplitudes, link.planeSize, firstSlot, {bits.re.amplitude, bits.im.amplitude});
  }
}

inline SymbolLlrs demap(bool qam16, Vec precision, LaneComplex drive, SymbolLlrs prior) {
  return {demap(qam16, precision, drive.re, prior.re), demap(qam16, precision, drive.im, prior.im)};
}

}  // namespace jcdd
