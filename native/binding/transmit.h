#pragma once

#include "binding/arguments.h"
#include "core/link.h"
#include "simulation/transmitter.h"

namespace jcdd {

inline std::vector<int32_t> readPositions(const Fields& user, const char* name, int length) {
  std::vector<int32_t> positions = user.array<int32_t>(name);
  const auto inside = [&](int32_t position) { return position >= 0 && position < length; };
  require(positions.size() <= size_t(length) && std::all_of(positions.begin(), positions.end(), inside),
          std::string(name) + " must lie within the codeword");
  return positions;
}

inline Encoder readEncoder(const Fields& user) {
  const int length = user.integer("length", 1, 1 << 20);
  Encoder encoder{length, readPositions(user, "infoPositions", length),
                  readPositions(user, "parityPositions", length), user.array<int32_t>("echelon")};
  size_t words = 0;
  for (const int32_t position : encoder.parityPositions) words += Encoder::wordsFor(position + 1);
  require(encoder.echelon.size() == words, "echelon must have a row for each parity position");
  return encoder;
}

inline Modulator readModulator(const Fields& user, int length) {
  Modulator modulator;
  modulator.streams = user.integer("streams", 1, kMaxTxAntennas);
  modulator.bitsPerSymbol = user.integer("bitsPerSymbol", 2, 4);
  modulator.sentPositions = readPositions(user, "sentPositions", length);
  modulator.levels = user.array<float>("levels");
  require(modulator.bitsPerSymbol != 3, "bitsPerSymbol must be 2 or 4");
  require(modulator.levels.size() == 4, "levels must have 4 elements");
  if (user.has("precoder")) {
    modulator.precoder =
        user.matrix("precoder", user.integer("antennas", 1, kMaxTxAntennas), modulator.streams);
  }
  return modulator;
}

// (shape, user, info, codewords, symbols): see Kernels.transmit in src/phy/kernels.ts.
inline void transmit(const Napi::CallbackInfo& info) {
  guarded(info.Env(), [&] {
    const Fields shape(info[0], "shape"), user(info[1], "user");
    const size_t tx = shape.integer("txAntennas", 1, kMaxTxAntennas),
                 slots = shape.integer("slots", 1, 1 << 15);
    const size_t bits = shape.integer("bits", 1, 1 << 25), count = shape.integer("count", 0, INT32_MAX);
    const Encoder encoder = readEncoder(user);
    const Modulator modulator = readModulator(user, encoder.length);
    const size_t firstBit = user.integer("firstBit", 0, int(bits) - encoder.length);
    const size_t firstAntenna = user.integer("firstAntenna", 0, int(tx) - modulator.antennas());
    require(size_t(modulator.slots()) <= slots, "sentPositions must fit into the slots");

    const size_t words = Encoder::wordsFor(encoder.infoPositions.size());
    const int32_t* infoWords = typedArray<int32_t>(info[2], "info", count * words).data;
    uint8_t* codewords = typedArray<uint8_t>(info[3], "codewords", count * bits).data;
    float* symbols = typedArray<float>(info[4], "symbols", count * 2 * slots * tx).data;
    // The arguments may overlap, so the bits that index a table are kept apart from them.
    std::vector<uint8_t> codeword(encoder.length);
    std::vector<uint32_t> packed(Encoder::wordsFor(encoder.length));
    float data[2 * kMaxTxAntennas];
    for (size_t i = 0; i < count; i++) {
      encoder.encode(infoWords + i * words, packed.data(), codeword.data());
      std::copy(codeword.begin(), codeword.end(), codewords + i * bits + firstBit);
      const size_t firstSlot = (i + 1) * slots - modulator.slots();
      modulator.modulate(codeword.data(), data, symbols + 2 * (firstSlot * tx + firstAntenna), 2 * tx);
    }
  });
}

}  // namespace jcdd
