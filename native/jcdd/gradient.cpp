#include "jcdd/gradient.h"

#include "jcdd/bit_update.h"

namespace jcdd {

Gradient::Gradient(Network& network)
    : network_(network),
      link_(network.link_),
      truth_(link_.softSize()),
      byLeans_(truth_),
      byPushes_(truth_),
      byRows_(network.polytope_.rowsSize()),
      scratch_(truth_),
      bySymbols_(link_.streamCount(), link_.dataSlots),
      byChannel_(link_.txAntennas, link_.rxAntennas),
      byCross_(byChannel_),
      byTarget_(bySymbols_),
      bySent_(link_.txAntennas, link_.dataSlots),
      byEffective_(link_.streamCount(), link_.rxAntennas),
      streamSquare_(link_.streamCount(), link_.streamCount()),
      antennaSquare_(link_.txAntennas, link_.txAntennas) {}

float Gradient::evaluate(const Block& block, const uint8_t* codewords, Loss loss,
                         LayerParameters* gradients) {
  for (const User& user : link_.users) {
    for (int32_t position : user.positions) truth_[position] = *codewords++ ? -1 : 1;
  }
  std::fill_n(gradients, network_.depth() - loss.firstLayer, LayerParameters{});
  const int layersRun = runForward(block, loss);

  for (Floats* buffer : {&byLeans_, &byPushes_, &byRows_}) std::fill(buffer->begin(), buffer->end(), 0.f);
  bySymbols_.clear();
  byChannel_.clear();
  byLambda_ = 0;
  float total = 0;
  for (int i = layersRun - 1; i >= 0; i--) {
    total += addLoss(tape_[i + 1], loss);
    reverseLayer(network_.layers_[loss.firstLayer + i], tape_[i], tape_[i + 1], gradients[i]);
  }
  return total;
}

// Returns how many of the trained layers ran.
int Gradient::runForward(const Block& block, Loss loss) {
  const int trained = network_.depth() - loss.firstLayer;
  while (int(tape_.size()) <= trained) tape_.emplace_back(link_, byRows_.size());
  network_.start(block, tape_[0]);
  for (int index = 0; index < network_.depth(); index++) {
    const State& from = tape_[std::max(index - loss.firstLayer, 0)];
    const int done = std::max(index - loss.firstLayer + 1, 0);
    network_.updateBits(network_.layers_[index], from, tape_[done]);
    network_.prepareNext(network_.layers_[index], from, tape_[done]);
    if (loss.knee > 0 && network_.satisfiesParity(tape_[done])) return done;
  }
  return trained;
}

float Gradient::addLoss(const State& state, Loss loss) {
  Vec squares{};
  for (int i = 0; i < link_.knownZero; i += kLanes) {
    const Vec truth = load(&truth_[i]), decision = tanhOfHalf(2 * loss.sharpness * load(&state.leans[i]));
    const Vec miss = abs(truth) * (decision - truth);
    squares += miss * miss;
    store(&scratch_[i], 2 * loss.sharpness * miss * (1 - decision * decision));
  }
  const float error = sum(squares), slope = loss.knee > 0 ? 1 / (loss.knee + error) : 1;
  for (int i = 0; i < link_.knownZero; i += kLanes)
    store(&byLeans_[i], load(&byLeans_[i]) + slope * load(&scratch_[i]));
  return loss.knee > 0 ? std::log1p(error / loss.knee) : error;
}

// On entry the by… members hold the gradients of `to`; on return, those of `from`.
void Gradient::reverseLayer(const LayerParameters& layer, const State& from, const State& to,
                            LayerParameters& by) {
  const bool sparse = network_.variant_.sparse;
  const Polytope::Step byStep =
      network_.polytope_.reverse(to.leans.data(), {layer.relax, layer.momentum}, from.rowsOrNull(),
                                 byPushes_.data(), byRows_.data(), scratch_.data());
  by.relax = byStep.relax;
  by.momentum = byStep.momentum;
  for (int i = 0; i < link_.knownZero; i += kLanes)
    store(&byLeans_[i], load(&byLeans_[i]) + load(&scratch_[i]));
  if (!sparse) reverseGaussianEstimate(layer, to, by);

  const float lambda = sparse ? to.lambda : from.lambda;
  float byUsedLambda = reverseBits(layer, lambda, from, to, by);
  byUsedLambda += reverseTarget(lambda, sparse ? to.channel : from.channel, from, to);
  const float byStepped = byLambda_ + (sparse ? byUsedLambda : 0);
  by.lambdaStep = byStepped * from.lambda;
  byLambda_ = byStepped * layer.lambdaStep + (sparse ? 0 : byUsedLambda);

  if (sparse) reverseIstaStep(layer, from, to, by);
}

// H = (gram + σ²·ridge·I)⁻¹·cross
void Gradient::reverseGaussianEstimate(const LayerParameters& layer, const State& to, LayerParameters& by) {
  const float noiseVariance = network_.block_->noiseVariance;
  setScaled(byCross_, byChannel_, 1);
  solveRidge(to.sums.gram, noiseVariance * layer.ridge, byCross_, antennaSquare_);
  by.ridge = -noiseVariance * innerProduct(byCross_, to.channel);
  reverseRegression(to.symbols, to.channel);
  byChannel_.clear();
}

// H′ = shrink(H + τ·(cross - gram·H), σ²·ε·τ)
void Gradient::reverseIstaStep(const LayerParameters& layer, const State& from, const State& to,
                               LayerParameters& by) {
  const float noiseVariance = network_.block_->noiseVariance;
  const float threshold = noiseVariance * layer.epsilon * layer.tau;
  Vec byThreshold{};
  for (size_t i = 0; i < byChannel_.values.size(); i += kLanes) {
    const Vec moved = load(&from.channel.values[i]) + layer.tau * load(&to.descent.values[i]);
    const Vec inverse = 1 / sqrt(squaredMagnitude(moved) + 1e-30f), direction = moved * inverse;
    const Vec incoming = threshold * inverse < 1 ? load(&byChannel_.values[i]) : Vec{};
    const Vec along = direction * incoming, radial = along + swapReIm(along);
    byThreshold -= along;
    store(&byChannel_.values[i], incoming - threshold * inverse * (incoming - direction * radial));
  }
  by.epsilon = sum(byThreshold) * noiseVariance * layer.tau;
  by.tau = sum(byThreshold) * noiseVariance * layer.epsilon + innerProduct(byChannel_, to.descent);
  setScaled(byCross_, byChannel_, layer.tau);
  addProduct(byChannel_, to.sums.gram, byCross_, -1);
  reverseRegression(from.symbols, from.channel);
}

// Both estimates depend on the sums as cross - gram·H does, so byGram = -byCross·Hᴴ.
void Gradient::reverseRegression(const Matrix& symbols, const Matrix& channel) {
  setProduct(bySent_, byCross_, network_.block_->data);
  setSymmetricProduct(antennaSquare_, byCross_, channel);
  addProduct(bySent_, antennaSquare_, network_.precoder_.apply(symbols, network_.sent_), -1);
  addScaled(bySymbols_, network_.precoder_.applyAdjoint(bySent_, byTarget_), 1);
}

// Turns bySymbols_ and byLeans_ into byTarget_, byPushes_ and the earlier byLeans_. Returns λ's gradient.
float Gradient::reverseBits(const LayerParameters& layer, float lambda, const State& from, const State& to,
                            LayerParameters& by) {
  Vec byMu{}, byAlpha{}, byAlphaAmplitude{}, byLambda{};
  const auto reverse = [&](int position, Vec viaSymbol, float alpha, Vec& byThisAlpha, DataTerm term) {
    const Vec lean = load(&to.leans[position]), weight = load(network_.polytope_.columnWeights() + position);
    const Vec slope = curvature(layer.mu, alpha, weight, term);
    const IntVec unclipped = (abs(lean) < 0.5f) & (slope != kLeastCurvature);
    const Vec byDrive = unclipped ? (load(&byLeans_[position]) + viaSymbol) / slope : Vec{};
    const Vec byBeta = -byDrive * lean;
    byMu += byDrive * load(&from.pushes[position]) + byBeta * weight;
    byThisAlpha -= 2 * byBeta;
    store(&byPushes_[position], layer.mu * byDrive);
    store(&byLeans_[position], Vec{});
    return DataTerm{byBeta, byDrive};
  };
  for (int k = 0; k < link_.streamCount(); k++) {
    const Stream stream = link_.streams[k];
    for (int i = 0; i < link_.planeSize; i += kLanes) {
      const Vec d = load(to.target.row(k) + i), bySymbol = load(bySymbols_.row(k) + i);
      if (!stream.qam16) {
        const DataTerm byTerm =
            reverse(stream.signs + i, 2 * kQpskLevel * bySymbol, layer.alpha, byAlpha, qpskTerm(lambda, d));
        byLambda += 4 * byTerm.beta;
        store(byTarget_.row(k) + i, 4 * kQpskLevel * byTerm.drive);
        continue;
      }
      const int amplitudes = stream.amplitudes + i;
      const Vec sign = signFactor(load(&to.leans[stream.signs + i]));
      const Vec amplitude = amplitudeFactor(load(&to.leans[amplitudes]));
      const Vec last = amplitudeFactor(load(&from.leans[amplitudes]));

      const DataTerm outer = reverse(amplitudes, -2 * kQam16Level * sign * bySymbol, layer.alphaAmplitude,
                                     byAlphaAmplitude, amplitudeTerm(lambda, d, sign));
      const Vec byOuterBeta = outer.beta + outer.drive;
      const Vec bySign =
          kQam16Level * (amplitude * bySymbol - 4 * d * outer.drive) + 1.6f * lambda * sign * byOuterBeta;
      const DataTerm inner =
          reverse(stream.signs + i, 2 * bySign, layer.alpha, byAlpha, signTerm(lambda, d, last));

      byLambda += 0.8f * (sign * sign * byOuterBeta + last * last * inner.beta);
      store(byTarget_.row(k) + i, 4 * kQam16Level * (last * inner.drive - sign * outer.drive));
      store(&byLeans_[amplitudes],
            -2 * (1.6f * lambda * last * inner.beta + 4 * kQam16Level * d * inner.drive));
    }
  }
  for (const User& user : link_.users) {
    for (int i = user.unsentBegin; i < user.end; i += kLanes)
      reverse(i, Vec{}, layer.alpha, byAlpha, unsentTerm());
  }
  by.mu = sum(byMu);
  by.alpha = sum(byAlpha);
  by.alphaAmplitude = sum(byAlphaAmplitude);
  return sum(byLambda);
}

// D = E·Y_D + (λI - E·Eᴴ)·S_D with E = Wᴴ·H. Returns λ's gradient.
float Gradient::reverseTarget(float lambda, const Matrix& channel, const State& from, const State& to) {
  setProduct(byEffective_, byTarget_, network_.block_->dataAdjoint);
  setSymmetricProduct(streamSquare_, byTarget_, from.symbols);
  addProduct(byEffective_, streamSquare_, network_.precoder_.applyAdjoint(channel, network_.effective_), -1);
  addScaled(byChannel_, network_.precoder_.apply(byEffective_, byCross_), 1);
  setScaled(bySymbols_, byTarget_, lambda);
  addProduct(bySymbols_, to.streamGram, byTarget_, -1);
  return innerProduct(byTarget_, from.symbols);
}

}  // namespace jcdd
