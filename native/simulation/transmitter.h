// From information bits to what one user's antennas send, for the simulator.
// Code.encode and BlockModulator in src/phy do the same for a single block, and are its oracle.
#pragma once

#include <algorithm>
#include <vector>

#include "core/matrix.h"

namespace jcdd {

// A systematic encoder: see Code in src/phy/codes/code.ts.
struct Encoder {
  int length = 0;
  std::vector<int32_t> infoPositions, parityPositions;
  // H in echelon form, 32 bits to a word. Row r ends with the word of parityPositions[r].
  std::vector<int32_t> echelon;

  static int wordsFor(size_t bits) { return int((bits + 31) / 32); }

  // `info` is packed, lowest bit first; `codeword` is 0/1; `packed` is room for wordsFor(length).
  void encode(const int32_t* info, uint32_t* __restrict packed, uint8_t* __restrict codeword) const {
    std::fill_n(packed, wordsFor(length), 0);
    std::fill_n(codeword, length, 0);
    const auto put = [&](int position, uint32_t bit) {
      packed[position >> 5] |= bit << (position & 31);
      codeword[position] = uint8_t(bit);
    };
    for (size_t i = 0; i < infoPositions.size(); i++) put(infoPositions[i], info[i >> 5] >> (i & 31) & 1);
    const int32_t* row = echelon.data();
    for (const int32_t position : parityPositions) {
      // Only the last word waits for the bit before.
      const int last = position >> 5;
      uint32_t sum = 0;
      for (int word = 0; word < last; word++) sum ^= row[word] & packed[word];
      put(position, __builtin_parity(sum ^ (row[last] & packed[last])));
      row += last + 1;
    }
  }
};

struct Modulator {
  int streams = 0, bitsPerSymbol = 0;
  std::vector<int32_t> sentPositions;
  std::vector<float> levels;  // of an axis, at signBit + 2·amplitudeBit
  Matrix precoder;            // [antennas × streams]; empty for none

  int antennas() const { return precoder.empty() ? streams : precoder.rows; }
  int slots() const { return int(sentPositions.size()) / (streams * bitsPerSymbol); }

  // Writes complex [slots][antennas], each slot `stride` floats after the last. `data` is room for a slot.
  void modulate(const uint8_t* codeword, float* data, float* symbols, size_t stride) const {
    const int32_t* position = sentPositions.data();
    for (int slot = slots(); slot > 0; slot--, symbols += stride) {
      float* out = precoder.empty() ? symbols : data;
      for (int stream = 0; stream < streams; stream++, position += bitsPerSymbol) {
        for (int axis = 0; axis < 2; axis++) {
          const int amplitude = bitsPerSymbol == 4 ? codeword[position[axis + 2]] : 0;
          *out++ = levels[codeword[position[axis]] + 2 * amplitude];
        }
      }
      if (!precoder.empty()) precode(data, symbols);
    }
  }

 private:
  void precode(const float* data, float* symbols) const {
    for (int antenna = 0; antenna < precoder.rows; antenna++) {
      float re = 0, im = 0;
      for (int stream = 0; stream < streams; stream++) {
        const Complex weight = precoder.at(antenna, stream);
        re += weight.re * data[2 * stream] - weight.im * data[2 * stream + 1];
        im += weight.re * data[2 * stream + 1] + weight.im * data[2 * stream];
      }
      *symbols++ = re;
      *symbols++ = im;
    }
  }
};

}  // namespace jcdd
