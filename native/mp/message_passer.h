// jcdd-mp: channel learning, detection and decoding exchange messages after every decoder iteration.
// An attempt that fails is followed by another, from a channel drawn anew around the pilots' estimate.
#pragma once

#include "core/estimators.h"
#include "core/receiver.h"
#include "mp/ep_detector.h"
#include "mp/layered_decoder.h"
#include "mp/spatial_prior.h"

namespace jcdd {

class MessagePasser final : public Receiver {
 public:
  struct Options {
    int attempts, rounds;  // the most, and the most in each
    bool learnPrior;
  };

  MessagePasser(const Link& link, Options options);

  int decode(const Block& block, const Matrix* knownChannel, const Observer& observer) override;
  const float* softBits() const override { return posteriors_.data(); }
  void copyChannel(Matrix& out) override;

 private:
  bool attempt(int index, const Observer& observer);
  void detect(float perturbation, float damping);
  bool decodeUsers();
  void believe(const Floats& llrs, float trust = 1);
  float surprise();
  void report(const Observer& observer) const;

  const Link& link_;
  Options options_;
  SpatialPrior prior_;
  EpDetector detector_;
  std::vector<LayeredDecoder> decoders_;
  std::vector<bool> decoded_;
  Beliefs beliefs_;
  Likelihoods likelihoods_;
  Floats fresh_, llrs_, priors_, posteriors_, doubted_;
  const Block* block_ = nullptr;
  int rounds_ = 0;  // of this block so far
};

}  // namespace jcdd
