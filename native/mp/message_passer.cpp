#include "mp/message_passer.h"

namespace jcdd {
namespace {

// These were found by search on simulated blocks; BLER is flat around them.
constexpr float kPerturbation = 1.5f;  // of the pilots, in standard deviations of the noise
constexpr float kFade = 0.8f;          // of the perturbation, a round
constexpr float kKept = 0.1f;          // of the last attempt's LLRs, for the next one's first channel
constexpr float kEpDamping = 0.15f, kSearchDamping = 0.4f;

constexpr float kMostLlr =
    25;  // from the detector: less than a check can say, so that checks can overrule it
constexpr float kCertain = 40;      // the LLR of a decoded user's bits
constexpr float kMostSurprise = 3;  // standard deviations

// Nearly normal numbers from a fixed sequence, so that a block's outcome depends on nothing else.
class Normal {
 public:
  explicit Normal(int seed) : state_(0x9e3779b97f4a7c15ull * uint64_t(seed + 1)) {}

  float operator()() {
    state_ = state_ * 6364136223846793005ull + 1442695040888963407ull;
    const uint64_t bits = (state_ ^ state_ >> 32) * 0xd6e8feb86659fd93ull;
    const int total = int(bits >> 48) + int(bits >> 32 & 0xffff) + int(bits >> 16 & 0xffff);
    return (total - 1.5f * 65535) / 32768;
  }

