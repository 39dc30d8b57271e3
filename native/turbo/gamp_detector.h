// Sum-product generalised approximate message passing (Rangan), without damping.
#pragma once

#include "turbo/detector.h"

namespace jcdd {

class GampDetector final : public Detector {
 public:
  explicit GampDetector(const Link& link)
      : link_(link), received_(link.rxAntennas), residuals_(link.rxAntennas) {}

  void detect(const Block& block, const Matrix& effective, const Feedback& feedback, float* llrs) override {
    for (int first = 0; first < link_.dataSlots; first += kLanes) {
      for (int r = 0; r < link_.rxAntennas; r++) {
        received_[r] = loadLanes(block.data, r, first);
        residuals_[r] = LaneComplex{};
      }
      for (int k = 0; k < link_.streamCount(); k++) {
        symbols_[k] = {loadLlrs(link_, k, first, feedback.priors.data()), LaneComplex{}, Vec{}, LaneComplex{},
                       Vec{}};
      }
      for (int iteration = 0; iteration < kIterations; iteration++) {
        for (int k = 0; k < link_.streamCount(); k++) denoise(link_.streams[k].qam16, symbols_[k]);
        observe(effective, block.noiseVariance);
      }
      for (int k = 0; k < link_.streamCount(); k++) {
        const Symbol& symbol = symbols_[k];
        const SymbolLlrs bits = demap(link_.streams[k].qam16, symbol.precision, symbol.drive, symbol.prior);
        storeLlrs(link_, k, first, llrs, {capped(bits.re), capped(bits.im)});
      }
    }
  }

 private:
  static constexpr int kIterations = 10;
  // Where GAMP goes astray it is sure of wrong bits, the more so the lower the noise. With this cap
  // the checks can outvote such a slot.
  static constexpr float kMaxLlr = 38;

  static AxisLlrs capped(AxisLlrs bits) {
    return {clamp(bits.sign, kMaxLlr), clamp(bits.amplitude, kMaxLlr)};
  }

  struct Symbol {
    SymbolLlrs prior;
    LaneComplex mean;
    Vec variance;
    LaneComplex drive;  // what the antennas say, as in levelCosts
    Vec precision;
  };

  static void denoise(bool qam16, Symbol& symbol) {
    Vec costs[4] = {};
    levelCosts(qam16, symbol.precision, symbol.drive.re, symbol.prior.re, costs);
    const AxisMoments re = momentsOfCosts(qam16, costs);
    levelCosts(qam16, symbol.precision, symbol.drive.im, symbol.prior.im, costs);
    const AxisMoments im = momentsOfCosts(qam16, costs);
    symbol = {symbol.prior, {re.mean, im.mean}, re.variance + im.variance, LaneComplex{}, Vec{}};
  }

  void observe(const Matrix& effective, float noiseVariance) {
    const int streams = link_.streamCount();
    for (int r = 0; r < link_.rxAntennas; r++) {
      LaneComplex predicted{};
      Vec spread{};
      for (int k = 0; k < streams; k++) {
        const Complex h = effective.at(k, r);
        predicted = predicted + splat(Complex{h.re, -h.im}) * symbols_[k].mean;
        spread += (h.re * h.re + h.im * h.im) * symbols_[k].variance;
      }
      const Vec weight = 1 / (spread + noiseVariance);
      const LaneComplex residual = weight * (received_[r] - predicted + spread * residuals_[r]);
      residuals_[r] = residual;
      for (int k = 0; k < streams; k++) {
        const Complex h = effective.at(k, r);
        symbols_[k].drive = symbols_[k].drive + splat(h) * residual;
        symbols_[k].precision += (h.re * h.re + h.im * h.im) * weight;
      }
    }
    for (int k = 0; k < streams; k++)
      symbols_[k].drive = symbols_[k].drive + symbols_[k].precision * symbols_[k].mean;
  }

  const Link& link_;
  Aligned<LaneComplex> received_, residuals_;
  Symbol symbols_[kMaxTxAntennas];
};

}  // namespace jcdd
