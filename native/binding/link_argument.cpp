#include "binding/link_argument.h"

#include "jcdd/polytope.h"
#include "turbo/sum_product_decoder.h"

namespace jcdd {
namespace {

constexpr int kMaxRxAntennas = 256, kMaxPilotSlots = 1024, kMaxCodeLength = 32768,
              kMaxAuxiliaryBits = 1 << 20;

// The list holds each check's degree, then its bits.
Checks readChecks(const Fields& fields, const char* name, const std::vector<int32_t>& positions,
                  int leastDegree, int mostDegree) {
  const std::vector<int32_t> list = fields.array<int32_t>(name);
  Checks checks;
  for (size_t at = 0; at < list.size();) {
    const int32_t degree = list[at++];
    require(degree >= leastDegree && degree <= mostDegree && at + degree <= list.size(),
            std::string(name) + " has a degree out of range");
    checks.emplace_back();
    for (const size_t end = at + degree; at < end; at++) {
      require(size_t(list[at]) < positions.size(), std::string(name) + " names a bit out of range");
      checks.back().push_back(positions[list[at]]);
    }
  }
  return checks;
}

constexpr int32_t kUnplaced = -1;

// Appends the user and its streams. Its checks still name the known zero as kUnplaced.
void addUser(const Fields& fields, Link& link) {
  const int streams = fields.integer("streams", 1, link.txAntennas - link.streamCount());
  const bool qam16 = fields.flag("qam16");
  const int length = fields.integer("n", 1, kMaxCodeLength), bitsPerSymbol = qam16 ? 4 : 2;
  const int auxiliary = fields.integer("auxiliaryBits", 0, kMaxAuxiliaryBits);
  const std::vector<int32_t> sent = fields.array<int32_t>("sent");
  require(sent.size() == size_t(streams) * bitsPerSymbol * link.dataSlots, "sent must fill the data slots");

  User user;
  int next = user.begin = link.users.empty() ? 0 : link.users.back().end;
  const int firstStream = link.streamCount();
  for (int k = 0; k < streams; k++, next += bitsPerSymbol / 2 * link.planeSize) {
    link.streams.push_back({qam16, next, next + link.planeSize});
  }
  std::vector<int32_t> positions(length + auxiliary, kUnplaced);
  for (int i = 0; i < int(sent.size()); i++) {
    require(sent[i] >= 0 && sent[i] < length && positions[sent[i]] == kUnplaced,
            "sent must name distinct bits");
    const int symbol = i / bitsPerSymbol, bit = i % bitsPerSymbol;
    const Stream& stream = link.streams[firstStream + symbol % streams];
    positions[sent[i]] = (bit < 2 ? stream.signs : stream.amplitudes) + 2 * (symbol / streams) + bit % 2;
  }
  user.unsentBegin = next;
  for (int32_t& position : positions) {
    if (position == kUnplaced) position = next++;
  }
  user.end = padToLanes(next);
  user.positions.assign(positions.begin(), positions.begin() + length);
  user.checks = readChecks(fields, "checks", user.positions, 0, kMaxCheckDegree);
  positions.push_back(kUnplaced);
  user.polytopeChecks =
      readChecks(fields, "polytopeChecks", positions, kMinPolytopeDegree, kMaxPolytopeDegree);
  link.codewordBits += length;
  link.users.push_back(std::move(user));
}

ChannelPrior readPrior(const Fields& fields, const Link& link) {
  ChannelPrior prior;
  if (fields.has("rxBasis")) prior.rxBasis = fields.matrix("rxBasis", link.rxAntennas, link.rxAntennas);
  const Span<float> powers = typedArray<float>(fields.get("rxPowers"), "rxPowers", link.rxAntennas);
  for (float power : powers) require(power > 0 && std::isfinite(power), "rxPowers must be positive");
  prior.rxPowers.assign(powers.begin(), powers.end());
  prior.rxPowers.resize(padToLanes(link.rxAntennas), 1);
  prior.txPrecision = fields.matrix("txPrecision", link.txAntennas, link.txAntennas);
  prior.largestPower = float(fields.number("largestPower", 1e-12, 1e12));
  prior.sparse = fields.flag("sparse");
  return prior;
}

}  // namespace

Link readLink(Napi::Value value) {
  const Fields fields(value, "link");
  Link link{};
  link.rxAntennas = fields.integer("rxAntennas", 1, kMaxRxAntennas);
  link.txAntennas = fields.integer("txAntennas", 1, kMaxTxAntennas);
  link.pilotSlots = fields.integer("pilotSlots", link.txAntennas, kMaxPilotSlots);
  link.dataSlots = fields.integer("dataSlots", 1, kMaxCodeLength / 2);
  link.planeSize = padToLanes(2 * link.dataSlots);
  link.pilots = fields.matrix("pilots", link.txAntennas, link.pilotSlots);
  link.rxBeams = fields.matrix("rxBeams", link.rxAntennas, link.rxAntennas);
  link.txBeams = fields.matrix("txBeams", link.txAntennas, link.txAntennas);
  link.prior = readPrior(Fields(fields.get("prior"), "prior"), link);

  const Napi::Value users = fields.get("users");
  const uint32_t userCount = users.IsArray() ? users.As<Napi::Array>().Length() : 0;
  require(userCount > 0, "users must be a list of at least one");
  for (uint32_t u = 0; u < userCount; u++) addUser(Fields(users.As<Napi::Array>().Get(u), "a user"), link);
  link.knownZero = link.users.back().end;
  for (User& user : link.users) {
    for (auto& check : user.polytopeChecks)
      std::replace(check.begin(), check.end(), kUnplaced, link.knownZero);
  }

  if (fields.has("precoder")) {
    link.precoder = fields.matrix("precoder", link.txAntennas, link.streamCount());
  } else {
    require(link.streamCount() == link.txAntennas, "without a precoder there must be a stream per antenna");
  }
  return link;
}

}  // namespace jcdd
