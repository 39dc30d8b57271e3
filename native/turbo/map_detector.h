// Max-log MAP detection on one channel for all slots: Q = GᴴG/σ² and z = Gᴴy/σ².
#pragma once

#include "turbo/tree_search.h"

namespace jcdd {

class MapDetector final : public Detector {
 public:
  explicit MapDetector(const Link& link)
      : link_(link),
        gram_(link.streamCount(), link.streamCount()),
        matched_(link.streamCount(), link.dataSlots),
        search_(link) {}

  void detect(const Block& block, const Matrix& effective, const Feedback& feedback, float* llrs) override {
    const float scale = 1 / block.noiseVariance;
    setGram(gram_, effective);
    setProduct(matched_, effective, block.data);
    for (int i = 0; i < gram_.rows; i++) {
      for (int j = 0; j <= i; j++)
        search_.setCoupling(i, j, scale * gram_.at(i, j).re, scale * gram_.at(i, j).im);
    }
    for (int first = 0; first < link_.dataSlots; first += kLanes) {
      for (int k = 0; k < gram_.rows; k++) search_.setDrive(k, splat(scale) * loadLanes(matched_, k, first));
      search_.detect(first, feedback.priors.data(), llrs);
    }
  }

 private:
  const Link& link_;
  Matrix gram_, matched_;
  TreeSearch<float> search_;
};

}  // namespace jcdd
