// A SoapySDR module, "jcddtest", with the documented habits of the UHD, Lime, bladeRF and Pluto drivers.
// It is no radio: options.h lists what it can be made to do.
#include <SoapySDR/Device.hpp>
#include <SoapySDR/Registry.hpp>
#include <array>

#include "receive_stream.h"

namespace {

using SoapySDR::Kwargs;
using SoapySDR::Stream;
using Names = std::vector<std::string>;

struct Port {
  double rate = 0, frequency = 1e9, gain = 20, bandwidth = 56e6;
  std::string antenna = "TX/RX";
};

class TestDevice : public SoapySDR::Device {
 public:
  explicit TestDevice(const Kwargs& args) : options_{args} {
    for (auto& side : ports_) side.resize(options_.channels);
  }
  ~TestDevice() override { options_.note("closed"); }

  std::string getDriverKey() const override { return "jcddtest"; }
  std::string getHardwareKey() const override { return "like " + options_.like; }
  size_t getNumChannels(int) const override { return options_.channels; }
  bool getFullDuplex(int, size_t) const override { return !options_.args.count("halfDuplex"); }

  Names listAntennas(int side, size_t) const override {
    return side == SOAPY_SDR_RX ? Names{"TX/RX", "RX2"} : Names{"TX/RX"};
  }
  void setAntenna(int side, size_t channel, const std::string& name) override {
    port(side, channel).antenna = name;
  }
  std::string getAntenna(int side, size_t channel) const override { return port(side, channel).antenna; }

  SoapySDR::Range getGainRange(int, size_t) const override { return {0, 76}; }
  void setGain(int side, size_t channel, double gain) override {
    const bool stuck = side == SOAPY_SDR_RX && channel == 1;
    gain = port(side, channel).gain = std::min(std::round(4 * gain) / 4, stuck ? options_.stuck_gain : 76);
    if (side == SOAPY_SDR_RX || channel > 0) return;
    ether_.set_transmit_gain(gain);
    options_.note("transmit gain " + std::to_string(int(gain)));
  }
  double getGain(int side, size_t channel) const override { return port(side, channel).gain; }

  SoapySDR::RangeList getFrequencyRange(int, size_t) const override { return {{70e6, 6e9}}; }
  void setFrequency(int side, size_t channel, double frequency, const Kwargs& args) override {
    if (options_.lime && port(side, channel).rate == 0)
      throw std::runtime_error("the sample rate is not set");
    if (args.count("OFFSET")) options_.note("offset " + args.at("OFFSET"));
    port(side, channel).frequency = frequency;
    if (side == SOAPY_SDR_RX) ether_.retune(channel);
  }
  double getFrequency(int side, size_t channel) const override { return port(side, channel).frequency; }

  // Rates come in steps of 1 kS/s.
  SoapySDR::RangeList getSampleRateRange(int, size_t) const override { return {{50e3, 61.44e6}}; }
  void setSampleRate(int side, size_t channel, double rate) override {
    port(side, channel).rate = 1e3 * std::round(rate / 1e3);
  }
  double getSampleRate(int side, size_t channel) const override { return port(side, channel).rate; }

  void setBandwidth(int side, size_t channel, double bandwidth) override {
    if (bandwidth < 200e3) throw std::runtime_error("no filter is that narrow");
    port(side, channel).bandwidth = bandwidth;
  }
  double getBandwidth(int side, size_t channel) const override { return port(side, channel).bandwidth; }

  // "gpsdo" is listed and accepted, but none is fitted. Nothing is plugged into "external".
  Names listClockSources() const override {
    if (options_.pluto) return {};
    return options_.bladerf ? Names{"internal", "ref_in"} : Names{"internal", "external", "gpsdo"};
  }
  void setClockSource(const std::string& source) override {
    clock_source_ = source == "gpsdo" ? "internal" : source;
  }
  std::string getClockSource() const override { return options_.pluto ? "" : clock_source_; }
  Names listTimeSources() const override { return options_.uhd ? Names{"none", "external"} : Names{}; }
  void setTimeSource(const std::string& source) override { time_source_ = source; }
  std::string getTimeSource() const override { return options_.uhd ? time_source_ : ""; }
  Names listSensors() const override { return options_.uhd ? Names{"ref_locked"} : Names{}; }
  std::string readSensor(const std::string&) const override {
    return clock_source_ == "internal" ? "true" : "false";
  }
  Names listSensors(int, size_t) const override { return options_.uhd ? Names{"lo_locked"} : Names{}; }
  std::string readSensor(int, size_t, const std::string&) const override { return "true"; }

