// Checked access to JavaScript values. A fault in an addon would end the whole process, so nothing
// is taken on trust: each of these throws std::invalid_argument, which `guarded` turns into a TypeError.
#pragma once

#include <napi.h>

#include <cmath>
#include <stdexcept>
#include <string>

#include "core/matrix.h"

namespace jcdd {

inline void require(bool condition, const std::string& message) {
  if (!condition) throw std::invalid_argument(message);
}

template <class Body>
auto guarded(Napi::Env env, Body body) {
  try {
    return body();
  } catch (const Napi::Error&) {
    throw;
  } catch (const std::exception& error) {
    throw Napi::TypeError::New(env, std::string("kernel: ") + error.what());
  }
}

template <class T>
struct Span {
  T* data;
  size_t size;
  T* begin() const { return data; }
  T* end() const { return data + size; }
};

// The named fields of an object. Reading a field can run a getter, so arrays are copied out.
class Fields {
 public:
  Fields(Napi::Value value, const std::string& name) {
    require(value.IsObject(), name + " must be an object");
    object_ = value.As<Napi::Object>();
  }

  Napi::Value get(const char* name) const { return object_.Get(name); }
  bool has(const char* name) const { return !get(name).IsUndefined(); }

  double number(const char* name, double least, double most) const {
    const Napi::Value value = get(name);
    const double result = value.IsNumber() ? value.As<Napi::Number>().DoubleValue() : NAN;
    require(result >= least && result <= most, std::string(name) + " must be a number in range");
    return result;
  }

  int integer(const char* name, int least, int most) const {
    const double result = number(name, least, most);
    require(result == std::floor(result), std::string(name) + " must be an integer");
    return int(result);
  }

  bool flag(const char* name) const {
    const Napi::Value value = get(name);
    require(value.IsBoolean(), std::string(name) + " must be a boolean");
    return value.As<Napi::Boolean>();
  }

  std::string text(const char* name) const {
    const Napi::Value value = get(name);
    require(value.IsString(), std::string(name) + " must be a string");
    return value.As<Napi::String>();
  }

  template <class T>
  std::vector<T> array(const char* name) const;

  Matrix matrix(const char* name, int rows, int columns) const;

 private:
  Napi::Object object_;
};

template <class T>
constexpr napi_typedarray_type kArrayType = std::is_same_v<T, float>     ? napi_float32_array
                                            : std::is_same_v<T, int32_t> ? napi_int32_array
                                                                         : napi_uint8_array;

// A view of a typed array. It holds only until JavaScript runs again.
template <class T>
Span<T> typedArray(Napi::Value value, const std::string& name) {
  require(value.IsTypedArray() && value.As<Napi::TypedArray>().TypedArrayType() == kArrayType<T>,
          name + " must be a typed array of the right kind");
  auto array = value.As<Napi::TypedArrayOf<T>>();
  return {array.Data(), array.ElementLength()};
}

template <class T>
Span<T> typedArray(Napi::Value value, const std::string& name, size_t size) {
  const Span<T> span = typedArray<T>(value, name);
  require(span.size == size, name + " must have " + std::to_string(size) + " elements");
  return span;
}

inline void requireFinite(const float* values, size_t count, const std::string& name) {
  int infinite = 0;
  for (size_t i = 0; i < count; i++) infinite |= !(std::fabs(values[i]) <= 3e38f);
  require(!infinite, name + " must be finite");
}

template <class T>
std::vector<T> Fields::array(const char* name) const {
  const Span<T> span = typedArray<T>(get(name), name);
  return {span.begin(), span.end()};
}

inline Matrix Fields::matrix(const char* name, int rows, int columns) const {
  const Span<float> span = typedArray<float>(get(name), name, size_t(2) * rows * columns);
  requireFinite(span.data, span.size, name);
  Matrix result(rows, columns);
  for (int i = 0; i < rows; i++) std::copy_n(span.data + 2 * i * columns, 2 * columns, result.row(i));
  return result;
}

}  // namespace jcdd
