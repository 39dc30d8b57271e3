// A receiver as JavaScript sees it: see KernelReceiver in src/phy/receivers/kernel-receiver.ts.
#pragma once

#include <chrono>
#include <cstring>

#include "binding/link_argument.h"
#include "jcdd/gradient.h"
#include "mp/message_passer.h"
#include "turbo/turbo_receiver.h"

namespace jcdd {

class ReceiverObject : public Napi::ObjectWrap<ReceiverObject> {
 public:
  static Napi::Function define(Napi::Env env) {
    return DefineClass(env, "Receiver",
                       {InstanceMethod<&ReceiverObject::call<&ReceiverObject::setLayers>>("setLayers"),
                        InstanceMethod<&ReceiverObject::call<&ReceiverObject::decode>>("decode"),
                        InstanceMethod<&ReceiverObject::call<&ReceiverObject::inspect>>("inspect"),
                        InstanceMethod<&ReceiverObject::call<&ReceiverObject::gradient>>("gradient")});
  }

  explicit ReceiverObject(const Napi::CallbackInfo& info)
      : ObjectWrap(info),
        link_(guarded(info.Env(), [&] { return readLink(info[0]); })),
        block_(link_),
        channel_(link_.txAntennas, link_.rxAntennas) {
    guarded(info.Env(), [&] { build(Fields(info[1], "options")); });
  }

 private:
  static constexpr int kMaxLayers = 10000, kMaxRounds = 1000, kMaxAttempts = 1000;

  // The first two arguments of decode, inspect and gradient.
  struct Batch {
    Span<float> samples, noiseVariances;
    size_t count() const { return noiseVariances.size; }
  };

  template <Napi::Value (ReceiverObject::*Method)(const Napi::CallbackInfo&)>
  Napi::Value call(const Napi::CallbackInfo& info) {
    return guarded(info.Env(), [&] {
      [[maybe_unused]] const FlushDenormals flush;
      return (this->*Method)(info);
    });
  }

  void build(const Fields& options) {
    if (options.has("detector")) {
      const TurboReceiver::Schedule schedule{options.integer("rounds", 1, kMaxRounds),
                                             options.flag("reestimate"), options.flag("selectSlots")};
      receiver_ =
          std::make_unique<TurboReceiver>(link_, makeDetector(link_, options.text("detector")), schedule);
      takesKnownChannel_ = true;
      return;
    }
    if (options.has("attempts")) {
      const MessagePasser::Options effort{options.integer("attempts", 1, kMaxAttempts),
                                          options.integer("rounds", 1, kMaxRounds),
                                          options.flag("learnPrior")};
      receiver_ = std::make_unique<MessagePasser>(link_, effort);
      return;
    }
    const Network::Variant variant{options.flag("sparse"), options.flag("unfolded")};
    auto network = std::make_unique<Network>(link_, variant);
    network_ = network.get();
    receiver_ = std::move(network);
    if (variant.unfolded) gradient_ = std::make_unique<Gradient>(*network_);
  }

  Napi::Value setLayers(const Napi::CallbackInfo& info) {
    require(network_, "only a JCDD receiver has layers");
    const Span<float> table = typedArray<float>(info[0], "layers");
    const size_t depth = table.size / kParameterCount;
    require(depth >= 1 && depth <= kMaxLayers && table.size % kParameterCount == 0,
            "layers has a bad length");
    requireFinite(table.data, table.size, "layers");
    std::vector<LayerParameters> layers(depth);
    std::memcpy(layers.data(), table.data, table.size * sizeof(float));
    network_->setLayers(std::move(layers));
    return info.Env().Undefined();
  }

  // (samples, noiseVariances, knownChannels?, bits, parityOk, iterations, micros); the last four are written.
  Napi::Value decode(const Napi::CallbackInfo& info) {
    const Batch batch = readBatch(info);
    const float* known = readKnownChannels(info[2], batch);
    uint8_t* bits = typedArray<uint8_t>(info[3], "bits", batch.count() * link_.codewordBits).data;
    uint8_t* parityOk = typedArray<uint8_t>(info[4], "parityOk", batch.count() * link_.users.size()).data;
    int32_t* iterations = typedArray<int32_t>(info[5], "iterations", batch.count()).data;
    float* micros = typedArray<float>(info[6], "micros", batch.count()).data;
    for (size_t index = 0; index < batch.count(); index++) {
      const auto began = std::chrono::steady_clock::now();
      iterations[index] = run(batch, index, known, {});
      const float* soft = receiver_->softBits();
      for (const User& user : link_.users) {
        for (int32_t position : user.positions) *bits++ = soft[position] <= 0;
        *parityOk++ = user.satisfiesParity(soft);
      }
      micros[index] =
          std::chrono::duration<float, std::micro>(std::chrono::steady_clock::now() - began).count();
    }
    return info.Env().Undefined();
  }

