// One axis, re or im, of a Gray-mapped QPSK or 16QAM symbol. A positive LLR means 0.
#pragma once

#include "core/simd.h"

namespace jcdd {

constexpr float kQpskLevel = 0.70710678f;   // 1/√2
constexpr float kQam16Level = 0.31622777f;  // 1/√10

// An axis takes 2 or 4 levels. Level index = sign bit + 2·amplitude bit.
constexpr int levelCount(bool qam16) { return qam16 ? 4 : 2; }
constexpr float levelValue(bool qam16, int level) {
  return (level & 1 ? -1 : 1) * (qam16 ? (level & 2 ? 3 : 1) * kQam16Level : kQpskLevel);
}

struct AxisLlrs {
  Vec sign, amplitude;  // QPSK has no amplitude bit
};

// -ln of a level's prior probability, up to a constant.
inline Vec priorCost(AxisLlrs prior, int level) {
  return (level & 1 ? prior.sign : Vec{}) + (level & 2 ? prior.amplitude : Vec{});
}

// Max-log extrinsic LLRs from each level's cost, priors included.
inline AxisLlrs extrinsicLlrs(bool qam16, const Vec* costs, AxisLlrs prior) {
  if (!qam16) return {costs[1] - costs[0] - prior.sign, Vec{}};
  return {min(costs[1], costs[3]) - min(costs[0], costs[2]) - prior.sign,
          min(costs[2], costs[3]) - min(costs[0], costs[1]) - prior.amplitude};
}

// The costs under an estimate x of variance v, given as precision = 1/v and drive = x/v:
// in this form a stream that cannot be heard at all is simply zero.
inline void levelCosts(bool qam16, Vec precision, Vec drive, AxisLlrs prior, Vec* costs) {
  for (int level = 0; level < levelCount(qam16); level++) {
    const float value = levelValue(qam16, level);
    costs[level] = value * value * precision - 2 * value * drive + priorCost(prior, level);
  }
}

inline AxisLlrs demap(bool qam16, Vec precision, Vec drive, AxisLlrs prior) {
  Vec costs[4] = {};
  levelCosts(qam16, precision, drive, prior, costs);
  return extrinsicLlrs(qam16, costs, prior);
}

struct AxisMoments {
  Vec mean, variance;
};

inline AxisMoments momentsOfBits(bool qam16, AxisLlrs llrs) {
  const Vec sign = tanhOfHalf(llrs.sign);
  if (!qam16) return {kQpskLevel * sign, 0.5f - 0.5f * sign * sign};
  const Vec inner = tanhOfHalf(llrs.amplitude);
  const Vec mean = kQam16Level * sign * (2 - inner);
  return {mean, max(0.5f - 0.4f * inner - mean * mean, Vec{})};
}

inline AxisMoments momentsOfCosts(bool qam16, const Vec* costs) {
  Vec least = costs[0];
  for (int level = 1; level < levelCount(qam16); level++) least = min(least, costs[level]);
  Vec total{}, first{}, second{};
  for (int level = 0; level < levelCount(qam16); level++) {
    const float value = levelValue(qam16, level);
    const Vec weight = expOfNegative(least - costs[level]);
    total += weight;
    first += value * weight;
    second += value * value * weight;
  }
  const Vec inverse = 1 / total, mean = first * inverse;
  return {mean, max(second * inverse - mean * mean, Vec{})};
}

}  // namespace jcdd
