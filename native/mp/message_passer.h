// jcdd-mp: channel learning, detection and decoding exchange messages after every decoder iteration.
// An attempt that fails is followed by another, from a channel drawn anew around the pilots' estimate.
#pragma once

#include "core/estimators.h"
#include "core/receiver.h"
#include "mp/ep_detector.h"
#include "mp/layered_decoder.h"
#include "mp/spatial_prior.h"
#include "turbo/tree_search.h"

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
  bool isExhaustive(int attempt) const;
  void restart(float kept);
  void learnChannel(float perturbation);
  void searchSlots();
  void takeLlrs(float damping);
  bool decodeUsers();
  void believe(const Floats& llrs);
  float surprise();

  const Link& link_;
  Options options_;
  SpatialPrior prior_;
  EpDetector detector_;
  TreeSearch<Vec> search_;
  std::vector<LayeredDecoder> decoders_;
  std::vector<bool> decoded_;
  Beliefs beliefs_;
  Likelihoods likelihoods_;
  // LLRs by position: the detector's, those damped, the decoder's extrinsic ones, and the sum of the last
  // two.
  Floats detected_, llrs_, priors_, posteriors_;
  Floats doubted_;  // the posteriors of the best codewords that fit poorly
  const Block* block_ = nullptr;
  int rounds_ = 0;  // of this block so far
};

}  // namespace jcdd
