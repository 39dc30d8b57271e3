// The closed-form update of one bit (Sun et al., eq. 28), in terms of lean = ½ - b:
//
//   lean = clip((mu·push + drive) / (mu·Λ + β - 2α)),   drive = γ + β/2.
#pragma once

#include "core/constellation.h"

namespace jcdd {

// What the samples say of a bit. `d` below is the bit's axis of the matrix D.
struct DataTerm {
  Vec beta, drive;
  bool sent = true;
};

inline DataTerm unsentTerm() { return {Vec{}, Vec{}, false}; }

inline DataTerm qpskTerm(float lambda, Vec d) { return {splat(4 * lambda), 4 * kQpskLevel * d}; }

// A 16QAM axis is kQam16Level·signFactor·amplitudeFactor.
inline Vec signFactor(Vec lean) { return 2 * lean; }
inline Vec amplitudeFactor(Vec lean) { return 2 - 2 * lean; }

inline DataTerm signTerm(float lambda, Vec d, Vec amplitude) {
  return {0.8f * lambda * amplitude * amplitude, 4 * kQam16Level * d * amplitude};
}

inline DataTerm amplitudeTerm(float lambda, Vec d, Vec sign) {
  const Vec beta = 0.8f * lambda * sign * sign;
  return {beta, beta - 4 * kQam16Level * d * sign};
}

// A curvature is never zero. For a sent bit it may be negative: the paper's formula then picks the
// wrong end, but weights trained on that formula count on it. For an unsent bit, whose curvature
// would be negative in every block alike, it is held just above zero, which picks the right end.
constexpr float kLeastCurvature = 1e-12f;

inline Vec curvature(float mu, float alpha, Vec columnWeight, DataTerm term) {
  const Vec value = mu * columnWeight + term.beta - 2 * alpha;
  return (term.sent ? value != 0 : value > 0) ? value : splat(kLeastCurvature);
}

inline Vec updatedLean(float mu, float alpha, Vec columnWeight, Vec push, DataTerm term) {
  return clamp((mu * push + term.drive) / curvature(mu, alpha, columnWeight, term), 0.5f);
}

}  // namespace jcdd
