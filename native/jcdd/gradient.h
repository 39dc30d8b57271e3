// The backward pass of an unfolded network, for one block at a time.
// A complex value's gradient is ∂loss/∂re + i·∂loss/∂im, and is named by<Value>.
#pragma once

#include "jcdd/network.h"

namespace jcdd {

struct Loss {
  int firstLayer;   // the layers before it are frozen and add nothing
  float sharpness;  // ς: a layer's error is ‖tanh(ς·(b - ½)) - (2·bit - 1)‖²
  // Above 0, a layer adds ln(1 + error/knee) instead of its error, so that blocks which are nearly
  // decoded count for more than hopeless ones, and a block ends at the layer that decodes it.
  float knee;
};

class Gradient {
 public:
  explicit Gradient(Network& network);

  // `codewords` is 0/1, users side by side. Writes a gradient for each layer from loss.firstLayer on,
  // and returns the loss.
  float evaluate(const Block& block, const uint8_t* codewords, Loss loss, LayerParameters* gradients);

 private:
  using State = Network::State;

  int runForward(const Block& block, Loss loss);
  float addLoss(const State& state, Loss loss);
  void reverseLayer(const LayerParameters& layer, const State& from, const State& to, LayerParameters& by);
  void reverseGaussianEstimate(const LayerParameters& layer, const State& to, LayerParameters& by);
  void reverseIstaStep(const LayerParameters& layer, const State& from, const State& to, LayerParameters& by);
  void reverseRegression(const Matrix& symbols, const Matrix& channel);
  float reverseBits(const LayerParameters& layer, float lambda, const State& from, const State& to,
                    LayerParameters& by);
  float reverseTarget(float lambda, const Matrix& channel, const State& from, const State& to);

  Network& network_;
  const Link& link_;
  std::vector<State> tape_;  // before the first trained layer, then after each
  Floats truth_;             // 1 - 2·bit by position; 0 where there is no codeword bit
  Floats byLeans_, byPushes_, byRows_, scratch_;
  float byLambda_ = 0;
  Matrix bySymbols_, byChannel_, byCross_, byTarget_, bySent_, byEffective_, streamSquare_, antennaSquare_;
};

}  // namespace jcdd
