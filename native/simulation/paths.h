// A channel as the sum of plane waves between two half-wavelength planar arrays. Each lane holds a path.
#pragma once

#include "simulation/turn.h"

namespace jcdd {

struct PlanarArray {
  int sizeY, sizeZ;
  int size() const { return sizeY * sizeZ; }
};

// Angles are in radians, within ±π.
struct Path {
  float rxAzimuth, rxElevation, txAzimuth, txElevation, gainRe, gainIm;
};

// Element (y, z) gets gain · exp(i·halfTurn·(y·sin azimuth·sin elevation + z·cos elevation)), `stride` apart.
inline void steer(PlanarArray array, Vec azimuth, Vec elevation, float halfTurn, LaneComplex gain,
                  LaneComplex* out, int stride) {
  const LaneComplex tilt = turn(elevation);
  const LaneComplex alongY = turn(halfTurn * turn(azimuth).im * tilt.im), alongZ = turn(halfTurn * tilt.re);
  out[0] = gain;
  for (int z = 1; z < array.sizeZ; z++) out[z * stride] = out[(z - 1) * stride] * alongZ;
  for (int i = array.sizeZ; i < array.size(); i++) out[i * stride] = out[(i - array.sizeZ) * stride] * alongY;
}

// Writes complex [rx][tx].
inline void sumPaths(PlanarArray rx, PlanarArray tx, const std::vector<Path>& paths, float* channel) {
  constexpr float kPi = 3.14159265f;
  const int groups = padToLanes(int(paths.size())) / kLanes;
  Aligned<LaneComplex> arrivals(rx.size() * groups), departures(tx.size() * groups);
  for (int group = 0; group < groups; group++) {
    const auto lanesOf = [&](float Path::*field) {
      Vec values{};
      const size_t first = group * kLanes;
      for (size_t lane = 0; lane < kLanes && first + lane < paths.size(); lane++)
        values[lane] = paths[first + lane].*field;
      return values;
    };
    steer(rx, lanesOf(&Path::rxAzimuth), lanesOf(&Path::rxElevation), kPi,
          {lanesOf(&Path::gainRe), lanesOf(&Path::gainIm)}, &arrivals[group], groups);
    steer(tx, lanesOf(&Path::txAzimuth), lanesOf(&Path::txElevation), -kPi, splat(Complex{1, 0}),
          &departures[group], groups);
  }
  for (int r = 0; r < rx.size(); r++) {
    for (int m = 0; m < tx.size(); m++) {
      LaneComplex total{};
      for (int group = 0; group < groups; group++)
        total = total + arrivals[r * groups + group] * departures[m * groups + group];
      *channel++ = sum(total.re);
      *channel++ = sum(total.im);
    }
  }
}

}  // namespace jcdd
