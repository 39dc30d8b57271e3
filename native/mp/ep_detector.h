// Expectation propagation over a slot's real axes, one step a round. Each axis has a Gaussian site,
// exp(drive·x - precision·x²/2), which stands in for its constellation and its decoder's prior.
#pragma once

#include "mp/slot_model.h"
#include "turbo/detector.h"

namespace jcdd {

class EpDetector {
 public:
  explicit EpDetector(const Link& link)
      : link_(link),
        axes_(2 * link.streamCount()),
        sites_(SlotArray::vectorsOf(link) * axes_),
        cavities_(sites_),
        system_(axes_ * axes_) {}

  void reset() { std::fill(sites_.begin(), sites_.end(), Gaussian{splat(2), Vec{}}); }

  // Writes the sent bits' extrinsic LLRs. `priors` are the decoder's.
  void detect(const Likelihoods& likelihoods, const float* priors, float* llrs) {
    for (int vector = 0; vector < SlotArray::vectorsOf(link_); vector++) {
      withStreamCount(link_.streamCount(), [&](auto streams) { findCavities(streams, vector, likelihoods); });
      for (int k = 0; k < link_.streamCount(); k++) {
        const bool qam16 = link_.streams[k].qam16;
        const Gaussian* cavity = &cavities_[vector * axes_ + 2 * k];
        const SymbolLlrs prior = qam16 ? loadLlrs(link_, k, vector * kLanes, priors) : SymbolLlrs{};
        storeLlrs(link_, k, vector * kLanes, llrs,
                  {bitsOf(qam16, cavity[0], prior.re), bitsOf(qam16, cavity[1], prior.im)});
      }
    }
  }

  // Joins the last detection with the decoder's new priors: the symbols' posteriors, and the next sites.
  void update(const float* priors, Beliefs& beliefs) {
    for (int vector = 0; vector < SlotArray::vectorsOf(link_); vector++) {
      const Vec inBlock = SlotArray::inBlock(link_, vector);
      for (int k = 0; k < link_.streamCount(); k++) {
        const SymbolLlrs prior = loadLlrs(link_, k, vector * kLanes, priors);
        const int at = vector * axes_ + 2 * k;
        const AxisMoments re = updateAxis(link_.streams[k].qam16, prior.re, cavities_[at], sites_[at]);
        const AxisMoments im =
            updateAxis(link_.streams[k].qam16, prior.im, cavities_[at + 1], sites_[at + 1]);
        beliefs.means.at(vector)[k] = {inBlock * re.mean, inBlock * im.mean};
        beliefs.variances.at(vector)[k] = {re.variance, im.variance};
      }
    }
  }

 private:
  static constexpr float kDamping = 0.2f;

  struct Gaussian {
    Vec precision, drive;
  };

  static void costsOf(Gaussian cavity, AxisLlrs prior, Vec* costs) {
    levelCosts(true, 0.5f * cavity.precision, 0.5f * cavity.drive, prior, costs);
  }

  static AxisLlrs bitsOf(bool qam16, Gaussian cavity, AxisLlrs prior) {
    if (!qam16) return {2 * kQpskLevel * cavity.drive, Vec{}};
    Vec costs[4];
    costsOf(cavity, prior, costs);
    // ln of (e^-a + e^-b)/(e^-c + e^-d)
    const auto ratio = [](Vec a, Vec b, Vec c, Vec d) {
      return min(c, d) - min(a, b) +
             logOfRatio(1 + expOfNegative(-abs(a - b)), 1 + expOfNegative(-abs(c - d)));
    };
    return {ratio(costs[0], costs[2], costs[1], costs[3]) - prior.sign,
            ratio(costs[0], costs[1], costs[2], costs[3]) - prior.amplitude};
  }

