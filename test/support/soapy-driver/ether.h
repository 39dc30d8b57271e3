#pragma once

#include <algorithm>
#include <chrono>
#include <complex>
#include <condition_variable>
#include <random>
#include <stdexcept>
#include <vector>

#include "options.h"

using Sample = std::complex<float>;

// What lies between the transmit and the receive ports. The receiver waits for a transmitter that is behind,
// so that a busy test machine does not break the signal.
class Ether {
 public:
  explicit Ether(const Options& options)
      : options_(options), signal_(options.channels), turns_(options.channels, 1) {
    if (options.play.empty()) {
      for (auto& channel : signal_) channel.resize(kDepth);
      return;
    }
    std::ifstream file(options.play, std::ios::binary);
    std::vector<Sample> frame(options.channels);
    while (file.read(reinterpret_cast<char*>(frame.data()), std::streamsize(frame.size() * sizeof(Sample)))) {
      for (size_t c = 0; c < frame.size(); c++) signal_[c].push_back(frame[c]);
    }
    if (signal_[0].empty()) throw std::runtime_error("nothing to play in " + options.play);
  }

  // Every tuning leaves channel c another c quarter turns from channel 0.
  void retune(size_t channel) {
    const std::lock_guard lock(mutex_);
    for (size_t turn = 0; turn < channel; turn++) turns_[channel] *= Sample(0, 1);
  }

  void set_transmit_gain(double db) {
    const std::lock_guard lock(mutex_);
    transmit_gain_db_ = db;
  }

  bool sending() {
    const std::lock_guard lock(mutex_);
    return senders_ > 0;
  }

  void stop_sending() {
    const std::lock_guard lock(mutex_);
    senders_ = 0;
    changed_.notify_all();
  }

  size_t send(const void* const* buffers, size_t channels, size_t count, long timeout_us) {
    if (!options_.play.empty()) throw std::runtime_error("the driver is playing a file");
    std::unique_lock lock(mutex_);
    if (senders_ == 0) sent_ = received_;
    senders_ = channels;
    if (!changed_.wait_for(lock, std::chrono::microseconds(timeout_us),
                           [&] { return sent_ < received_ + kDepth; })) {
      return 0;
    }
    count = std::min(count, received_ + kDepth - sent_);
    for (size_t c = 0; c < channels; c++) {
      for (size_t i = 0; i < count; i++)
        signal_[c][(sent_ + i) % kDepth] = static_cast<const Sample*>(buffers[c])[i];
    }
    sent_ += count;
    changed_.notify_all();
    return count;
  }

  void drop(size_t count) {
    const std::lock_guard lock(mutex_);
    received_ += count;
    changed_.notify_all();
  }

  size_t receive(void* const* buffers, const std::vector<size_t>& channels, size_t count, bool silent,
                 long timeout_us) {
    std::unique_lock lock(mutex_);
    const auto ready = [&] { return senders_ == 0 || sent_ > received_; };
    if (!changed_.wait_for(lock, std::chrono::microseconds(timeout_us), ready)) return 0;
    const size_t at = received_ % signal_[0].size();
    count = std::min({count, signal_[0].size() - at, senders_ ? sent_ - received_ : count});
    if (double db; std::ifstream(options_.loss) >> db) loss_db_ = db;
    for (size_t k = 0; k < channels.size(); k++) {
      auto* out = static_cast<Sample*>(buffers[k]);
      if (silent || options_.play.empty()) {
        std::fill_n(out, count, Sample());
      } else {
        std::copy_n(&signal_[channels[k]][at], count, out);
      }
      for (size_t sender = 0; sender < senders_ && !silent; sender++) {
        const Sample weight = path(channels[k], sender);
        for (size_t i = 0; i < count; i++) out[i] += weight * signal_[sender][at + i];
      }
      const float deviation = float(options_.noise / std::sqrt(2.0));
      for (size_t i = 0; i < count && deviation > 0; i++) {
        out[i] += deviation * Sample(normal_(random_), normal_(random_));
      }
    }
    received_ += count;
    changed_.notify_all();
    return count;
  }

 private:
  static constexpr size_t kDepth = 4096;
  // At this transmit gain and no loss, a path has an amplitude of a half.
  static constexpr double kNominalGainDb = 40;

  Sample path(size_t to, size_t from) const {
    const double amplitude = 0.5 * std::pow(10, (transmit_gain_db_ - kNominalGainDb - loss_db_) / 20);
    const double angle = options_.splitter ? 0 : 2 * M_PI * double(to * from) / double(options_.channels);
    return Sample(std::polar(amplitude, angle)) * turns_[to];
  }

  const Options& options_;
  std::mutex mutex_;
  std::condition_variable changed_;
  std::vector<std::vector<Sample>> signal_;
  std::vector<Sample> turns_;
  size_t senders_ = 0, sent_ = 0, received_ = 0;
  double transmit_gain_db_ = 0, loss_db_ = 0;
  std::mt19937 random_{1};
  std::normal_distribution<float> normal_;
};
