// The air interface's hot loops. They keep no state; src/phy/air/kernels.ts documents each.
#pragma once

#include "air/rows.h"

namespace jcdd::air {

constexpr int kShortWord = 16;
constexpr int kShortRepeats = 8;
constexpr int kLevelFields = 5;

struct Resampling {
  // [phases + 1][length]: row p weighs input rows from floor(t) - length/2 + 1, where frac(t) = p / phases.
  const float* taps;
  int phases, length;
  // The first output's place among the input rows, and the rows from one output to the next.
  double first, step;
  // Cycles an input row to take out, with phase 0 at `first`.
  double frequency;
  // One row each: what is subtracted from the input, and real factors for the output.
  Rows offsets, gains;
};

void resample(Rows input, const Resampling& how, OutRows out);
void mix(Rows input, Rows matrix, OutRows out);

void correlate(Rows input, Rows basis, OutRows out);
void slide(Rows input, Rows basis, int stride, OutRows out);
void repetitions(Rows input, OutRows out);
void lagProducts(Rows input, int firstLag, long lags, OutRows out);

void levels(Rows input, float* out);
long admit(const float* from, long count, bool swapIq, float* to);

}  // namespace jcdd::air
