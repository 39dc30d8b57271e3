#include "mp/antenna_group.h"

namespace jcdd {
namespace {

// Both were found by search on simulated blocks. The first is how much of the symbols' variance joins the
// Gram matrix, between none, right for means that had not seen their own slot, and all, as in expectation
// maximisation. The second allows for a slot's samples also reaching the other slots' means, through the
// decoder.
constexpr float kSpreadShare = 0.7f, kOvercorrection = 1.15f;

void setIdentity(Matrix& out) {
  out.clear();
  out.addToDiagonal(1);
}

}  // namespace

AntennaGroup::AntennaGroup(const Link& link, int size)
    : link_(link),
      pilotsAdjoint_(link.pilotSlots, size),
      dataAdjoint_(link.dataSlots, size),
      data_(size, link.dataSlots),
      energies_(SlotArray::vectorsOf(link)),
      weights_(energies_),
      streamPowers_(link.streamCount()),
      baseGram_(link.streamCount(), link.streamCount()),
      baseCross_(link.streamCount(), size),
      pilotMap_(link.streamCount(), link.pilotSlots),
      pilotNoise_(pilotsAdjoint_),
      perturbation_(baseCross_),
      means_(link.streamCount(), link.dataSlots),
      weighted_(means_),
      gram_(baseGram_),
      cross_(baseCross_),
      work_(baseGram_),
      inverse_(baseGram_),
      channel_(baseCross_),
      channelGram_(baseGram_),
      matched_(means_) {}

void AntennaGroup::assign(const Block& block, const int* directions, float power) {
  noiseVariance_ = block.noiseVariance;
  std::fill(energies_.begin(), energies_.end(), Vec{});
  for (int r = 0; r < size(); r++) {
    std::copy_n(block.data.row(directions[r]), data_.stride, data_.row(r));
    for (int slot = 0; slot < link_.pilotSlots; slot++)
      pilotsAdjoint_.set(slot, r, block.pilotsAdjoint.at(slot, directions[r]));
    for (size_t vector = 0; vector < energies_.size(); vector++) {
      const LaneComplex y = loadLanes(data_, r, int(vector) * kLanes);
      energies_[vector] += dot(y, y);
    }
  }
  setAdjoint(dataAdjoint_, data_);

  // The pilots give Gᴴ the mean A⁻¹·P·Y_Pᴴ and the covariance σ²·A⁻¹, with A = P·Pᴴ + σ²·C⁻¹.
  Matrix antennaGram(link_.txAntennas, link_.txAntennas), work(antennaGram);
  setGram(antennaGram, link_.pilots);
  addScaled(antennaGram, link_.prior.txPrecision, noiseVariance_ / power);
  if (link_.precoder.empty()) {
    baseGram_ = antennaGram;
    pilotMap_ = link_.pilots;
    std::fill(streamPowers_.begin(), streamPowers_.end(), power);
  } else {
    Matrix solved = link_.precoder;
    solveRidge(antennaGram, 0, solved, work);
    const Matrix toStreams = adjoint(link_.precoder), covariance = product(toStreams, solved);
    setIdentity(baseGram_);
    solveRidge(covariance, 1e-6f * covariance.trace(), baseGram_, work_);
    setProduct(pilotMap_, product(baseGram_, adjoint(solved)), link_.pilots);
    for (int k = 0; k < link_.streamCount(); k++)
      streamPowers_[k] = power * correlateRows(toStreams, k, toStreams, k).re;
  }
  setProduct(baseCross_, pilotMap_, pilotsAdjoint_);
}

void AntennaGroup::learn(const Beliefs& beliefs, float perturbation) {
  const int streams = link_.streamCount();
  Vec spread[kMaxTxAntennas];
  std::fill_n(spread, streams, Vec{});
  for (int vector = 0; vector < int(weights_.size()); vector++) {
    // What is unsure of a slot's symbols acts as more noise.
    Vec noise = splat(noiseVariance_);
    for (int k = 0; k < streams; k++) {
      const LaneComplex variance = beliefs.variances.at(vector)[k];
      noise += streamPowers_[k] * (variance.re + variance.im);
    }
    weights_[vector] = noiseVariance_ / noise;
    for (int k = 0; k < streams; k++) {
      const LaneComplex mean = beliefs.means.at(vector)[k], variance = beliefs.variances.at(vector)[k];
      // A mean of exactly 0 is padding, or a slot of which nothing is known yet.
      spread[k] += dot(mean, mean) > 0 ? weights_[vector] * (variance.re + variance.im) : Vec{};
      storeLanes(means_.row(k), means_.stride, vector * kLanes, mean);
      storeLanes(weighted_.row(k), means_.stride, vector * kLanes, weights_[vector] * mean);
    }
  }
  for (int i = 0; i < streams; i++) {
    for (int j = 0; j <= i; j++) {
      Complex value = correlateRows(weighted_, i, means_, j);
      if (i == j) value.re += kSpreadShare * sum(spread[i]);
      gram_.set(i, j, value);
      gram_.set(j, i, {value.re, i == j ? 0 : -value.im});
    }
  }
  addScaled(gram_, baseGram_, 1);
  setProduct(cross_, weighted_, dataAdjoint_);
  addScaled(cross_, baseCross_, 1);
  if (perturbation != 0) addScaled(cross_, perturbation_, perturbation);
  setIdentity(inverse_);
  solveRidge(gram_, 0, inverse_, work_);
  setProduct(channel_, inverse_, cross_);
  setGram(channelGram_, channel_);
  setProduct(matched_, channel_, data_);
}

void AntennaGroup::addLikelihoods(const Beliefs& beliefs, Likelihoods& out) const {
  withStreamCount(link_.streamCount(), [&](auto streams) {
    for (int vector = 0; vector < int(weights_.size()); vector++) addSlots(streams, vector, beliefs, out);
  });
}

// Leaving a slot out changes the channel by rank one (Sherman-Morrison): G ← G - c·r·uᴴ, with the slot's
// mean m, its residual r = y - G·m, u = gram⁻¹·m and c = weight/(1 - weight·mᴴu).
template <class Count>
void AntennaGroup::addSlots(Count streams, int vector, const Beliefs& beliefs, Likelihoods& out) const {
  const LaneComplex* m = beliefs.means.at(vector);
  LaneComplex u[kMaxTxAntennas], q[kMaxTxAntennas], z[kMaxTxAntennas];  // q = Gᴴr, z = Gᴴy
  Vec leverage{}, lengthOfU{}, explained{};
  LaneComplex residualByY{energies_[vector], Vec{}};  // rᴴy
  for (int i = 0; i < streams; i++) {
    q[i] = z[i] = loadLanes(matched_, i, vector * kLanes);
    u[i] = LaneComplex{};
    for (int j = 0; j < streams; j++) {
      u[i] = u[i] + splat(inverse_.at(i, j)) * m[j];
      q[i] = q[i] - splat(channelGram_.at(i, j)) * m[j];
    }
    leverage += dot(m[i], u[i]);
    lengthOfU += dot(u[i], u[i]);
    explained += dot(m[i], q[i]);
    residualByY = residualByY - conjugated(m[i]) * z[i];
  }
  const Vec c = kOvercorrection * weights_[vector] / max(1 - weights_[vector] * leverage, splat(1e-3f));
  const Vec halfResidual = 0.5f * c * max(residualByY.re - explained, Vec{});
  // The channel's own uncertainty adds to the noise.
  const Vec scale = 1 / (noiseVariance_ * (1 + inverse_.trace() + c * lengthOfU));

  LaneComplex *precision = out.precision.at(vector), *drive = out.drive.at(vector);
  for (int i = 0; i < streams; i++) {
    q[i] = q[i] - halfResidual * u[i];
    u[i] = c * u[i];
    drive[i] = drive[i] + scale * (z[i] - u[i] * residualByY);
    for (int j = 0; j <= i; j++) {
      const LaneComplex entry =
          splat(channelGram_.at(i, j)) - q[i] * conjugated(u[j]) - u[i] * conjugated(q[j]);
      precision[i * streams + j] = precision[i * streams + j] + scale * entry;
    }
  }
}

AntennaGroup::Misfit AntennaGroup::misfit() const {
  Matrix residual = data_;
  addProduct(residual, adjoint(channel_), means_, -1);
  // The data's share of the degrees of freedom that the fit has used up.
  const float used = link_.streamCount() - innerProduct(inverse_, baseGram_);
  const float value = innerProduct(residual, residual) / noiseVariance_;
  return {value, size() * (link_.dataSlots - used), innerProduct(data_, data_) / noiseVariance_ - value};
}

}  // namespace jcdd
