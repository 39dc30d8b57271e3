#pragma once

#include <functional>

#include "core/block.h"

namespace jcdd {

class Receiver {
 public:
  // Called at the start and after each iteration, with ½ - P(bit is 1) at each position.
  using Observer = std::function<void(const float* leans)>;

  virtual ~Receiver() = default;

  // Returns the iterations used. `knownChannel` is H = Gᴴ or null; `observer` may be empty.
  virtual int decode(const Block& block, const Matrix* knownChannel, const Observer& observer) = 0;

  // Of the last block. Soft bits above zero mean 0.
  virtual const float* softBits() const = 0;
  virtual void copyChannel(Matrix& out) = 0;

 protected:
  static void report(const Floats& llrs, const Observer& observer) {
    if (!observer) return;
    Floats leans(llrs.size());
    for (size_t i = 0; i < llrs.size(); i += kLanes) store(&leans[i], 0.5f * tanhOfHalf(load(&llrs[i])));
    observer(leans.data());
  }
};

}  // namespace jcdd
