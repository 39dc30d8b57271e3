// The channel of some receive directions that share one prior, learnt from pilots and soft symbols.
// It is held per stream, as E = (G·W)ᴴ.
#pragma once

#include "core/block.h"
#include "mp/slot_model.h"

namespace jcdd {

class AntennaGroup {
 public:
  AntennaGroup(const Link& link, int size);

  int size() const { return data_.rows; }

  // Takes these rows of the block. Their channel's entries have mean power `power`.
  void assign(const Block& block, const int* directions, float power);

  // Draws the pilots' noise afresh, for `learn` to add. `normal` gives standard normal numbers.
  template <class Normal>
  void perturb(Normal& normal) {
    const float deviation = std::sqrt(noiseVariance_ / 2);
    for (int slot = 0; slot < pilotNoise_.rows; slot++) {
      for (int i = 0; i < 2 * size(); i++) pilotNoise_.row(slot)[i] = deviation * normal();
    }
    setProduct(perturbation_, pilotMap_, pilotNoise_);
  }

  void learn(const Beliefs& beliefs, float perturbation);

  // Adds each slot's likelihood, under the channel that all the other slots give.
  void addLikelihoods(const Beliefs& beliefs, Likelihoods& out) const;

  // ‖Y_D - G·W·means‖²/σ² after `learn`, what noise alone would make it, and by how much it is below
  // ‖Y_D‖²/σ².
  struct Misfit {
    float value, expected, explained;
  };
  Misfit misfit() const;

 private:
  template <class Count>
  void addSlots(Count streams, int vector, const Beliefs& beliefs, Likelihoods& out) const;

  const Link& link_;
  float noiseVariance_ = 1;
  Matrix pilotsAdjoint_, dataAdjoint_, data_;
  Aligned<Vec> energies_, weights_;  // per slot: ‖y‖², and its weight in the regression
  Floats streamPowers_;
  // The prior and the pilots, as the start of the normal equations gram·E = cross.
  Matrix baseGram_, baseCross_, pilotMap_, pilotNoise_, perturbation_;
  Matrix means_, weighted_, gram_, cross_, work_, inverse_, channel_, channelGram_, matched_;
};

}  // namespace jcdd
