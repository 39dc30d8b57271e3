// Channel estimators. Each turns a Regression into H = Gᴴ.
#pragma once

#include <memory>

#include "core/block.h"
#include "core/lane_matrix.h"

namespace jcdd {

class Estimator {
 public:
  virtual ~Estimator() = default;
  virtual void fromPilots(const Regression& sums, float noiseVariance, Matrix& channel) = 0;
  // `channel` holds the last estimate.
  virtual void refine(const Regression& sums, float noiseVariance, Matrix& channel) = 0;
};

// LMMSE under the link's covariance. In Rr's eigenbasis the antennas are independent: one per lane.
class LmmseEstimator final : public Estimator {
 public:
  explicit LmmseEstimator(const Link& link)
      : prior_(link.prior),
        basisAdjoint_(adjoint(prior_.rxBasis)),
        rotated_(link.txAntennas, link.rxAntennas),
        system_(link.txAntennas) {}

  void fromPilots(const Regression& sums, float noiseVariance, Matrix& channel) override {
    if (basisAdjoint_.empty()) return solve(sums.gram, sums.cross, noiseVariance, channel);
    setProduct(rotated_, sums.cross, prior_.rxBasis);
    solve(sums.gram, rotated_, noiseVariance, rotated_);
    setProduct(channel, rotated_, basisAdjoint_);
  }

  void refine(const Regression& sums, float noiseVariance, Matrix& channel) override {
    fromPilots(sums, noiseVariance, channel);
  }

 private:
  void solve(const Matrix& gram, const Matrix& cross, float noiseVariance, Matrix& out) {
    LaneComplex known[kMaxTxAntennas];
    for (int first = 0; first < cross.columns; first += kLanes) {
      const Vec ridge = noiseVariance / load(&prior_.rxPowers[first]);
      for (int i = 0; i < gram.rows; i++) {
        known[i] = loadLanes(cross, i, first);
        for (int j = 0; j < gram.rows; j++) {
          system_.at(i, j) = splat(gram.at(i, j)) + ridge * splat(prior_.txPrecision.at(i, j));
        }
      }
      system_.invert(splat(1e-6f));
      for (int i = 0; i < gram.rows; i++)
        storeLanes(out.row(i), out.stride, first, system_.rowTimes(i, known));
    }
  }

  const ChannelPrior& prior_;
  Matrix basisAdjoint_, rotated_;
  LaneMatrix system_;
};

// Moves between antennas and beams: Hs = Ftᴴ·H·Fr.
class Beamspace {
 public:
  explicit Beamspace(const Link& link)
      : link_(link),
        rxAdjoint_(adjoint(link.rxBeams)),
        txAdjoint_(adjoint(link.txBeams)),
        half_(link.txAntennas, link.rxAntennas),
        halfGram_(link.txAntennas, link.txAntennas) {}

  void enter(const Matrix& channel, Matrix& out) {
    setProduct(half_, txAdjoint_, channel);
    setProduct(out, half_, link_.rxBeams);
  }
  void leave(const Matrix& channel, Matrix& out) {
    setProduct(half_, link_.txBeams, channel);
    setProduct(out, half_, rxAdjoint_);
  }
  void enter(const Regression& sums, Regression& out) {
    enter(sums.cross, out.cross);
    setProduct(halfGram_, txAdjoint_, sums.gram);
    setProduct(out.gram, halfGram_, link_.txBeams);
  }

 private:
  const Link& link_;
  Matrix rxAdjoint_, txAdjoint_, half_, halfGram_;
};

// Takes `threshold` off the magnitude of each complex value, down to zero.
inline Vec shrink(Vec value, float threshold) {
  return value * max(1 - threshold / sqrt(squaredMagnitude(value) + 1e-30f), Vec{});
}

// One ISTA step: descent = cross - gram·from, and to = shrink(from + step·descent). `to` may be `from`.
inline void istaStep(const Regression& sums, const Matrix& from, float step, float threshold, Matrix& descent,
                     Matrix& to) {
  setScaled(descent, sums.cross, 1);
  addProduct(descent, sums.gram, from, -1);
  for (size_t i = 0; i < from.values.size(); i += kLanes) {
    store(&to.values[i], shrink(load(&from.values[i]) + step * load(&descent.values[i]), threshold));
  }
}

// The lasso in beamspace, for clustered channels.
class IstaEstimator final : public Estimator {
 public:
  explicit IstaEstimator(const Link& link)
      : beamspace_(link),
        sums_(link),
        beams_(link.txAntennas, link.rxAntennas),
        descent_(beams_),
        largestEigenvalue_(link.txAntennas) {}

  // Pilots are orthogonal, so steps from zero move each beam on its own, and add up to a geometric series.
  void fromPilots(const Regression& sums, float noiseVariance, Matrix& channel) override {
    const float energy = sums.gram.at(0, 0).re;
    // A step of 0.01 would stop short with fewer than 4 pilot slots, and diverge beyond 200.
    const float pace = std::clamp(0.01f * energy, 0.04f, 1.f);
    const float gain = (1 - std::pow(1 - pace, float(kSteps))) / energy;
    beamspace_.enter(sums.cross, beams_);
    for (size_t i = 0; i < beams_.values.size(); i += kLanes)
      store(&beams_.values[i], gain * shrink(load(&beams_.values[i]), noiseVariance * kEpsilon));
    beamspace_.leave(beams_, channel);
  }

  void refine(const Regression& sums, float noiseVariance, Matrix& channel) override {
    const float step = 0.5f / largestEigenvalue_(sums.gram);
    beamspace_.enter(channel, beams_);
    beamspace_.enter(sums, sums_);
    for (int i = 0; i < kSteps; i++)
      istaStep(sums_, beams_, step, noiseVariance * kEpsilon * step, descent_, beams_);
    beamspace_.leave(beams_, channel);
  }

 private:
  static constexpr int kSteps = 100;
  static constexpr float kEpsilon = 5;

  Beamspace beamspace_;
  Regression sums_;
  Matrix beams_, descent_;
  LargestEigenvalue largestEigenvalue_;
};

inline std::unique_ptr<Estimator> makeEstimator(const Link& link) {
  if (link.prior.sparse) return std::make_unique<IstaEstimator>(link);
  return std::make_unique<LmmseEstimator>(link);
}

}  // namespace jcdd
