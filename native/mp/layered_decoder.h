// Layered sum-product decoding of one user's code, an iteration at a time, with new LLRs before each.
#pragma once

#include "core/check_graph.h"
#include "turbo/sum_product_decoder.h"

namespace jcdd {

class LayeredDecoder {
 public:
  LayeredDecoder(const Link& link, const User& user)
      : graph_(user.checks, user.begin, user.end, link.knownZero), messages_(graph_.makeEdgeBuffer()) {}

  void reset() { std::fill(messages_.begin(), messages_.end(), 0.f); }

  // `posteriors` holds each bit's LLR plus its checks' messages, and is kept so.
  void iterate(float* posteriors) {
    for (const auto& group : graph_.groups()) {
      if (group.degree == 6) {
        updateChecks<6>(group, posteriors);
      } else {
        updateChecks<0>(group, posteriors);
      }
    }
  }

 private:
  static constexpr float kMaxMessage = 30;

  // `Degree` is 0 for any degree.
  template <int Degree>
  void updateChecks(CheckGraph::Group group, float* posteriors) {
    constexpr int kRoom = Degree ? Degree : kMaxCheckDegree;
    const int degree = Degree ? Degree : group.degree;
    float* messages = &messages_[group.firstEdge];
    // As in SumProductDecoder: the weights of an even and of an odd number of wrong hard decisions.
    Vec wrong[kRoom], evenBefore[kRoom], oddBefore[kRoom], even = splat(1), odd{};
    IntVec signs[kRoom], parity{};
    for (int j = 0; j < degree; j++) {
      const Vec incoming =
          graph_.bitsAt(posteriors, group.firstEdge + j * kLanes) - load(messages + j * kLanes);
      wrong[j] = expOfNegative(-min(abs(incoming), splat(kMaxMessage)));
      parity ^= signs[j] = signBits(incoming);
      evenBefore[j] = even;
      oddBefore[j] = odd;
      even += oddBefore[j] * wrong[j];
      odd += evenBefore[j] * wrong[j];
    }
    even = splat(1), odd = Vec{};
    Vec changes[kRoom];
    for (int j = degree - 1; j >= 0; j--) {
      const Vec ratio = logOfRatio(evenBefore[j] * even + oddBefore[j] * odd,
                                   evenBefore[j] * odd + oddBefore[j] * even + 1e-14f);
      const Vec message = flipSigns(ratio, parity ^ signs[j]);
      changes[j] = message - load(messages + j * kLanes);
      store(messages + j * kLanes, message);
      const Vec lastOdd = std::exchange(odd, odd + even * wrong[j]);
      even += lastOdd * wrong[j];
    }
    for (int j = 0; j < degree; j++) graph_.addToBits(changes[j], group.firstEdge + j * kLanes, posteriors);
  }

  CheckGraph graph_;
  Floats messages_;
};

}  // namespace jcdd
