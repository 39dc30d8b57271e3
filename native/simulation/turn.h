#pragma once

#include "core/lane_matrix.h"

namespace jcdd {

// The pair (cos x, sin x / x), for x within ±π/2.
inline LaneComplex cosineAndSinc(Vec x) {
  const Vec x2 = x * x;
  Vec sinc = splat(1), cosine = splat(1);
#pragma GCC unroll 6
  for (int term = 12; term > 0; term -= 2) {
    sinc = 1 - x2 * (1.f / (term * (term + 1))) * sinc;
    cosine = 1 - x2 * (1.f / (term * (term - 1))) * cosine;
  }
  return {cosine, sinc};
}

// exp(ix) for x within ±π.
inline LaneComplex turn(Vec x) {
  LaneComplex half = cosineAndSinc(0.5f * x);
  half.im *= 0.5f * x;
  return half * half;
}

}  // namespace jcdd
