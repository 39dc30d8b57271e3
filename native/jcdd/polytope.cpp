#include "jcdd/polytope.h"

namespace jcdd {
namespace {

constexpr int groupFloats(int degree) { return 2 * kLanes << (degree - 1); }

// A value for each subset of `Bits` bits. A row joins a subset of a check's low bits with one of its
// high bits, so two small tables stand in for the 2^(d-1) rows of A.
template <int Bits>
struct SubsetTable {
  Vec entries[1 << Bits] = {};

  // entries[subset] = offset + scale·a·values
  void fill(const CheckGraph& graph, const float* values, int edge, float scale, float offset) {
    entries[0] = splat(offset);
#pragma GCC unroll 4
    for (int bit = 0; bit < Bits; bit++) {
      const Vec term = scale * graph.bitsAt(values, edge + bit * kLanes);
#pragma GCC unroll 8
      for (int subset = 0; subset < 1 << bit; subset++) {
        entries[subset + (1 << bit)] = entries[subset] + term;
        entries[subset] -= term;
      }
    }
  }

  // The transpose of `fill`: edges[bit] = scale·Σ a·entries. It uses the entries up.
  void drain(float* edges, float scale) {
#pragma GCC unroll 4
    for (int bit = Bits - 1; bit >= 0; bit--) {
      Vec total = entries[1 << bit] - entries[0];
      entries[0] += entries[1 << bit];
#pragma GCC unroll 8
      for (int subset = 1; subset < 1 << bit; subset++) {
        total += entries[subset + (1 << bit)] - entries[subset];
        entries[subset] += entries[subset + (1 << bit)];
      }
      store(edges + bit * kLanes, scale * total);
    }
  }
};

template <int Degree>
struct RowTables {
  static constexpr int kLow = Degree / 2, kHigh = Degree - kLow;
  SubsetTable<kLow> low;
  SubsetTable<kHigh> high;

  void fill(const CheckGraph& graph, const float* values, int edge, float scale, float offset) {
    low.fill(graph, values, edge, scale, 0);
    high.fill(graph, values, edge + kLow * kLanes, scale, offset);
  }
  Vec at(int i, int j) const { return low.entries[i] + high.entries[j]; }
  void add(int i, int j, Vec value) {
    low.entries[i] += value;
    high.entries[j] += value;
  }
  void drain(float* edges, float scale) {
    low.drain(edges, scale);
    high.drain(edges + kLow * kLanes, scale);
  }

  // Calls visit(low subset, high subset, offset of the row) for each odd subset, fully unrolled.
  template <class Visit>
  static void forEachRow(Visit visit) {
    visitRows(visit, std::make_integer_sequence<int, 1 << (Degree - 1)>());
  }

