// Sorts a block's receive directions into groups of like power, each with its own prior.
// A Gaussian link states its directions and powers; otherwise they are beams, whose powers the block shows.
#pragma once

#include <numeric>

#include "mp/antenna_group.h"

namespace jcdd {

class SpatialPrior {
 public:
  SpatialPrior(const Link& link, bool learnt)
      : link_(link),
        learnt_(learnt),
        basis_(learnt ? link.rxBeams : link.prior.rxBasis),
        rotated_(link),
        powers_(link.prior.rxPowers.begin(), link.prior.rxPowers.begin() + link.rxAntennas),
        order_(link.rxAntennas) {
    // The strongest directions differ most, so their groups are the smallest.
    int size = basis_.empty() ? link.rxAntennas : std::max(1, link.rxAntennas / (learnt ? 16 : 2));
    for (int taken = 0; taken < link.rxAntennas; size = std::max(size, taken)) {
      groups.emplace_back(link, std::min(size, link.rxAntennas - taken));
      taken += groups.back().size();
    }
  }

  void assign(const Block& block) {
    if (!basis_.empty()) rotated_.assignRotated(block, basis_);
    const Block& seen = basis_.empty() ? block : rotated_;
    if (learnt_) measurePowers(seen);
    std::iota(order_.begin(), order_.end(), 0);
    std::stable_sort(order_.begin(), order_.end(), [&](int a, int b) { return powers_[a] > powers_[b]; });
    const int* directions = order_.data();
    for (AntennaGroup& group : groups) {
      float power = 0;
      for (int r = 0; r < group.size(); r++) power += powers_[directions[r]];
      group.assign(seen, directions, power / group.size());
      directions += group.size();
    }
  }

  std::vector<AntennaGroup> groups;

 private:
  // A direction's energy is the noise's, plus its channel's power times all the energy that was sent.
  void measurePowers(const Block& block) {
    const float perSlot =
        link_.precoder.empty() ? link_.txAntennas : innerProduct(link_.precoder, link_.precoder);
    const float sent = link_.txAntennas * link_.pilotSlots + perSlot * link_.dataSlots;
    const float slots = link_.pilotSlots + link_.dataSlots;
    for (int r = 0; r < link_.rxAntennas; r++) {
      float energy = correlateRows(block.data, r, block.data, r).re;
      for (int slot = 0; slot < link_.pilotSlots; slot++) {
        const Complex y = block.pilotsAdjoint.at(slot, r);
        energy += y.re * y.re + y.im * y.im;
      }
      // No power is taken to be less than the measurement can resolve. The order of `max` drops a NaN.
      const float least = 0.2f * std::sqrt(slots) * block.noiseVariance;
      powers_[r] = std::max(least, energy - slots * block.noiseVariance) / sent;
    }
  }

  const Link& link_;
  bool learnt_;
  const Matrix& basis_;  // empty for the antennas themselves
  Block rotated_;
  std::vector<float> powers_;
  std::vector<int> order_;
};

}  // namespace jcdd
