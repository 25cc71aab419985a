#pragma once

#include <algorithm>
#include <deque>
#include <map>

#include "level/domain.hpp"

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

  /// Sectors about the centre, so that the cuts are ragged and meet.
  std::vector<int> partition(const WeightedGraph& graph) override {
    Point centre{};
    for (const Point& point : graph.points) centre += (1.0 / count_of(graph.points)) * point;
    std::multimap<double, Index> by_angle;
    for (Index i = 0; i < count_of(graph.points); ++i) {
      by_angle.emplace(std::atan2(graph.points[i][1] - centre[1], graph.points[i][0] - centre[0]), i);
    }
    std::vector<int> owner(graph.points.size());
    Index place = 0;
    for (const auto& [angle, node] : by_angle) owner[node] = place++ * ranks_ / count_of(owner);
    return owner;
  }

 private:
  int ranks_;
  int rank_ = 0;
  std::map<int, std::deque<std::vector<std::byte>>> mail_;
};

}  // namespace fluctus::test
