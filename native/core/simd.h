// The vector type that every kernel is written over, and all that differs between instruction sets.
#pragma once

#include <cmath>
#include <cstdint>
#include <new>
#include <utility>
#include <vector>

#if defined(__SSE2__)
#include <immintrin.h>
#endif

namespace jcdd {

#if defined(__AVX512F__)
constexpr int kLanes = 16;
#elif defined(__AVX2__)
constexpr int kLanes = 8;
#else
constexpr int kLanes = 4;
#endif

using Vec = float __attribute__((vector_size(4 * kLanes)));
using IntVec = int32_t __attribute__((vector_size(4 * kLanes)));

template <class T>
struct VectorAligned {
  using value_type = T;
  VectorAligned() = default;
  template <class U>
  VectorAligned(const VectorAligned<U>&) {}
  T* allocate(size_t count) {
    return static_cast<T*>(::operator new(count * sizeof(T), std::align_val_t(64)));
  }
  void deallocate(T* memory, size_t) { ::operator delete(memory, std::align_val_t(64)); }
  bool operator==(const VectorAligned&) const { return true; }
  bool operator!=(const VectorAligned&) const { return false; }
};
template <class T>
using Aligned = std::vector<T, VectorAligned<T>>;
using Floats = Aligned<float>;

constexpr int padToLanes(int count) { return (count + kLanes - 1) / kLanes * kLanes; }

// Addresses are multiples of the vector's size.
inline Vec load(const float* from) { return *reinterpret_cast<const Vec*>(from); }
inline void store(float* to, Vec value) { *reinterpret_cast<Vec*>(to) = value; }

inline Vec splat(float value) { return value - Vec{}; }

// Where either is NaN, these give b.
#if defined(__AVX512F__)
inline Vec min(Vec a, Vec b) { return _mm512_maskz_min_ps(0xffff, a, b); }
inline Vec max(Vec a, Vec b) { return _mm512_maskz_max_ps(0xffff, a, b); }
#elif defined(__AVX2__)
inline Vec min(Vec a, Vec b) { return _mm256_min_ps(a, b); }
inline Vec max(Vec a, Vec b) { return _mm256_max_ps(a, b); }
#elif defined(__SSE2__)
inline Vec min(Vec a, Vec b) { return _mm_min_ps(a, b); }
inline Vec max(Vec a, Vec b) { return _mm_max_ps(a, b); }
#else
inline Vec min(Vec a, Vec b) { return a < b ? a : b; }
inline Vec max(Vec a, Vec b) { return a > b ? a : b; }
#endif

// NaN stays NaN.
inline Vec clamp(Vec value, float bound) { return min(splat(bound), max(splat(-bound), value)); }
inline Vec abs(Vec value) { return Vec(IntVec(value) & INT32_MAX); }
inline IntVec signBits(Vec value) { return IntVec(value) & INT32_MIN; }
inline Vec flipSigns(Vec value, IntVec signs) { return Vec(IntVec(value) ^ signs); }

inline Vec sqrt(Vec value) {
  for (int lane = 0; lane < kLanes; lane++) value[lane] = std::sqrt(value[lane]);
  return value;
}

template <int... Lane>
Vec gatherLanes(const float* table, const int32_t* indices, std::integer_sequence<int, Lane...>) {
  return Vec{table[indices[Lane]]...};
}
inline Vec gather(const float* table, const int32_t* indices) {
#if defined(__AVX512F__)
  return _mm512_mask_i32gather_ps(Vec{}, 0xffff, _mm512_load_si512(indices), table, 4);
#elif defined(__AVX2__)
  // Single loads beat AVX2's gather instruction on AMD, and on Intel with recent microcode. A broadcast is
  // only a load, and a blend runs on any port.
  const auto pair = [&](int lane) {
    return _mm256_blend_ps(_mm256_broadcast_ss(table + indices[lane]),
                           _mm256_broadcast_ss(table + indices[lane + 1]), 0xaa);
  };
  return _mm256_blend_ps(_mm256_blend_ps(pair(0), pair(2), 0xcc), _mm256_blend_ps(pair(4), pair(6), 0xcc),
                         0xf0);
#else
  return gatherLanes(table, indices, std::make_integer_sequence<int, kLanes>());
#endif
}

// Lane i of the result is lane Source(i) of a followed by b.
template <int (*Source)(int), int... Lane>
Vec shuffleLanes(Vec a, Vec b, std::integer_sequence<int, Lane...>) {
#if defined(__clang__)
  return __builtin_shufflevector(a, b, Source(Lane)...);
#else
  return __builtin_shuffle(a, b, IntVec{Source(Lane)...});
#endif
}
template <int (*Source)(int)>
Vec shuffle(Vec a, Vec b = Vec{}) {
  return shuffleLanes<Source>(a, b, std::make_integer_sequence<int, kLanes>());
}

template <int Distance>
constexpr int partnerLane(int lane) {
  return lane ^ Distance;
}

// Adds up the lanes that lie a multiple of Step apart.
template <int Step>
Vec foldLanes(Vec value) {
  if constexpr (Step < kLanes) value = foldLanes<2 * Step>(value + shuffle<partnerLane<Step>>(value));
  return value;
}
inline float sum(Vec value) { return foldLanes<1>(value)[0]; }

// e^x for x <= 0, to float precision; it levels off at e^-80.
inline Vec expOfNegative(Vec x) {
  x = max(x, splat(-80));
  const IntVec power = __builtin_convertvector(x * 1.44269504f - 0.5f, IntVec);
  const Vec r = x - __builtin_convertvector(power, Vec) * 0.69314718f;
  const Vec series =
      1 + r * (1 + r * (0.5f + r * (1.f / 6 + r * (1.f / 24 + r * (1.f / 120 + r * (1.f / 720))))));
  return Vec(IntVec(series) + power * (1 << 23));
}

// ln(a / b) for positive normal a and b, with one division.
inline Vec logOfRatio(Vec a, Vec b) {
  const IntVec power = (IntVec(a) - IntVec(b) + (1 << 22)) >> 23;
  b = Vec(IntVec(b) + power * (1 << 23));
  const Vec z = (a - b) / (a + b);
  const Vec z2 = z * z;
  return __builtin_convertvector(power, Vec) * 0.69314718f +
         z * (2 + z2 * (2.f / 3 + z2 * (0.4f + z2 * (2.f / 7))));
}

// tanh(x / 2): the mean of 1 - 2b for a bit whose LLR is x.
inline Vec tanhOfHalf(Vec x) {
  const Vec decay = expOfNegative(-abs(x));
  return flipSigns((1 - decay) / (1 + decay), signBits(x));
}

// Decaying state ends in denormal numbers, which are many times slower on x86.
class FlushDenormals {
#if defined(__SSE2__)
 public:
  FlushDenormals() : saved_(_mm_getcsr()) { _mm_setcsr(saved_ | 0x8040); }
  ~FlushDenormals() { _mm_setcsr(saved_); }

 private:
  unsigned saved_;
#endif
};

}  // namespace jcdd