 private:
  // One parity class after the other, so that only half of each table needs registers at a time.
  static constexpr int withParity(int rest, int parity) {
    return 2 * rest + (__builtin_parity(rest) ^ parity);
  }
  static constexpr int parityOf(int row) { return row >> (Degree - 2); }
  static constexpr int lowOf(int row) { return withParity(row % (1 << (kLow - 1)), parityOf(row)); }
  static constexpr int highOf(int row) {
    return withParity((row >> (kLow - 1)) % (1 << (kHigh - 1)), 1 - parityOf(row));
  }
  template <class Visit, int... Row>
  static void visitRows(Visit& visit, std::integer_sequence<int, Row...>) {
    (visit(lowOf(Row), highOf(Row), 2 * kLanes * Row), ...);
  }
};

template <int Degree>
[[gnu::flatten, gnu::noinline]] void advanceGroup(const CheckGraph& graph, int edge, const float* leans,
                                                  Polytope::Step step, const float* before, float* after,
                                                  float* edges) {
  // Everything is scaled by 1 + momentum up front, which saves two operations a row.
  const float boost = 1 + step.momentum, scale = boost * step.relax;
  const float byTotal = -0.5f * scale, byGap = boost - 0.5f * scale;
  RowTables<Degree> slacks, sums;
  slacks.fill(graph, leans, edge, scale, scale * (0.5f * Degree - 1));
  RowTables<Degree>::forEachRow([&](int i, int j, int row) {
    const Vec total = load(before + row), gap = load(before + row + kLanes);
    const Vec w = slacks.at(i, j) + byTotal * total + byGap * gap;
    // z′ = max(w, 0) and η′ = z′ - w, so their sum is |w| and their difference w.
    const Vec nextTotal = abs(w) - step.momentum * total;
    store(after + row, nextTotal);
    store(after + row + kLanes, w - step.momentum * gap);
    sums.add(i, j, nextTotal);
  });
  sums.drain(edges + edge, 1);
}

struct StepGradient {
  Vec relax, momentum;
};

template <int Degree>
[[gnu::flatten, gnu::noinline]] StepGradient reverseGroup(const CheckGraph& graph, int edge,
                                                          const float* leans, Polytope::Step step,
                                                          const float* before, const float* pushGradients,
                                                          float* gradients, float* edges) {
  RowTables<Degree> slacks, pushes, sums;
  slacks.fill(graph, leans, edge, 1, 0.5f * Degree - 1);
  pushes.fill(graph, pushGradients, edge, 1, 0);
  StepGradient total{};
  RowTables<Degree>::forEachRow([&](int i, int j, int row) {
    const Vec z = 0.5f * (load(before + row) + load(before + row + kLanes)), eta = load(before + row) - z;
    const Vec gap = slacks.at(i, j) - z, w = step.relax * gap + z - eta;
    const Vec byZ = load(gradients + row) + pushes.at(i, j);
    const Vec byEta = load(gradients + row + kLanes) + pushes.at(i, j);
    const Vec active = w > 0 ? byZ : -byEta, byW = (1 + step.momentum) * active;
    store(gradients + row, (1 - step.relax) * byW - step.momentum * byZ);
    store(gradients + row + kLanes, -byW - step.momentum * byEta);
    total.relax += byW * gap;
    total.momentum += active * w - byZ * z - byEta * eta;
    sums.add(i, j, byW);
  });
  sums.drain(edges + edge, step.relax);
  return total;
}

constexpr decltype(&advanceGroup<3>) kAdvance[] = {advanceGroup<3>, advanceGroup<4>, advanceGroup<5>,
                                                   advanceGroup<6>, advanceGroup<7>, advanceGroup<8>};
constexpr decltype(&reverseGroup<3>) kReverse[] = {reverseGroup<3>, reverseGroup<4>, reverseGroup<5>,
                                                   reverseGroup<6>, reverseGroup<7>, reverseGroup<8>};

Checks checksOfAllUsers(const Link& link) {
  Checks all;
  for (const User& user : link.users)
    all.insert(all.end(), user.polytopeChecks.begin(), user.polytopeChecks.end());
  return all;
}

}  // namespace

Polytope::Polytope(const Link& link)
    : graph_(checksOfAllUsers(link), 0, link.knownZero, link.knownZero),
      rowStarts_{0},
      columnWeights_(link.softSize()),
      edges_(graph_.makeEdgeBuffer()),
      zeroRows_(groupFloats(kMaxPolytopeDegree)) {
  for (const auto& group : graph_.groups()) {
    rowStarts_.push_back(rowStarts_.back() + groupFloats(group.degree));
    std::fill_n(&edges_[group.firstEdge], group.degree * kLanes, float(1 << (group.degree - 1)));
  }
  graph_.sumEdges(edges_.data(), columnWeights_.data());
}

void Polytope::advance(const float* leans, Step step, const float* before, float* after, float* pushes) {
  // The rows are a little larger than an L1 cache; sweeping to and fro meets the ones still in it.
  descending_ = !descending_;
  const size_t count = graph_.groups().size();
  for (size_t visited = 0; visited < count; visited++) {
    const size_t index = descending_ ? count - 1 - visited : visited, start = rowStarts_[index];
    const auto& group = graph_.groups()[index];
    kAdvance[group.degree - kMinPolytopeDegree](graph_, group.firstEdge, leans, step,
                                                before ? before + start : zeroRows_.data(), after + start,
                                                edges_.data());
  }
  graph_.sumEdges(edges_.data(), pushes);
}

Polytope::Step Polytope::reverse(const float* leans, Step step, const float* before,
                                 const float* pushGradients, float* rowGradients, float* leanGradients) {
  Vec relax{}, momentum{};
  for (size_t index = 0; index < graph_.groups().size(); index++) {
    const size_t start = rowStarts_[index];
    const auto& group = graph_.groups()[index];
    const StepGradient gradient = kReverse[group.degree - kMinPolytopeDegree](
        graph_, group.firstEdge, leans, step, before ? before + start : zeroRows_.data(), pushGradients,
        rowGradients + start, edges_.data());
    relax += gradient.relax;
    momentum += gradient.momentum;
  }
  graph_.sumEdges(edges_.data(), leanGradients);
  return {sum(relax), sum(momentum)};
}

}  // namespace jcdd
