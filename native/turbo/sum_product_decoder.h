// Flooding sum-product decoding of one user's code.
#pragma once

#include "core/check_graph.h"

namespace jcdd {

constexpr int kMaxCheckDegree = 100;  // the odds below grow as 2^degree, and must stay a float

class SumProductDecoder {
 public:
  static constexpr int kMaxIterations = 100;
  // A check never says more than this, about what tanh resolves in float64.
  static constexpr float kMaxMessage = 38;

  SumProductDecoder(const Link& link, const User& user)
      : user_(user),
        graph_(user.checks, user.begin, user.end, link.knownZero),
        messages_(graph_.makeEdgeBuffer()) {}

  // Starts afresh from `llrs`, and writes the user's part of the other two. True when parity holds.
  bool decode(const float* llrs, float* posteriors, float* extrinsics) {
    std::fill(messages_.begin(), messages_.end(), 0.f);
    std::copy(llrs + user_.begin, llrs + user_.end, posteriors + user_.begin);
    for (int iteration = 0; iteration < kMaxIterations; iteration++) {
      for (const auto& group : graph_.groups()) updateChecks(group, posteriors);
      graph_.sumEdges(messages_.data(), extrinsics);
      for (int i = user_.begin; i < user_.end; i += kLanes)
        store(posteriors + i, load(llrs + i) + load(extrinsics + i));
      if (user_.satisfiesParity(posteriors)) return true;
    }
    return false;
  }

 private:
  // The weights of an even and of an odd number of wrong hard decisions. Unlike a product of tanh,
  // these sums of positive terms keep their precision at any LLR.
  struct Odds {
    Vec even, odd;
    Odds with(Vec wrong) const { return {even + odd * wrong, odd + even * wrong}; }
  };

  void updateChecks(CheckGraph::Group group, const float* posteriors) {
    float* messages = &messages_[group.firstEdge];
    Vec wrong[kMaxCheckDegree];
    IntVec signs[kMaxCheckDegree], parity{};
    Odds before[kMaxCheckDegree], running{splat(1), Vec{}};
    for (int j = 0; j < group.degree; j++) {
      const Vec incoming =
          graph_.bitsAt(posteriors, group.firstEdge + j * kLanes) - load(messages + j * kLanes);
      wrong[j] = expOfNegative(-min(abs(incoming), splat(kMaxMessage)));
      signs[j] = signBits(incoming);
      parity ^= signs[j];
      before[j] = running;
      running = running.with(wrong[j]);
    }
    Odds after{splat(1), Vec{}};
    for (int j = group.degree - 1; j >= 0; j--) {
      const Vec even = before[j].even * after.even + before[j].odd * after.odd;
      const Vec odd = before[j].even * after.odd + before[j].odd * after.even + 1e-17f;
      store(messages + j * kLanes, flipSigns(logOfRatio(even, odd), parity ^ signs[j]));
      after = after.with(wrong[j]);
    }
  }

  const User& user_;
  CheckGraph graph_;
  Floats messages_;
};

}  // namespace jcdd