  static AxisMoments updateAxis(bool qam16, AxisLlrs prior, Gaussian cavity, Gaussian& site) {
    AxisMoments moments;
    if (qam16) {
      Vec costs[4];
      costsOf(cavity, prior, costs);
      moments = momentsOfCosts(true, costs);
    } else {
      moments = momentsOfBits(false, {2 * kQpskLevel * cavity.drive + prior.sign, Vec{}});
    }
    // The site that gives these moments. Its precision stays positive, and within what float32 can take out
    // again.
    const Vec wanted = 1 / (moments.variance + 1e-12f) - cavity.precision;
    const Vec precision = min(max(wanted, splat(0.03f)), 100 * (cavity.precision + 2));
    const Vec mean = (moments.mean * (precision + cavity.precision) - cavity.drive) / precision;
    // Damping acts on the site's mean and variance.
    const Vec lastVariance = 1 / site.precision;
    site.precision = 1 / (kDamping * lastVariance + (1 - kDamping) / precision);
    site.drive = (kDamping * site.drive * lastVariance + (1 - kDamping) * mean) * site.precision;
    return moments;
  }

  // The Gaussian posterior of all axes, and from it what the others say of each.
  template <class Count>
  void findCavities(Count streams, int vector, const Likelihoods& likelihoods) {
    const int axes = 2 * streams;
    const LaneComplex *precision = likelihoods.precision.at(vector), *drive = likelihoods.drive.at(vector);
    const Gaussian* sites = &sites_[vector * axes];
    Vec* __restrict system = system_.data();
    const auto at = [&](int i, int j) -> Vec& { return system[i * axes + j]; };
    Vec solution[2 * kMaxTxAntennas], pivots[2 * kMaxTxAntennas];
    for (int i = 0; i < streams; i++) {
      for (int j = 0; j <= i; j++) {
        const LaneComplex entry = splat(2) * precision[i * streams + j];
        at(2 * i, 2 * j) = at(2 * i + 1, 2 * j + 1) = entry.re;
        at(2 * i + 1, 2 * j) = entry.im;
        at(2 * i, 2 * j + 1) = -entry.im;
      }
      solution[2 * i] = 2 * drive[i].re + sites[2 * i].drive;
      solution[2 * i + 1] = 2 * drive[i].im + sites[2 * i + 1].drive;
    }
    // system = L·D·Lᵀ, with L below the diagonal and 1/D in `pivots`; then L is replaced by its inverse.
#pragma GCC unroll 8
    for (int i = 0; i < axes; i++) {
      Vec scaled[2 * kMaxTxAntennas], diagonal = at(i, i);
#pragma GCC unroll 8
      for (int j = 0; j < i; j++) {
        scaled[j] = at(i, j);
#pragma GCC unroll 8
        for (int k = 0; k < j; k++) scaled[j] -= scaled[k] * at(j, k);
        at(i, j) = scaled[j] * pivots[j];
        diagonal -= scaled[j] * at(i, j);
      }
      pivots[i] = 1 / (max(diagonal, Vec{}) + sites[i].precision);
    }
    Vec forward[2 * kMaxTxAntennas];
#pragma GCC unroll 8
    for (int i = 0; i < axes; i++) {
      forward[i] = solution[i];
#pragma GCC unroll 8
      for (int j = 0; j < i; j++) {
        Vec entry = -at(i, j);
#pragma GCC unroll 8
        for (int k = j + 1; k < i; k++) entry -= at(i, k) * at(k, j);
        at(i, j) = entry;
        forward[i] += entry * solution[j];
      }
    }
#pragma GCC unroll 8
    for (int j = 0; j < axes; j++) {
      Vec variance = pivots[j], mean = pivots[j] * forward[j];
#pragma GCC unroll 8
      for (int i = j + 1; i < axes; i++) {
        const Vec weighted = at(i, j) * pivots[i];
        variance += weighted * at(i, j);
        mean += weighted * forward[i];
      }
      const Vec total = 1 / variance;
      cavities_[vector * axes + j] = {max(total - sites[j].precision, Vec{}), mean * total - sites[j].drive};
    }
  }

  const Link& link_;
  int axes_;
  Aligned<Gaussian> sites_, cavities_;
  Aligned<Vec> system_;
};

}  // namespace jcdd