 private:
  uint64_t state_;
};

}  // namespace

MessagePasser::MessagePasser(const Link& link, Options options)
    : link_(link),
      options_(options),
      prior_(link, options.learnPrior),
      detector_(link),
      search_(link),
      beliefs_(link),
      likelihoods_(link),
      detected_(link.softSize()),
      llrs_(detected_),
      priors_(detected_),
      posteriors_(detected_) {
  for (const User& user : link.users) decoders_.emplace_back(link, user);
}

int MessagePasser::decode(const Block& block, const Matrix*, const Observer& observer) {
  block_ = &block;
  prior_.assign(block);
  decoded_.assign(link_.users.size(), false);
  rounds_ = 0;
  // Codewords that leave too much of the samples unexplained are kept, but the search goes on until it finds
  // better ones, or the same again.
  float leastSurprise = INFINITY;
  for (int index = 0; index < options_.attempts; index++) {
    if (!attempt(index, observer)) continue;
    const float now = surprise();
    if (now == INFINITY) {
      std::fill(posteriors_.begin(), posteriors_.end(), 0.f);
      break;
    }
    if (now < kMostSurprise || now == leastSurprise) return rounds_;
    if (now < leastSurprise) {
      leastSurprise = now;
      doubted_ = posteriors_;
    }
    decoded_.assign(link_.users.size(), false);
  }
  if (leastSurprise < INFINITY) {
    posteriors_ = doubted_;
    rounds_++;
    report(posteriors_, observer);
  }
  return rounds_;
}

// True when every user passes parity.
bool MessagePasser::attempt(int index, const Observer& observer) {
  const bool exhaustive = isExhaustive(index);
  // Each detector first gets the pilots as they are.
  const bool perturbed = index > (isExhaustive(1) ? 1 : 0);
  if (perturbed) {
    Normal normal(index);
    for (AntennaGroup& group : prior_.groups) group.perturb(normal);
  }
  restart(perturbed ? kKept : 0);
  float perturbation = perturbed ? kPerturbation : 0;
  for (int round = 0; round < options_.rounds; round++, perturbation *= kFade) {
    learnChannel(perturbation);
    if (exhaustive) {
      searchSlots();
    } else {
      detector_.detect(likelihoods_, priors_.data(), detected_.data());
    }
    takeLlrs(round == 0 ? 0 : exhaustive ? kSearchDamping : kEpDamping);
    if (rounds_++ == 0) report(posteriors_, observer);
    const bool done = decodeUsers();
    report(posteriors_, observer);
    if (done) return true;
    if (exhaustive) {
      believe(posteriors_);
    } else {
      detector_.update(priors_.data(), beliefs_);
    }
  }
  return false;
}

// Expectation propagation is quick, but poor on ill-conditioned channels. The full search takes every other
// attempt while its tree is small; attempts 1, 3, 7, 15 and so on up to that of 4 × 16QAM; and none beyond.
bool MessagePasser::isExhaustive(int attempt) const {
  const int treeBits = bitsPerSlot(link_) - (link_.streams.back().qam16 ? 4 : 2);
  if (attempt == 0 || treeBits > 12) return false;
  return treeBits > 8 ? (attempt & (attempt + 1)) == 0 : attempt % 2 == 1;
}

// Clears the messages of the users still to be decoded. Their symbols start from a share of what was
// believed.
void MessagePasser::restart(float kept) {
  for (size_t u = 0; u < decoders_.size(); u++) {
    if (decoded_[u]) continue;
    for (int i = link_.users[u].begin; i < link_.users[u].end; i += kLanes)
      store(&priors_[i], kept == 0 ? Vec{} : kept * clamp(load(&posteriors_[i]), 15));
  }
  believe(priors_);
  detector_.reset();
  for (size_t u = 0; u < decoders_.size(); u++) {
    if (decoded_[u]) continue;
    decoders_[u].reset();
    for (Floats* buffer : {&llrs_, &priors_, &posteriors_})
      std::fill(buffer->begin() + link_.users[u].begin, buffer->begin() + link_.users[u].end, 0.f);
  }
  // Spare lanes of the decoders write here.
  posteriors_[link_.knownZero] = 0;
}

void MessagePasser::learnChannel(float perturbation) {
  likelihoods_.precision.fill(LaneComplex{});
  likelihoods_.drive.fill(LaneComplex{});
  for (AntennaGroup& group : prior_.groups) {
    group.learn(beliefs_, perturbation);
    group.addLikelihoods(beliefs_, likelihoods_);
  }
}

void MessagePasser::searchSlots() {
  const int streams = link_.streamCount();
  for (int vector = 0; vector < SlotArray::vectorsOf(link_); vector++) {
    for (int i = 0; i < streams; i++) {
      search_.setDrive(i, likelihoods_.drive.at(vector)[i]);
      for (int j = 0; j <= i; j++) {
        const LaneComplex entry = likelihoods_.precision.at(vector)[i * streams + j];
        search_.setCoupling(i, j, entry.re, entry.im);
      }
    }
    search_.detect(vector * kLanes, priors_.data(), detected_.data());
  }
}

void MessagePasser::takeLlrs(float damping) {
  for (size_t u = 0; u < decoders_.size(); u++) {
    if (decoded_[u]) continue;
    for (int i = link_.users[u].begin; i < link_.users[u].unsentBegin; i += kLanes) {
      const Vec llr = damping * load(&llrs_[i]) + (1 - damping) * clamp(load(&detected_[i]), kMostLlr);
      store(&llrs_[i], llr);
      store(&posteriors_[i], llr + load(&priors_[i]));
    }
  }
}

// A user whose parity holds is not decoded again, and counts as certain for the others' sake.
bool MessagePasser::decodeUsers() {
  bool all = true;
  for (size_t u = 0; u < decoders_.size(); u++) {
    if (decoded_[u]) continue;
    const User& user = link_.users[u];
    decoders_[u].iterate(posteriors_.data());
    decoded_[u] = user.satisfiesParity(posteriors_.data());
    all &= decoded_[u];
    for (int i = user.begin; i < user.end; i += kLanes) {
      const Vec posterior = load(&posteriors_[i]);
      store(&priors_[i], !decoded_[u]    ? posterior - load(&llrs_[i])
                         : posterior > 0 ? splat(kCertain)
                                         : splat(-kCertain));
    }
  }
  return all;
}

// Sets the beliefs from these LLRs alone.
void MessagePasser::believe(const Floats& llrs) {
  for (int vector = 0; vector < SlotArray::vectorsOf(link_); vector++) {
    const Vec inBlock = SlotArray::inBlock(link_, vector);
    for (int k = 0; k < link_.streamCount(); k++) {
      const SymbolLlrs bits = loadLlrs(link_, k, vector * kLanes, llrs.data());
      const bool qam16 = link_.streams[k].qam16;
      const AxisMoments re = momentsOfBits(qam16, bits.re);
      const AxisMoments im = momentsOfBits(qam16, bits.im);
      beliefs_.means.at(vector)[k] = {inBlock * re.mean, inBlock * im.mean};
      beliefs_.variances.at(vector)[k] = {re.variance, im.variance};
    }
  }
}

// By how many standard deviations the decoded codewords' residual exceeds the noise. Infinite when they
// explain nothing: on silence, 16QAM's inner points all but spell out the zero codeword.
float MessagePasser::surprise() {
  believe(priors_);
  float value = 0, expected = 0, explained = 0, byChance = 0;
  for (AntennaGroup& group : prior_.groups) {
    group.learn(beliefs_, 0);
    const AntennaGroup::Misfit misfit = group.misfit();
    value += misfit.value;
    expected += misfit.expected;
    explained += misfit.explained;
    byChance += group.size() * link_.dataSlots - misfit.expected;
  }
  if (!(explained > byChance + kMostSurprise * std::sqrt(byChance))) return INFINITY;
  return (value - expected) / std::sqrt(expected);
}

// For display: the link's own estimator on the final soft symbols.
void MessagePasser::copyChannel(Matrix& out) {
  believe(posteriors_);
  Matrix means(link_.streamCount(), link_.dataSlots), sent(link_.txAntennas, link_.dataSlots);
  for (int vector = 0; vector < SlotArray::vectorsOf(link_); vector++) {
    for (int k = 0; k < means.rows; k++)
      storeLanes(means.row(k), means.stride, vector * kLanes, beliefs_.means.at(vector)[k]);
  }
  Regression pilots(link_), sums(link_);
  pilots.assignPilots(link_.pilots, *block_);
  sums.assignAll(pilots, Precoder(link_.precoder).apply(means, sent), *block_);
  out.clear();
  makeEstimator(link_)->refine(sums, block_->noiseVariance, out);
}

}  // namespace jcdd
