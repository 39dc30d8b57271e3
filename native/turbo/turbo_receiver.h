// The one loop behind every baseline: estimate, detect, decode, feed back.
#pragma once

#include <string>

#include "core/estimators.h"
#include "core/receiver.h"
#include "turbo/slot_selector.h"
#include "turbo/sum_product_decoder.h"

namespace jcdd {

// "mmse", "map" or "gamp". Throws std::invalid_argument for another name, or a search too large.
std::unique_ptr<Detector> makeDetector(const Link& link, const std::string& name);

class TurboReceiver final : public Receiver {
 public:
  struct Schedule {
    int rounds;        // 1 for a decoupled receiver
    bool reestimate;   // ICDD rather than IDD
    bool selectSlots;  // re-estimate from the best slots only
  };

  TurboReceiver(const Link& link, std::unique_ptr<Detector> detector, Schedule schedule);

  int decode(const Block& block, const Matrix* knownChannel, const Observer& observer) override;
  const float* softBits() const override { return posteriors_.data(); }
  void copyChannel(Matrix& out) override { out = channel_; }

 private:
  bool decodeUsers();
  void updateSoftSymbols();
  void reestimate(const Block& block);

  const Link& link_;
  Schedule schedule_;
  std::unique_ptr<Estimator> estimator_;
  std::unique_ptr<Detector> detector_;
  std::vector<SumProductDecoder> decoders_;
  std::vector<bool> decoded_;
  SlotSelector selector_;
  Precoder precoder_;
  Feedback feedback_;
  Regression pilotSums_, sums_;
  Matrix channel_, effective_, sent_;
  Floats llrs_, posteriors_;
};

}  // namespace jcdd
