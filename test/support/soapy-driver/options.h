#pragma once

#include <SoapySDR/Types.hpp>
#include <cmath>
#include <fstream>
#include <mutex>
#include <string>

// The device string. Times are seconds of the receive stream, from the start of sending if there is any.
struct Options {
  SoapySDR::Kwargs args;

  std::string text(const std::string& key, const std::string& otherwise = "") const {
    const auto found = args.find(key);
    return found == args.end() ? otherwise : found->second;
  }
  double number(const std::string& key, double otherwise) const {
    return args.count(key) ? std::stod(args.at(key)) : otherwise;
  }

  // Whose habits the driver has.
  std::string like = text("like", "uhd");
  bool uhd = like == "uhd", lime = like == "lime", bladerf = like == "bladerf", pluto = like == "pluto";
  size_t channels = pluto ? 1 : size_t(number("channels", 2));

  // What is received: interleaved cf32 from a file, in a loop, or else what is transmitted.
  std::string play = text("play");
  // All antennas see the same sum, as through a splitter, in place of an orthogonal channel.
  bool splitter = args.count("splitter");
  // The rms noise per complex sample, and a file that holds the path loss in dB.
  double noise = number("noise", play.empty() ? 0.01 : 0);
  std::string loss = text("loss");

  // Seconds of samples that the driver keeps for a slow reader. Without it, the stream falls behind the
  // clock.
  double buffer = number("buffer", INFINITY);
  double overflow_at = number("overflowAt", INFINITY);
  size_t overflow_samples = size_t(number("overflowSamples", 10000));
  // From overflowAt on, after every so many reads.
  size_t overflow_every = size_t(number("overflowEvery", 0));
  double silent_from = number("silentFrom", INFINITY), silent_until = number("silentUntil", INFINITY);
  // After the one, calls throw; after the other, reads time out.
  double unplug_at = number("unplugAt", INFINITY), hang_at = number("hangAt", INFINITY);
  // Timed starts that come too late, and first reads that time out or overflow.
  int late_starts = int(number("lateStarts", 0)), bad_first_reads = int(number("badFirstReads", 0));
  // Channel 1 takes no more gain than this.
  double stuck_gain = number("stuckGain", INFINITY);
  bool stamps = !pluto && !args.count("noStamps");

  // Appends a line to the file `journal`, for tests to see what the bench did.
  void note(const std::string& line) const {
    static std::mutex mutex;
    const std::lock_guard lock(mutex);
    if (args.count("journal")) std::ofstream(args.at("journal"), std::ios::app) << line << '\n';
  }
};
