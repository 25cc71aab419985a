#pragma once

#include <algorithm>
#include <deque>
#include <map>

#include "mesh/levels/domain.hpp"

namespace fluctus::test {

/// Plays the ranks of a run one after another, which is enough for what rank 0 hands out.
class RanksInTurn final : public Communicator {
 public:
  explicit RanksInTurn(int ranks) : ranks_(ranks) {}

  std::vector<Domain> domains_of(const Mesh& mesh, const DomainOptions& options) {
    std::vector<Domain> domains;
    for (rank_ = 0; rank_ < ranks_; ++rank_) domains.push_back(make_domain(rank_ == 0 ? mesh : Mesh{}, options, *this));
    return domains;
  }

  [[nodiscard]] int rank() const override { return rank_; }
  [[nodiscard]] int size() const override { return ranks_; }
  void send(int to, const std::vector<std::byte>& bytes) override { mail_[to].push_back(bytes); }
  std::vector<std::byte> receive(int /*from*/) override {
    std::vector<std::byte> bytes = mail_[rank_].at(0);
    mail_[rank_].pop_front();
    return bytes;
  }

  /// Regions that grow from one seed each, so that the cuts are ragged and meet.
  std::vector<int> partition(const WeightedGraph& graph) override {
    std::vector<int> owner(graph.weights.size(), -1);
    std::deque<Index> front;
    for (int rank = 0; rank < ranks_; ++rank) {
      front.push_back(count_of(owner) * (2 * rank + 1) / (2 * ranks_));
      owner[front.back()] = rank;
    }
    for (; !front.empty(); front.pop_front()) {
      for (Index k = graph.start[front.front()]; k < graph.start[front.front() + 1]; ++k) {
        if (owner[graph.neighbours[k]] >= 0) continue;
        owner[graph.neighbours[k]] = owner[front.front()];
        front.push_back(graph.neighbours[k]);
      }
    }
    return owner;
  }

 private:
  int ranks_;
  int rank_ = 0;
  std::map<int, std::deque<std::vector<std::byte>>> mail_;
};

}  // namespace fluctus::test
