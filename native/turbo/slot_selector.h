// Picks the data slots that, each added to the pilots alone, most lower the channel estimate's MSE.
#pragma once

#include <numeric>

#include "turbo/detector.h"

namespace jcdd {

class SlotSelector {
 public:
  explicit SlotSelector(const Link& link)
      : link_(link),
        information_(link.txAntennas, link.txAntennas),
        work_(information_),
        spread_(link.txAntennas, link.dataSlots),
        streamPowers_(link.streamCount(), 1.f),
        gains_(link.dataSlots),
        order_(link.dataSlots) {
    const bool qam16 = std::any_of(link.streams.begin(), link.streams.end(), [](auto& s) { return s.qam16; });
    kept_ = int(std::lround(link.dataSlots * (qam16 ? 2. / 3 : 3. / 4)));
    meanPower_ = std::accumulate(&link.prior.rxPowers[0], &link.prior.rxPowers[0] + link.rxAntennas, 0.f) /
                 link.rxAntennas;
    const Matrix columns = adjoint(link.precoder);
    for (int k = 0; k < columns.rows; k++) streamPowers_[k] = correlateRows(columns, k, columns, k).re;
  }

  // Sets the other slots of `sent`, [tx × dataSlots], to zero.
  void select(const Regression& pilots, const Feedback& feedback, float noiseVariance, Matrix& sent) {
    // spread = P·s/σ², with P the error covariance of one antenna's channel after the pilots.
    setScaled(information_, pilots.gram, 1);
    addScaled(information_, link_.prior.txPrecision, noiseVariance / meanPower_);
    setScaled(spread_, sent, 1);
    solveRidge(information_, 0, spread_, work_);
    for (int slot = 0; slot < link_.dataSlots; slot++) {
      // The fall in trace P is ‖P·s‖² / (noise + sᴴ·P·s); doubt about the symbols adds to the noise.
      float fall = 0, noise = 1;
      for (int m = 0; m < link_.txAntennas; m++) {
        const Complex p = spread_.at(m, slot), s = sent.at(m, slot);
        fall += p.re * p.re + p.im * p.im;
        noise += p.re * s.re + p.im * s.im;
      }
      for (int k = 0; k < link_.streamCount(); k++) {
        const Complex axes = feedback.variances.at(k, slot);
        noise += meanPower_ * streamPowers_[k] * (axes.re + axes.im) / noiseVariance;
      }
      gains_[slot] = std::isfinite(fall / noise) ? fall / noise : 0;
    }
    std::iota(order_.begin(), order_.end(), 0);
    std::stable_sort(order_.begin(), order_.end(), [&](int a, int b) { return gains_[a] > gains_[b]; });
    for (int rank = kept_; rank < link_.dataSlots; rank++) {
      for (int m = 0; m < link_.txAntennas; m++) sent.set(m, order_[rank], {0, 0});
    }
  }

 private:
  const Link& link_;
  Matrix information_, work_, spread_;
  std::vector<float> streamPowers_, gains_;
  std::vector<int> order_;
  int kept_;
  float meanPower_;
};

}  // namespace jcdd
