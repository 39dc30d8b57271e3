#pragma once

#include <napi.h>

namespace jcdd::air {

// An object of functions: AirKernels in src/phy/air/kernels.ts.
Napi::Object defineKernels(Napi::Env env);

}  // namespace jcdd::air