  // (samples, noiseVariances, knownChannels?, channel) of one block. Writes G, and returns the soft bits.
  Napi::Value inspect(const Napi::CallbackInfo& info) {
    const Batch batch = readBatch(info);
    require(batch.count() == 1, "inspect takes one block");
    const float* known = readKnownChannels(info[2], batch);
    float* estimate = typedArray<float>(info[3], "channel", channelFloats()).data;
    std::vector<float> trace;
    run(batch, 0, known, [&](const float* leans) {
      for (const User& user : link_.users) {
        for (int32_t position : user.positions) trace.push_back(0.5f - leans[position]);
      }
    });
    receiver_->copyChannel(channel_);
    const Matrix channel = adjoint(channel_);
    for (int r = 0; r < channel.rows; r++)
      estimate = std::copy_n(channel.row(r), 2 * channel.columns, estimate);
    auto softBits = Napi::Float32Array::New(info.Env(), trace.size());
    std::copy(trace.begin(), trace.end(), softBits.Data());
    return softBits;
  }

  // (samples, noiseVariances, codewords, loss, losses, gradients); the last two are written.
  Napi::Value gradient(const Napi::CallbackInfo& info) {
    require(gradient_ != nullptr, "only an unfolded network has gradients");
    const Fields fields(info[3], "loss");
    const Loss loss{fields.integer("firstLayer", 0, kMaxLayers), float(fields.number("sharpness", 0, 1e4)),
                    float(fields.number("knee", 0, 1e6))};
    require(loss.firstLayer < network_->depth(), "firstLayer must lie within the layers");
    const Batch batch = readBatch(info);
    std::vector<LayerParameters> layers(network_->depth() - loss.firstLayer);
    const size_t floats = layers.size() * kParameterCount;
    const uint8_t* codewords =
        typedArray<uint8_t>(info[2], "codewords", batch.count() * link_.codewordBits).data;
    float* losses = typedArray<float>(info[4], "losses", batch.count()).data;
    float* gradients = typedArray<float>(info[5], "gradients", batch.count() * floats).data;
    for (size_t index = 0; index < batch.count(); index++) {
      loadBlock(batch, index);
      losses[index] =
          gradient_->evaluate(block_, codewords + index * link_.codewordBits, loss, layers.data());
      std::memcpy(gradients + index * floats, layers.data(), floats * sizeof(float));
    }
    return info.Env().Undefined();
  }

  size_t channelFloats() const { return size_t(2) * link_.rxAntennas * link_.txAntennas; }

  Batch readBatch(const Napi::CallbackInfo& info) const {
    require(!network_ || network_->depth() > 0, "call setLayers first");
    const Span<float> noiseVariances = typedArray<float>(info[1], "noiseVariances");
    for (float value : noiseVariances)
      require(value > 0 && std::isfinite(value), "noiseVariances must be positive");
    const Span<float> samples =
        typedArray<float>(info[0], "samples", noiseVariances.size * link_.blockFloats());
    requireFinite(samples.data, samples.size, "samples");
    return {samples, noiseVariances};
  }

  const float* readKnownChannels(Napi::Value value, const Batch& batch) const {
    if (value.IsUndefined()) return nullptr;
    require(takesKnownChannel_, "a JCDD receiver takes no known channel");
    const Span<float> channels = typedArray<float>(value, "knownChannels", batch.count() * channelFloats());
    requireFinite(channels.data, channels.size, "knownChannels");
    return channels.data;
  }

  void loadBlock(const Batch& batch, size_t index) {
    block_.assign(batch.samples.data + index * link_.blockFloats(), batch.noiseVariances.data[index]);
  }

  int run(const Batch& batch, size_t index, const float* knownChannels, const Receiver::Observer& observer) {
    loadBlock(batch, index);
    if (!knownChannels) return receiver_->decode(block_, nullptr, observer);
    const float* entry = knownChannels + index * channelFloats();
    for (int r = 0; r < link_.rxAntennas; r++) {
      for (int m = 0; m < link_.txAntennas; m++, entry += 2) channel_.set(m, r, {entry[0], -entry[1]});
    }
    return receiver_->decode(block_, &channel_, observer);
  }

  const Link link_;
  Block block_;
  Matrix channel_;
  std::unique_ptr<Receiver> receiver_;
  bool takesKnownChannel_ = false;
  Network* network_ = nullptr;
  std::unique_ptr<Gradient> gradient_;
};

}  // namespace jcdd
