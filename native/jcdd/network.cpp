#include "jcdd/network.h"

#include "jcdd/bit_update.h"

namespace jcdd {
namespace {

// From streams to the inputs of the channel, which for the S variant are transmit beams.
Matrix precoderOf(const Link& link, bool sparse) {
  if (!sparse) return link.precoder;
  const Matrix toBeams = adjoint(link.txBeams);
  return link.precoder.empty() ? toBeams : product(toBeams, link.precoder);
}

}  // namespace

Network::State::State(const Link& link, size_t rowsSize)
    : leans(link.softSize()),
      pushes(link.softSize()),
      rows(rowsSize),
      symbols(link.streamCount(), link.dataSlots),
      channel(link.txAntennas, link.rxAntennas),
      sums(link),
      descent(channel),
      streamGram(link.streamCount(), link.streamCount()),
      target(symbols) {
  leans[link.knownZero] = 0.5f;
}

Network::Network(const Link& link, Variant variant)
    : link_(link),
      variant_(variant),
      polytope_(link),
      pilotEstimator_(makeEstimator(link)),
      fullEstimator_(link),
      detector_(link),
      beamspace_(link),
      largestEigenvalue_(link.streamCount()),
      precoder_(precoderOf(link, variant.sparse)),
      pilotSums_(link),
      beamBlock_(link),
      sent_(link.txAntennas, link.dataSlots),
      effective_(link.streamCount(), link.rxAntennas),
      work_(link.txAntennas, link.txAntennas),
      state_(link, polytope_.rowsSize()) {}

int Network::decode(const Block& block, const Matrix*, const Observer& observer) {
  start(block, state_);
  if (observer) observer(softBits());
  for (int index = 0; index < depth(); index++) {
    updateBits(layers_[index], state_, state_);
    if (observer) observer(softBits());
    if (satisfiesParity(state_)) return index + 1;
    prepareNext(layers_[index], state_, state_);
  }
  return depth();
}

void Network::copyChannel(Matrix& out) {
  if (variant_.sparse) return beamspace_.leave(state_.channel, out);
  // As Algorithm 1 ends: from the decided bits. Soft ones are shrunk, and would inflate the channel.
  Matrix decided(link_.streamCount(), link_.dataSlots);
  for (int k = 0; k < decided.rows; k++) {
    const Stream& stream = link_.streams[k];
    for (int i = 0; i < 2 * decided.columns; i++) {
      const bool outer = stream.qam16 && state_.leans[stream.amplitudes + i] <= 0;
      decided.row(k)[i] = levelValue(stream.qam16, (state_.leans[stream.signs + i] <= 0) + 2 * outer);
    }
  }
  regress(decided, state_.sums);
  fullEstimator_.refine(state_.sums, block_->noiseVariance, out);
}

void Network::start(const Block& block, State& state) {
  block_ = &block;
  pilotSums_.assignPilots(link_.pilots, block);
  pilotEstimator_->fromPilots(pilotSums_, block.noiseVariance, state.channel);
  if (variant_.sparse) {
    beamBlock_.assignRotated(block, link_.rxBeams);
    block_ = &beamBlock_;
    beamspace_.enter(pilotSums_, pilotSums_);
    beamspace_.enter(state.channel, state.channel);
  }

  float* leans = state.leans.data();
  std::fill_n(leans, link_.knownZero, 0.f);
  detector_.detect(*block_, precoder_.applyAdjoint(state.channel, effective_), state.symbols, leans);
  for (int i = 0; i < link_.knownZero; i += kLanes) store(leans + i, 0.5f * tanhOfHalf(load(leans + i)));
  std::fill(state.pushes.begin(), state.pushes.end(), 0.f);
  state.rowsAreZero = true;

  if (!variant_.sparse) estimateGaussian(1 / link_.prior.largestPower, state);
  setGram(state.streamGram, precoder_.applyAdjoint(state.channel, effective_));
  state.lambda = largestEigenvalue_(state.streamGram);
}

void Network::updateBits(const LayerParameters& layer, const State& from, State& to) {
  if (variant_.sparse) {
    regress(from.symbols, to.sums);
    const float threshold = block_->noiseVariance * layer.epsilon * layer.tau;
    istaStep(to.sums, from.channel, layer.tau, threshold, to.descent, to.channel);
  }
  const Matrix& effective = precoder_.applyAdjoint(variant_.sparse ? to.channel : from.channel, effective_);
  setGram(to.streamGram, effective);

  // The S variant steps λ before it is used, the G variant after.
  const float stepped = from.lambda * layer.lambdaStep;
  const float lambda = !variant_.unfolded ? largestEigenvalue_(to.streamGram)
                       : variant_.sparse  ? stepped
                                          : from.lambda;
  to.lambda = stepped;

  // D = GᴴY_D + (λI - GᴴG)·S_D
  setScaled(to.target, from.symbols, lambda);
  addProduct(to.target, effective, block_->data);
  addProduct(to.target, to.streamGram, from.symbols, -1);
  solveBits(layer, lambda, from, to);
}

void Network::prepareNext(const LayerParameters& layer, const State& from, State& to) {
  if (!variant_.sparse) estimateGaussian(layer.ridge, to);
  polytope_.advance(to.leans.data(), {layer.relax, layer.momentum}, from.rowsOrNull(), to.rows.data(),
                    to.pushes.data());
  to.rowsAreZero = false;
}

bool Network::satisfiesParity(const State& state) const {
  return std::all_of(link_.users.begin(), link_.users.end(),
                     [&](const User& user) { return user.satisfiesParity(state.leans.data()); });
}

void Network::regress(const Matrix& symbols, Regression& sums) {
  sums.assignAll(pilotSums_, precoder_.apply(symbols, sent_), *block_);
}

// G = Y·Sᴴ(S·Sᴴ + σ²·ridge·I)⁻¹
void Network::estimateGaussian(float ridge, State& state) {
  regress(state.symbols, state.sums);
  if (!variant_.unfolded) return fullEstimator_.refine(state.sums, block_->noiseVariance, state.channel);
  setScaled(state.channel, state.sums.cross, 1);
  solveRidge(state.sums.gram, block_->noiseVariance * ridge, state.channel, work_);
}

void Network::solveBits(const LayerParameters& layer, float lambda, const State& from, State& to) {
  const float* weights = polytope_.columnWeights();
  const auto update = [&, mu = layer.mu](int position, float alpha, DataTerm term) {
    const Vec lean = updatedLean(mu, alpha, load(weights + position), load(&from.pushes[position]), term);
    store(&to.leans[position], lean);
    return lean;
  };
  for (int k = 0; k < link_.streamCount(); k++) {
    const Stream stream = link_.streams[k];
    for (int i = 0; i < link_.planeSize; i += kLanes) {
      const Vec d = load(to.target.row(k) + i);
      if (stream.qam16) {
        const Vec lastAmplitude = amplitudeFactor(load(&from.leans[stream.amplitudes + i]));
        const Vec sign =
            signFactor(update(stream.signs + i, layer.alpha, signTerm(lambda, d, lastAmplitude)));
        const Vec lean = update(stream.amplitudes + i, layer.alphaAmplitude, amplitudeTerm(lambda, d, sign));
        store(to.symbols.row(k) + i, kQam16Level * sign * amplitudeFactor(lean));
      } else {
        const Vec lean = update(stream.signs + i, layer.alpha, qpskTerm(lambda, d));
        store(to.symbols.row(k) + i, kQpskLevel * signFactor(lean));
      }
    }
  }
  for (const User& user : link_.users) {
    for (int i = user.unsentBegin; i < user.end; i += kLanes) update(i, layer.alpha, unsentTerm());
  }
}

}  // namespace jcdd
