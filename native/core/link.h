// What the kernels know of a link, and where each bit lies in their buffers.
//
// A buffer of soft bits holds, user after user, a plane per stream for the sign bits and, for 16QAM,
// one for the amplitude bits; then the user's unsent bits. A plane is laid out like a row of data
// symbols, so bits and symbols meet lane by lane. Positive values mean 0.
#pragma once

#include "core/matrix.h"

namespace jcdd {

using Checks = std::vector<std::vector<int32_t>>;

struct Stream {
  bool qam16;
  int signs, amplitudes;  // where its planes start
};

struct User {
  int begin, unsentBegin, end;     // multiples of kLanes
  std::vector<int32_t> positions;  // of each codeword bit
  Checks checks;                   // of positions
  Checks polytopeChecks;           // the same code, in checks of degree 3 to 8

  // False too for silence and for NaN, which would otherwise pass as a codeword.
  bool satisfiesParity(const float* soft) const {
    for (const auto& check : checks) {
      bool odd = false;
      for (int32_t position : check) odd ^= soft[position] <= 0;
      if (odd) return false;
    }
    Vec strength{};
    for (int i = begin; i < end; i += kLanes) strength += abs(load(soft + i));
    return sum(strength) > 0;
  }
};

// C = Rt ⊗ Rr, with Rr = rxBasis·diag(rxPowers)·rxBasisᴴ.
struct ChannelPrior {
  Matrix rxBasis;  // empty for the identity
  Floats rxPowers;
  Matrix txPrecision;  // Rt⁻¹
  float largestPower;  // λmax(C)
  bool sparse;         // estimate by ISTA in beamspace
};

struct Link {
  int rxAntennas, txAntennas, pilotSlots, dataSlots;
  Matrix pilots;    // [tx × pilotSlots]
  Matrix precoder;  // [tx × streams]; empty for the identity
  Matrix rxBeams, txBeams;
  ChannelPrior prior;
  std::vector<Stream> streams;
  std::vector<User> users;
  int codewordBits;  // of all users
  int planeSize;     // floats
  int knownZero;     // the position, after all users, of a bit that is always 0

  int streamCount() const { return int(streams.size()); }
  int softSize() const { return knownZero + kLanes; }
  int blockFloats() const { return 2 * (pilotSlots + dataSlots) * rxAntennas; }
};

}  // namespace jcdd
