// The ADMM variables z and η of the parity polytope A·b ≤ θ. A is never stored.
//
// A check of degree d has a row for each odd subset of its bits, with a = +1 inside the subset and -1
// outside. In terms of lean = ½ - b, a row's slack θ - a·b is d/2 - 1 + a·lean, and a bit's
// aᵀ(θ - z - η) is Λ/2 - push, where push = aᵀ(z + η).
#pragma once

#include "core/check_graph.h"

namespace jcdd {

constexpr int kMinPolytopeDegree = 3, kMaxPolytopeDegree = 8;

class Polytope {
 public:
  struct Step {
    float relax, momentum;
  };

  explicit Polytope(const Link& link);

  // Floats in a buffer of rows, where vectors of z + η and z - η alternate: that form takes a fifth
  // fewer operations. A buffer of their gradients holds those of z and η.
  size_t rowsSize() const { return rowStarts_.back(); }

  // Λ = diag(AᵀA), by position.
  const float* columnWeights() const { return columnWeights_.data(); }

  // Updates z and η from the new leans. `before` is null for z = η = 0, and may be `after`.
  void advance(const float* leans, Step step, const float* before, float* after, float* pushes);

  // The reverse of `advance`. `rowGradients` goes from those of `after` to those of `before`.
  // Writes the leans' gradients, and returns the step's.
  Step reverse(const float* leans, Step step, const float* before, const float* pushGradients,
               float* rowGradients, float* leanGradients);

 private:
  CheckGraph graph_;
  std::vector<size_t> rowStarts_;  // of each group, and the end
  Floats columnWeights_, edges_, zeroRows_;
  bool descending_ = false;
};

}  // namespace jcdd
