#pragma once

#include "binding/arguments.h"
#include "simulation/propagation.h"

namespace jcdd {

// (shape, symbols, channels, noiseKeys, samples): see Kernels.propagate in src/phy/kernels.ts.
inline void propagate(const Napi::CallbackInfo& info) {
  guarded(info.Env(), [&] {
    const Fields shape(info[0], "shape");
    const size_t rx = shape.integer("rxAntennas", 1, 256),
                 tx = shape.integer("txAntennas", 1, kMaxTxAntennas);
    const size_t slots = shape.integer("slots", 1, 1 << 15), count = shape.integer("count", 0, INT32_MAX);
    const float noiseVariance = float(shape.number("noiseVariance", 0, 1e30));
    const float* symbols = typedArray<float>(info[1], "symbols", count * 2 * slots * tx).data;
    const float* channels = typedArray<float>(info[2], "channels", count * 2 * rx * tx).data;
    const int32_t* keys = typedArray<int32_t>(info[3], "noiseKeys", count * 4).data;
    float* samples = typedArray<float>(info[4], "samples", count * 2 * slots * rx).data;
    Propagation propagation{int(rx), int(tx), int(slots)};
    for (size_t i = 0; i < count; i++) {
      propagation.run(symbols + i * 2 * slots * tx, channels + i * 2 * rx * tx, keys + i * 4, noiseVariance,
                      samples + i * 2 * slots * rx);
    }
  });
}

}  // namespace jcdd
