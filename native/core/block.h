// One received block, and the sums from which a channel is estimated.
// Kernels hold the channel as H = Gᴴ, [tx × rx], so that lanes run along the receive antennas.
#pragma once

#include "core/link.h"

namespace jcdd {

struct Block {
  Matrix pilotsAdjoint;  // [pilotSlots × rx]
  Matrix dataAdjoint;    // [dataSlots × rx]
  Matrix data;           // [rx × dataSlots]
  float noiseVariance = 1;

  explicit Block(const Link& link)
      : pilotsAdjoint(link.pilotSlots, link.rxAntennas),
        dataAdjoint(link.dataSlots, link.rxAntennas),
        data(link.rxAntennas, link.dataSlots) {}

  // `samples` is complex [slots][rx].
  void assign(const float* samples, float variance) {
    for (Matrix* part : {&pilotsAdjoint, &dataAdjoint}) {
      for (int slot = 0; slot < part->rows; slot++) {
        for (int antenna = 0; antenna < part->columns; antenna++, samples += 2) {
          part->set(slot, antenna, {samples[0], -samples[1]});
        }
      }
    }
    setAdjoint(data, dataAdjoint);
    noiseVariance = variance;
  }

  // Y ← basisᴴ·Y of `source`
  void assignRotated(const Block& source, const Matrix& basis) {
    setProduct(pilotsAdjoint, source.pilotsAdjoint, basis);
    setProduct(dataAdjoint, source.dataAdjoint, basis);
    setAdjoint(data, dataAdjoint);
    noiseVariance = source.noiseVariance;
  }
};

// A precoder W. For the identity each call hands back its argument and leaves `out` alone.
class Precoder {
 public:
  explicit Precoder(const Matrix& weights) : weights_(weights), adjoint_(adjoint(weights)) {}

  const Matrix& apply(const Matrix& x, Matrix& out) const { return multiply(weights_, x, out); }
  const Matrix& applyAdjoint(const Matrix& x, Matrix& out) const { return multiply(adjoint_, x, out); }

 private:
  static const Matrix& multiply(const Matrix& factor, const Matrix& x, Matrix& out) {
    if (factor.empty()) return x;
    setProduct(out, factor, x);
    return out;
  }

  Matrix weights_, adjoint_;
};

// The normal equations gram·H = cross of Y = G·S.
struct Regression {
  Matrix gram;   // S·Sᴴ
  Matrix cross;  // S·Yᴴ

  explicit Regression(const Link& link)
      : gram(link.txAntennas, link.txAntennas), cross(link.txAntennas, link.rxAntennas) {}

  void assignPilots(const Matrix& pilots, const Block& block) {
    setGram(gram, pilots);
    setProduct(cross, pilots, block.pilotsAdjoint);
  }

  // `sent` is [tx × dataSlots].
  void assignAll(const Regression& pilots, const Matrix& sent, const Block& block) {
    setGram(gram, sent);
    addScaled(gram, pilots.gram, 1);
    setProduct(cross, sent, block.dataAdjoint);
    addScaled(cross, pilots.cross, 1);
  }
};

}  // namespace jcdd
