// MMSE detection without priors: one filter serves every slot.
#pragma once

#include "core/block.h"
#include "core/constellation.h"

namespace jcdd {

class LinearDetector {
 public:
  explicit LinearDetector(const Link& link)
      : link_(link),
        gram_(link.streamCount(), link.streamCount()),
        work_(gram_),
        filter_(link.streamCount(), link.rxAntennas) {}

  // `effective` is (G·W)ᴴ. Writes the biased estimates [streams × dataSlots] and the sent bits' LLRs.
  void detect(const Block& block, const Matrix& effective, Matrix& symbols, float* llrs) {
    setGram(gram_, effective);
    setScaled(filter_, effective, 1);
    solveRidge(gram_, block.noiseVariance, filter_, work_);
    setProduct(symbols, filter_, block.data);
    for (int k = 0; k < link_.streamCount(); k++) {
      const Stream& stream = link_.streams[k];
      const float gain = correlateRows(filter_, k, effective, k).re;
      const float scale = 1 / std::max(1 - gain, 1e-6f);
      for (int i = 0; i < link_.planeSize; i += kLanes) {
        const AxisLlrs bits =
            demap(stream.qam16, splat(gain * scale), scale * load(symbols.row(k) + i), AxisLlrs{});
        store(llrs + stream.signs + i, bits.sign);
        if (stream.qam16) store(llrs + stream.amplitudes + i, bits.amplitude);
      }
    }
  }

 private:
  const Link& link_;
  Matrix gram_, work_, filter_;
};

}  // namespace jcdd
