#include "air/binding.h"

#include "air/kernels.h"
#include "binding/arguments.h"

namespace jcdd::air {
namespace {

using Call = const Napi::CallbackInfo&;
constexpr int kMostChannels = 4096;

// Arguments are positional and checked without building messages, as there are several calls a burst.
void check(bool condition, const char* message) {
  if (!condition) throw std::invalid_argument(message);
}

double number(Napi::Value value, double least, double most) {
  const double result = value.IsNumber() ? value.As<Napi::Number>().DoubleValue() : NAN;
  check(result >= least && result <= most, "a number is out of range");
  return result;
}

int count(Napi::Value value, int most) {
  const double result = number(value, 1, most);
  check(result == std::floor(result), "a count must be an integer");
  return int(result);
}

OutRows outRows(Napi::Value value, int channels) {
  const Span<float> span = typedArray<float>(value, "rows");
  check(span.size % (2 * channels) == 0, "an array must hold whole rows");
  return {span.data, long(span.size / (2 * channels)), channels};
}

Rows rows(Napi::Value value, int channels) {
  const OutRows all = outRows(value, channels);
  return {all.data, all.count, channels};
}

double callResample(Call call) {
  const int channels = count(call[1], kMostChannels);
  const Span<float> taps = typedArray<float>(call[2], "taps");
  const int length = count(call[3], 1 << 16);
  check(taps.size % length == 0 && taps.size / length >= 2, "taps must hold two or more whole phases");
  const Resampling how{taps.data,
                       int(taps.size / length) - 1,
                       length,
                       number(call[4], -1e9, 1e9),
                       number(call[5], 1e-3, 1e3),
                       number(call[6], -1, 1),
                       rows(call[7], channels),
                       rows(call[8], channels)};
  check(how.offsets.count == 1 && how.gains.count == 1, "offsets and gains must be one row each");
  resample(rows(call[0], channels), how, outRows(call[9], channels));
  return 0;
}

double callMix(Call call) {
  const Rows input = rows(call[0], count(call[1], kMostChannels));
  const Rows matrix = rows(call[2], count(call[3], kMostChannels));
  const OutRows out = outRows(call[4], matrix.channels);
  check(matrix.count == input.channels && out.count == input.count, "the shapes do not fit");
  mix(input, matrix, out);
  return 0;
}

double callCorrelate(Call call) {
  const Rows input = rows(call[0], count(call[1], kMostChannels));
  const Rows basis = rows(call[2], count(call[3], kMostChannels));
  const OutRows out = outRows(call[4], input.channels);
  check(input.count == basis.count && out.count == basis.channels, "the shapes do not fit");
  correlate(input, basis, out);
  return 0;
}

double callSlide(Call call) {
  const Rows input = rows(call[0], count(call[1], kMostChannels));
  const Rows basis = rows(call[2], count(call[3], kMostChannels));
  const int stride = count(call[4], 1 << 16);
  const OutRows out = outRows(call[5], input.channels);
  check(basis.count > 0 && (out.count - 1) * stride + basis.count <= input.count, "the shapes do not fit");
  slide(input, basis, stride, out);
  return 0;
}

double callRepetitions(Call call) {
  const Rows input = rows(call[0], count(call[1], kMostChannels));
  const OutRows out = outRows(call[2], kShortRepeats);
  check(out.count > 0 && out.count * kShortWord == input.count, "the shapes do not fit");
  repetitions(input, out);
  return 0;
}

double callLagProducts(Call call) {
  const Rows input = rows(call[0], count(call[1], kMostChannels));
  const int firstLag = int(number(call[2], 0, 1 << 16));
  const int lags = count(call[3], 1 << 16);
  const OutRows out = outRows(call[4], 1);
  check(out.count % lags == 0 && out.count / lags * kShortWord + firstLag + lags - 1 <= input.count,
        "the shapes do not fit");
  if (out.count > 0) lagProducts(input, firstLag, lags, out);
  return 0;
}

double callLevels(Call call) {
  const Rows input = rows(call[0], count(call[1], kMostChannels));
  check(input.count > 0, "there must be a sample");
  levels(input, typedArray<float>(call[2], "levels", size_t(kLevelFields) * input.channels).data);
  return 0;
}

double callAdmit(Call call) {
  const Rows input = rows(call[0], 1);
  check(call[1].IsBoolean(), "swapIq must be a boolean");
  const OutRows out = outRows(call[2], 1);
  check(out.count == input.count, "the shapes do not fit");
  return admit(input.data, 2 * input.count, call[1].As<Napi::Boolean>(), out.data);
}

template <double (*Body)(Call)>
Napi::Value exported(Call call) {
  return guarded(call.Env(), [&] {
    [[maybe_unused]] const FlushDenormals flush;
    return Napi::Number::New(call.Env(), Body(call));
  });
}

}  // namespace

Napi::Object defineKernels(Napi::Env env) {
  Napi::Object kernels = Napi::Object::New(env);
  kernels.Set("resample", Napi::Function::New<exported<callResample>>(env));
  kernels.Set("mix", Napi::Function::New<exported<callMix>>(env));
  kernels.Set("correlate", Napi::Function::New<exported<callCorrelate>>(env));
  kernels.Set("slide", Napi::Function::New<exported<callSlide>>(env));
  kernels.Set("repetitions", Napi::Function::New<exported<callRepetitions>>(env));
  kernels.Set("lagProducts", Napi::Function::New<exported<callLagProducts>>(env));
  kernels.Set("levels", Napi::Function::New<exported<callLevels>>(env));
  kernels.Set("admit", Napi::Function::New<exported<callAdmit>>(env));
  return kernels;
}

}  // namespace jcdd::air
