#include "turbo/turbo_receiver.h"

#include <stdexcept>

#include "turbo/gamp_detector.h"
#include "turbo/map_detector.h"
#include "turbo/mmse_detector.h"

namespace jcdd {

std::unique_ptr<Detector> makeDetector(const Link& link, const std::string& name) {
  if (name == "mmse") return std::make_unique<MmseDetector>(link);
  if (name == "gamp") return std::make_unique<GampDetector>(link);
  if (name != "map") throw std::invalid_argument("detector must be mmse, map or gamp");
  if (bitsPerSlot(link) > kMaxMapBitsPerSlot)
    throw std::invalid_argument("too many bits a slot for MAP detection");
  return std::make_unique<MapDetector>(link);
}

TurboReceiver::TurboReceiver(const Link& link, std::unique_ptr<Detector> detector, Schedule schedule)
    : link_(link),
      schedule_(schedule),
      estimator_(makeEstimator(link)),
      detector_(std::move(detector)),
      selector_(link),
      precoder_(link.precoder),
      feedback_(link),
      pilotSums_(link),
      sums_(link),
      channel_(link.txAntennas, link.rxAntennas),
      effective_(link.streamCount(), link.rxAntennas),
      sent_(link.txAntennas, link.dataSlots),
      llrs_(link.softSize()),
      posteriors_(link.softSize()) {
  for (const User& user : link.users) decoders_.emplace_back(link, user);
}

int TurboReceiver::decode(const Block& block, const Matrix* knownChannel, const Observer& observer) {
  if (knownChannel) {
    channel_ = *knownChannel;
  } else {
    pilotSums_.assignPilots(link_.pilots, block);
    estimator_->fromPilots(pilotSums_, block.noiseVariance, channel_);
  }
  decoded_.assign(link_.users.size(), false);
  std::fill(feedback_.priors.begin(), feedback_.priors.end(), 0.f);
  for (int round = 1;; round++) {
    feedback_.firstRound = round == 1;
    detector_->detect(block, precoder_.applyAdjoint(channel_, effective_), feedback_, llrs_.data());
    if (round == 1) report(llrs_, observer);
    const bool done = decodeUsers();
    report(posteriors_, observer);
    // An observer is shown the channel that the last decisions give, as a JCDD receiver's is.
    const bool last = done || round == schedule_.rounds;
    if (last && !observer) return round;
    updateSoftSymbols();
    if (schedule_.reestimate && !knownChannel) reestimate(block);
    if (last) return round;
  }
}

// A user whose parity holds is not decoded again, and counts as certain for the others' sake.
bool TurboReceiver::decodeUsers() {
  bool all = true;
  for (size_t u = 0; u < decoders_.size(); u++) {
    if (decoded_[u]) continue;
    decoded_[u] = decoders_[u].decode(llrs_.data(), posteriors_.data(), feedback_.priors.data());
    all &= decoded_[u];
    if (!decoded_[u] || decoders_.size() == 1) continue;
    for (int32_t position : link_.users[u].positions) {
      const float certain = (posteriors_[position] > 0 ? 1 : -1) * SumProductDecoder::kMaxMessage;
      posteriors_[position] = feedback_.priors[position] = certain;
    }
  }
  return all;
}

void TurboReceiver::updateSoftSymbols() {
  for (int k = 0; k < link_.streamCount(); k++) {
    const Stream& stream = link_.streams[k];
    float* means = feedback_.means.row(k);
    for (int i = 0; i < link_.planeSize; i += kLanes) {
      const Vec amplitude = stream.qam16 ? load(&posteriors_[stream.amplitudes + i]) : Vec{};
      const AxisMoments moments =
          momentsOfBits(stream.qam16, {load(&posteriors_[stream.signs + i]), amplitude});
      store(means + i, moments.mean);
      store(feedback_.variances.row(k) + i, moments.variance);
    }
    std::fill(means + 2 * link_.dataSlots, means + link_.planeSize, 0.f);
  }
}

void TurboReceiver::reestimate(const Block& block) {
  sent_ = precoder_.apply(feedback_.means, sent_);
  if (schedule_.selectSlots) selector_.select(pilotSums_, feedback_, block.noiseVariance, sent_);
  sums_.assignAll(pilotSums_, sent_, block);
  estimator_->refine(sums_, block.noiseVariance, channel_);
}

}  // namespace jcdd
