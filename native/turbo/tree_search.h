// Exact max-log MAP detection: a full tree search over the real axes, with cost xᴴQx - 2·Re xᴴz plus the
// priors. The last stream's two axes do not interact, so it takes two short loops instead of a level of the
// tree.
#pragma once

#include <limits>

#include "turbo/detector.h"

namespace jcdd {

constexpr int kMaxMapBitsPerSlot = 24;

inline int bitsPerSlot(const Link& link) {
  int bits = 0;
  for (const Stream& stream : link.streams) bits += stream.qam16 ? 4 : 2;
  return bits;
}

// `Coupling` is float where all slots share Q, and Vec where each has its own.
template <class Coupling>
class TreeSearch {
 public:
  explicit TreeSearch(const Link& link) : link_(link), axes_(2 * link.streamCount()) {}

  // Entry (i, j) of Q, for j ≤ i.
  void setCoupling(int i, int j, Coupling re, Coupling im) {
    coupling_[2 * j][2 * i] = coupling_[2 * j + 1][2 * i + 1] = re;
    coupling_[2 * j][2 * i + 1] = im;
    coupling_[2 * j + 1][2 * i] = -im;
  }

  // Entry k of z.
  void setDrive(int k, LaneComplex drive) {
    drives_[0][2 * k] = drive.re;
    drives_[0][2 * k + 1] = drive.im;
  }

  // Writes the extrinsic LLRs of the slots from `first`.
  void detect(int first, const float* priorLlrs, float* llrs) {
    AxisLlrs priors[kMaxAxes];
    for (int k = 0; k < link_.streamCount(); k++) {
      const SymbolLlrs prior = loadLlrs(link_, k, first, priorLlrs);
      priors[2 * k] = prior.re;
      priors[2 * k + 1] = prior.im;
    }
    for (int axis = 0; axis < axes_; axis++) {
      levelCosts(isQam16(axis), coupling_[axis][axis] - Vec{}, Vec{}, priors[axis], ownCosts_[axis]);
      std::fill_n(least_[axis], 4, splat(kInfinity));
    }
    search(0, Vec{});
    for (int k = 0; k < link_.streamCount(); k++) {
      const auto llrsOf = [&](int axis) { return extrinsicLlrs(isQam16(axis), least_[axis], priors[axis]); };
      storeLlrs(link_, k, first, llrs, {llrsOf(2 * k), llrsOf(2 * k + 1)});
    }
  }

 private:
  static constexpr int kMaxAxes = kMaxMapBitsPerSlot;
  static constexpr float kInfinity = std::numeric_limits<float>::infinity();

  bool isQam16(int axis) const { return link_.streams[axis / 2].qam16; }

  // The least total cost below a node whose axes before `axis` cost `spent`.
  Vec search(int axis, Vec spent) {
    const bool qam16 = isQam16(axis);
    if (axis == axes_ - 2) return qam16 ? searchLastStream<true>(spent) : searchLastStream<false>(spent);
    Vec best = splat(kInfinity);
    for (int level = 0; level < levelCount(qam16); level++) {
      const float value = levelValue(qam16, level);
      for (int later = axis + 1; later < axes_; later++) {
        drives_[axis + 1][later] = drives_[axis][later] - value * coupling_[axis][later];
      }
      const Vec total = search(axis + 1, spent + ownCosts_[axis][level] - 2 * value * drives_[axis][axis]);
      least_[axis][level] = min(least_[axis][level], total);
      best = min(best, total);
    }
    return best;
  }

  template <bool Qam16>
  Vec searchLastStream(Vec spent) {
    const int axis = axes_ - 2;
    Vec costs[2][levelCount(Qam16)], best[2];
    for (int part = 0; part < 2; part++) {
      for (int level = 0; level < levelCount(Qam16); level++) {
        const Vec cost =
            ownCosts_[axis + part][level] - 2 * levelValue(Qam16, level) * drives_[axis][axis + part];
        costs[part][level] = cost;
        best[part] = level ? min(best[part], cost) : cost;
      }
    }
    for (int part = 0; part < 2; part++) {
      const Vec rest = spent + best[1 - part];
      for (int level = 0; level < levelCount(Qam16); level++) {
        least_[axis + part][level] = min(least_[axis + part][level], rest + costs[part][level]);
      }
    }
    return spent + best[0] + best[1];
  }

  const Link& link_;
  int axes_;
  Coupling coupling_[kMaxAxes][kMaxAxes];  // Q as a real matrix, [earlier axis][later axis]
  Vec drives_[kMaxAxes][kMaxAxes];         // [depth][axis]: z less what the axes chosen so far explain
  Vec ownCosts_[kMaxAxes][4];
  Vec least_[kMaxAxes][4];  // the least total cost seen with an axis at a level
};

}  // namespace jcdd
