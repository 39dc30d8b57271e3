#pragma once

#include <cstring>

#include "binding/arguments.h"
#include "simulation/paths.h"

namespace jcdd {

// (arrays, paths, channel): see Kernels.sumPaths in src/phy/kernels.ts.
inline void sumPathsOf(const Napi::CallbackInfo& info) {
  guarded(info.Env(), [&] {
    const Fields arrays(info[0], "arrays");
    const PlanarArray rx{arrays.integer("rxY", 1, 256), arrays.integer("rxZ", 1, 256)};
    const PlanarArray tx{arrays.integer("txY", 1, 256), arrays.integer("txZ", 1, 256)};
    require(rx.size() <= 256 && tx.size() <= kMaxTxAntennas, "an array has too many elements");
    const Span<float> values = typedArray<float>(info[1], "paths");
    const size_t bytes = values.size * sizeof(float);
    require(bytes > 0 && bytes % sizeof(Path) == 0 && bytes <= 4096 * sizeof(Path), "paths has a bad length");
    std::vector<Path> paths(bytes / sizeof(Path));
    std::memcpy(paths.data(), values.data, bytes);
    sumPaths(rx, tx, paths, typedArray<float>(info[2], "channel", 2 * rx.size() * tx.size()).data);
  });
}

}  // namespace jcdd
