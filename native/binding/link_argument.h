#pragma once

#include "binding/arguments.h"
#include "core/link.h"

namespace jcdd {

// Reads a KernelLink (src/phy/receivers/kernel-link.ts), and lays out its bits.
Link readLink(Napi::Value value);

}  // namespace jcdd