  bool hasHardwareTime(const std::string& what) const override {
    return what.empty() ? !options_.pluto : options_.uhd;
  }
  long long getHardwareTime(const std::string&) const override { return now_ns(); }
  void setHardwareTime(long long, const std::string& what) override { options_.note("time " + what); }

  SoapySDR::ArgInfoList getStreamArgsInfo(int, size_t) const override {
    SoapySDR::ArgInfo info;
    info.key = options_.bladerf ? "meta" : "buffers";
    return {info};
  }

  Stream* setupStream(int side, const std::string& format, const std::vector<size_t>& channels,
                      const Kwargs& args) override {
    if (format != "CF32") throw std::runtime_error("only CF32");
    if (options_.bladerf && channels.size() > 1 && channels != std::vector<size_t>{0, 1}) {
      throw std::runtime_error("invalid channel selection");
    }
    if (side == SOAPY_SDR_RX) {
      receiver_.set_up(channels, args.count("meta") && args.at("meta") == "meta");
      return reinterpret_cast<Stream*>(&receiver_);
    }
    options_.note("transmit set up");
    senders_ = channels.size();
    receiver_.awaits_sender = true;
    return reinterpret_cast<Stream*>(&ether_);
  }

  size_t getStreamMTU(Stream*) const override { return receiver_.mtu(); }

  int activateStream(Stream* stream, int flags, long long time_ns, size_t) override {
    if (receives(stream)) return receiver_.activate(flags, time_ns, port(SOAPY_SDR_RX, 0).rate);
    options_.note("transmit on");
    return 0;
  }

  int deactivateStream(Stream* stream, int, long long) override {
    if (receives(stream)) {
      receiver_.deactivate();
    } else {
      options_.note("transmit off");
      ether_.stop_sending();
    }
    return 0;
  }

  int readStream(Stream*, void* const* buffers, size_t count, int& flags, long long& time_ns,
                 long timeout_us) override {
    return receiver_.read(buffers, count, flags, time_ns, timeout_us);
  }

  int writeStream(Stream*, const void* const* buffers, size_t count, int& flags, long long,
                  long timeout_us) override {
    if (receiver_.unplugged) throw std::runtime_error("LIBUSB_ERROR_NO_DEVICE");
    if (flags & SOAPY_SDR_HAS_TIME) options_.note("transmit timed");
    if (flags & SOAPY_SDR_END_BURST) {
      options_.note("transmit end of burst");
      return int(count);
    }
    const size_t sent = ether_.send(buffers, senders_, count, timeout_us);
    return sent > 0 ? int(sent) : SOAPY_SDR_TIMEOUT;
  }

  int readStreamStatus(Stream* stream, size_t&, int&, long long&, long) override {
    if (receives(stream)) return receiver_.status();
    return options_.args.count("underflow") ? SOAPY_SDR_UNDERFLOW : SOAPY_SDR_TIMEOUT;
  }

 private:
  bool receives(Stream* stream) const { return static_cast<void*>(stream) == &receiver_; }

  Port& port(int side, size_t channel) const {
    if (receiver_.unplugged) throw std::runtime_error("LIBUSB_ERROR_NO_DEVICE");
    return ports_.at(size_t(side)).at(channel);
  }

  const Options options_;
  Ether ether_{options_};
  ReceiveStream receiver_{options_, ether_};
  mutable std::array<std::vector<Port>, 2> ports_;
  size_t senders_ = 0;
  std::string clock_source_ = "internal", time_source_ = "none";
};

SoapySDR::KwargsList find(const Kwargs& args) {
  if (args.count("serial") && args.at("serial") != "T1") return {};
  Kwargs found = args;
  found["serial"] = "T1";
  found["label"] = "JCDD test driver";
  return {found};
}

SoapySDR::Device* make(const Kwargs& args) {
  if (find(args).empty()) throw std::runtime_error("no devices found");
  if (args.count("busy")) throw std::runtime_error("the device is in use");
  return new TestDevice(args);
}

const SoapySDR::Registry registration("jcddtest", &find, &make, SOAPY_SDR_ABI_VERSION);

}  // namespace
