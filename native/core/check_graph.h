// A Tanner graph arranged for vectors: kLanes checks of one degree form a group, one to a lane.
#pragma once

#include "core/link.h"

namespace jcdd {

class CheckGraph {
 public:
  struct Group {
    int degree;
    int firstEdge;  // edge j of the check in a lane is firstEdge + j·kLanes + lane
  };

  // The bits at positions begin … end - 1 collect from their edges. Spare lanes read `knownZero`.
  CheckGraph(Checks checks, int begin, int end, int knownZero) : begin_(begin) {
    std::stable_sort(checks.begin(), checks.end(), [](auto& a, auto& b) { return a.size() < b.size(); });
    Checks edgesOfBit(end - begin);
    int lane = kLanes;
    for (const auto& check : checks) {
      const int degree = int(check.size());
      if (degree == 0) continue;
      if (lane == kLanes || groups_.back().degree != degree) {
        groups_.push_back({degree, edgeCount()});
        edgeBits_.resize(edgeCount() + degree * kLanes, knownZero);
        lane = 0;
      }
      for (int j = 0; j < degree; j++) {
        const int edge = groups_.back().firstEdge + j * kLanes + lane;
        edgeBits_[edge] = check[j];
        if (check[j] != knownZero) edgesOfBit[check[j] - begin].push_back(edge);
      }
      lane++;
    }
    arrangeBits(edgesOfBit);
  }

  const std::vector<Group>& groups() const { return groups_; }

  // A value per edge, and after them a zero for bits with fewer edges than their neighbours.
  Floats makeEdgeBuffer() const { return Floats(edgeCount() + kLanes); }

  Vec bitsAt(const float* soft, int edge) const { return gather(soft, &edgeBits_[edge]); }

  // Lanes may share a bit, so they are added one by one.
  void addToBits(Vec values, int edge, float* soft) const {
    for (int lane = 0; lane < kLanes; lane++) soft[edgeBits_[edge + lane]] += values[lane];
  }

  // sums[bit] = the total of `edges` over that bit's edges.
  void sumEdges(const float* edges, float* sums) const {
    const int32_t* indices = bitEdges_.data();
    sums += begin_;
    for (int degree : bitDegrees_) {
      Vec total{};
      for (int j = 0; j < degree; j++, indices += kLanes) total += gather(edges, indices);
      store(sums, total);
      sums += kLanes;
    }
  }

 private:
  int edgeCount() const { return int(edgeBits_.size()); }

  void arrangeBits(const Checks& edgesOfBit) {
    for (size_t first = 0; first < edgesOfBit.size(); first += kLanes) {
      size_t degree = 0;
      for (int lane = 0; lane < kLanes; lane++) degree = std::max(degree, edgesOfBit[first + lane].size());
      bitDegrees_.push_back(int(degree));
      for (size_t j = 0; j < degree; j++) {
        for (int lane = 0; lane < kLanes; lane++) {
          const auto& edges = edgesOfBit[first + lane];
          bitEdges_.push_back(j < edges.size() ? edges[j] : edgeCount());
        }
      }
    }
  }

  int begin_;
  std::vector<Group> groups_;
  Aligned<int32_t> edgeBits_, bitEdges_;
  std::vector<int> bitDegrees_;  // the largest in each vector of bits
};

}  // namespace jcdd
