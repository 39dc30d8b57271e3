// JCDDNet-G and JCDDNet-S (Sun et al.), and the ADMM algorithms that they unfold.
#pragma once

#include "core/estimators.h"
#include "core/linear_detector.h"
#include "core/receiver.h"
#include "jcdd/polytope.h"

namespace jcdd {

struct LayerParameters {
  float mu, alpha, alphaAmplitude, lambdaStep, ridge, relax, momentum, epsilon, tau;
};
constexpr int kParameterCount = sizeof(LayerParameters) / sizeof(float);

class Network final : public Receiver {
 public:
  struct Variant {
    bool sparse;    // the S variant, which works in beamspace throughout
    bool unfolded;  // otherwise λ is taken afresh each layer, and G uses the full covariance
  };

  // All that a layer computes. Decoding updates one state in place; training keeps one per layer.
  struct State {
    Floats leans;   // ½ - b
    Floats pushes;  // aᵀ(z + η)
    Floats rows;    // z and η
    bool rowsAreZero = true;
    float lambda = 0;
    Matrix symbols;  // S_D, [streams × dataSlots]
    Matrix channel;  // Gᴴ
    Regression sums;
    Matrix descent;     // of the ISTA step
    Matrix streamGram;  // (G·W)ᴴ·G·W, as detection used it
    Matrix target;      // D

    State(const Link& link, size_t rowsSize);
    const float* rowsOrNull() const { return rowsAreZero ? nullptr : rows.data(); }
  };

  Network(const Link& link, Variant variant);

  // One entry per layer; their number is the depth.
  void setLayers(std::vector<LayerParameters> layers) { layers_ = std::move(layers); }
  int depth() const { return int(layers_.size()); }

  int decode(const Block& block, const Matrix* knownChannel, const Observer& observer) override;
  const float* softBits() const override { return state_.leans.data(); }
  void copyChannel(Matrix& out) override;

 private:
  friend class Gradient;

  void start(const Block& block, State& state);
  // A layer is `updateBits`, which decides whether to stop, then `prepareNext`. `to` may be `from`.
  void updateBits(const LayerParameters& layer, const State& from, State& to);
  void prepareNext(const LayerParameters& layer, const State& from, State& to);
  bool satisfiesParity(const State& state) const;

  void regress(const Matrix& symbols, Regression& sums);
  void estimateGaussian(float ridge, State& state);
  void solveBits(const LayerParameters& layer, float lambda, const State& from, State& to);

  const Link& link_;
  Variant variant_;
  std::vector<LayerParameters> layers_;
  Polytope polytope_;
  std::unique_ptr<Estimator> pilotEstimator_;
  LmmseEstimator fullEstimator_;
  LinearDetector detector_;
  Beamspace beamspace_;
  LargestEigenvalue largestEigenvalue_;
  // In the variant's own space: antennas or beams.
  Precoder precoder_;
  Regression pilotSums_;
  Block beamBlock_;
  const Block* block_ = nullptr;
  Matrix sent_, effective_, work_;
  State state_;
};

}  // namespace jcdd
