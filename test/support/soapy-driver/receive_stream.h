#pragma once

#include <SoapySDR/Constants.h>
#include <SoapySDR/Errors.h>

#include <atomic>
#include <thread>
#include <utility>

#include "ether.h"

inline long long now_ns() {
  return std::chrono::nanoseconds(std::chrono::steady_clock::now().time_since_epoch()).count();
}

// Samples in real time, with each driver's way of starting and of reporting a loss.
class ReceiveStream {
 public:
  std::atomic<bool> unplugged{false};
  // Holds back the options' times, so that they do not depend on how soon a thread starts.
  bool awaits_sender = false;

  ReceiveStream(const Options& options, Ether& ether) : options_(options), ether_(ether) {}

  void set_up(const std::vector<size_t>& channels, bool metadata) {
    channels_ = channels;
    blind_ = options_.pluto || (options_.bladerf && channels.size() > 1 && !metadata);
  }

  int activate(int flags, long long time_ns, double rate) {
    const bool timed = flags & SOAPY_SDR_HAS_TIME;
    if (timed && options_.pluto) return SOAPY_SDR_NOT_SUPPORTED;
    if (!timed && options_.uhd && channels_.size() > 1) {
      throw std::runtime_error("stream now on multiple channels will fail to time align");
    }
    options_.note(timed ? "receive timed" : "receive untimed");
    late_ = timed && (timed_starts_++ < options_.late_starts || time_ns < now_ns());
    start_ns_ = timed ? time_ns : now_ns();
    rate_ = rate;
    active_ = true;
    return 0;
  }

  void deactivate() { active_ = false; }

  int read(void* const* buffers, size_t most, int& flags, long long& time_ns, long timeout_us) {
    if (flags != 0) throw std::runtime_error("the flags were not reset");
    awaits_sender = awaits_sender && !ether_.sending();
    if (awaits_sender) first_ = position_;
    if (seconds() >= options_.unplug_at) unplugged = true;
    if (unplugged) throw std::runtime_error("LIBUSB_ERROR_NO_DEVICE");
    if (active_ && late_) return options_.uhd ? SOAPY_SDR_STREAM_ERROR : SOAPY_SDR_TIME_ERROR;
    if (bad_reads_ < options_.bad_first_reads)
      return bad_reads_++ % 2 ? SOAPY_SDR_OVERFLOW : SOAPY_SDR_TIMEOUT;

    // Every third read is short.
    const size_t wanted = std::min(most, reads_ % 3 == 2 ? mtu() / 3 : mtu());
    const long long wait_ns = time_of(position_ + wanted) + slip_ns_ - now_ns();
    if (std::isinf(options_.buffer)) slip_ns_ += std::max(0LL, -wait_ns - kMostCatchUpNs);
    const bool idle = !active_ || seconds() >= options_.hang_at || wait_ns > 1000 * timeout_us;
    std::this_thread::sleep_for(std::chrono::nanoseconds(idle ? 1000 * timeout_us : wait_ns));
    if (idle) return SOAPY_SDR_TIMEOUT;

    if (const size_t dropped = overflow(-double(wait_ns) / 1e9)) {
      options_.note("dropped " + std::to_string(dropped));
      ether_.drop(dropped);
      position_ += dropped;
      unreported_ = true;
      if (!options_.lime && !blind_) return SOAPY_SDR_OVERFLOW;
      return read(buffers, most, flags, time_ns, timeout_us);
    }
    const bool silent = seconds() >= options_.silent_from && seconds() < options_.silent_until;
    const size_t count = ether_.receive(buffers, channels_, wanted, silent, timeout_us);
    if (count == 0) return SOAPY_SDR_TIMEOUT;
    if (options_.stamps) flags = SOAPY_SDR_HAS_TIME;
    // Two bladeRF channels step one sample too far on every read.
    time_ns = blind_ ? 0 : time_of(position_ + (options_.bladerf && channels_.size() > 1 ? reads_ : 0));
    position_ += count;
    reads_++;
    return int(count);
  }

  int status() {
    if (!options_.lime) return SOAPY_SDR_NOT_SUPPORTED;
    return std::exchange(unreported_, false) ? SOAPY_SDR_TIME_ERROR : SOAPY_SDR_TIMEOUT;
  }

  size_t mtu() const { return options_.bladerf ? 4096 : 2040; }

 private:
  static constexpr long long kMostCatchUpNs = 50'000'000;

  double seconds() const { return double(position_ - first_) / rate_; }
  long long time_of(size_t position) const {
    return start_ns_ + std::llround(1e9 * double(position) / rate_);
  }

  size_t overflow(double backlog_seconds) {
    if (backlog_seconds > options_.buffer) return size_t(backlog_seconds * rate_);
    if (seconds() < options_.overflow_at || reads_ < next_overflow_read_) return 0;
    next_overflow_read_ = options_.overflow_every ? reads_ + options_.overflow_every : SIZE_MAX;
    return options_.overflow_samples;
  }

  const Options& options_;
  Ether& ether_;
  std::vector<size_t> channels_;
  // Neither time stamps nor overflows mean anything.
  bool blind_ = false;
  bool active_ = false, late_ = false, unreported_ = false;
  double rate_ = 1;
  long long start_ns_ = 0, slip_ns_ = 0;
  size_t first_ = 0, position_ = 0, reads_ = 0, next_overflow_read_ = 0;
  int timed_starts_ = 0, bad_reads_ = 0;
};
