// MMSE with parallel cancellation of the soft symbols. With Q = GᴴG and V the symbols' variances,
// one inverse of Q·V + σ²I per slot serves all streams.
#pragma once

#include "core/linear_detector.h"
#include "turbo/detector.h"

namespace jcdd {

class MmseDetector final : public Detector {
 public:
  explicit MmseDetector(const Link& link)
      : link_(link),
        linear_(link),
        gram_(link.streamCount(), link.streamCount()),
        residual_(link.streamCount(), link.dataSlots),
        system_(link.streamCount()) {}

  void detect(const Block& block, const Matrix& effective, const Feedback& feedback, float* llrs) override {
    if (feedback.firstRound) return linear_.detect(block, effective, residual_, llrs);
    setGram(gram_, effective);
    setProduct(residual_, effective, block.data);
    addProduct(residual_, gram_, feedback.means, -1);
    for (int first = 0; first < link_.dataSlots; first += kLanes)
      detectSlots(first, block.noiseVariance, feedback, llrs);
  }

 private:
  void detectSlots(int first, float noiseVariance, const Feedback& feedback, float* llrs) {
    const int streams = link_.streamCount();
    LaneComplex residual[kMaxTxAntennas];
    for (int j = 0; j < streams; j++) {
      residual[j] = loadLanes(residual_, j, first);
      const LaneComplex axes = loadLanes(feedback.variances, j, first);
      for (int i = 0; i < streams; i++) system_.at(i, j) = (axes.re + axes.im) * splat(gram_.at(i, j));
      system_.at(j, j).re += noiseVariance;
    }
    system_.invert(splat(noiseVariance));
    for (int k = 0; k < streams; k++) {
      Vec gain{};
      for (int j = 0; j < streams; j++) gain += (system_.at(k, j) * splat(gram_.at(j, k))).re;
      // σ²·inverse_kk equals 1 - gain·variance_k, without the cancellation.
      const Vec scale = 1 / max(noiseVariance * system_.at(k, k).re, splat(1e-7f));
      const LaneComplex drive =
          scale * (gain * loadLanes(feedback.means, k, first) + system_.rowTimes(k, residual));
      const SymbolLlrs prior = loadLlrs(link_, k, first, feedback.priors.data());
      storeLlrs(link_, k, first, llrs, demap(link_.streams[k].qam16, scale * gain, drive, prior));
    }
  }

  const Link& link_;
  LinearDetector linear_;
  Matrix gram_, residual_;
  LaneMatrix system_;
};

}  // namespace jcdd
