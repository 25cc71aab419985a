#pragma once

#include <barrier>
#include <thread>

#include "base/parallel/mail.hpp"

namespace fluctus::test {

/// Plays the ranks of a run at once, each on a thread.
class RanksOnThreads final : public Communicator {
 public:
  /// Calls work(communicator) for each rank.
  template <class Work>
  static void run(int ranks, const Work& work) {
    Shared shared(ranks);
    std::vector<std::jthread> threads;
    for (int rank = 0; rank < ranks; ++rank) {
      threads.emplace_back([&, rank] {
        RanksOnThreads communicator(shared, rank);
        work(communicator);
      });
    }
  }

  [[nodiscard]] int rank() const override { return rank_; }
  [[nodiscard]] int size() const override { return static_cast<int>(shared_.parcels.size()); }

  std::vector<Parcel> deliver(std::vector<Parcel> parcels) override {
    shared_.parcels[rank_] = std::move(parcels);
    shared_.meeting.arrive_and_wait();
    std::vector<Parcel> arrived;
    for (int from = 0; from < size(); ++from) {
      for (const Parcel& parcel : shared_.parcels[from]) {
        if (parcel.rank == rank_) arrived.push_back({from, parcel.bytes});
      }
    }
    shared_.meeting.arrive_and_wait();
    return arrived;
  }
  void sum(double* values, std::size_t count) override { reduce(values, count, std::plus()); }
  void max(double* values, std::size_t count) override {
    reduce(values, count, [](double a, double b) { return std::max(a, b); });
  }
  void broadcast(std::vector<std::byte>& bytes) override {
    Mail<std::byte> mail;
    for (int to = 0; rank_ == 0 && to < size(); ++to) mail[to] = bytes;
    bytes = collect(*this, mail);
  }
  std::unique_ptr<Halo> make_halo(const HaloPlan& plan) override { return std::make_unique<ByMail>(*this, plan); }

  /// Equal runs of the graph's nodes.
  std::vector<int> partition_together(const WeightedGraph& rows) override {
    const Slices runs = Slices::even(Slices::of_counts(*this, rows.weights.size()).total(), size());
    std::vector<int> owners;
    for (std::size_t k = 0; k < rows.weights.size(); ++k) owners.push_back(size() - 1 - runs.holder(rows.first + k));
    return owners;
  }

 private:
  struct Shared {
    explicit Shared(int ranks) : meeting(ranks), parcels(ranks) {}
    std::barrier<> meeting;
    std::vector<std::vector<Parcel>> parcels;
  };

  struct ByMail final : Halo {
    ByMail(Communicator& all, HaloPlan given) : communicator(all), plan(std::move(given)) {}
    void exchange(double* values, int width) override {
      Mail<double> mail;
      for (std::size_t k = 0; k < plan.neighbours.size(); ++k) {
        for (Index i = plan.send_start[k]; i < plan.send_start[k + 1]; ++i)
          std::copy_n(values + plan.send_nodes[i] * width, width, std::back_inserter(mail[plan.neighbours[k]]));
      }
      std::ranges::copy(collect(communicator, mail), values + plan.receive_start[0] * width);
    }
    void accumulate(double* /*values*/, int /*width*/) override { throw std::logic_error("the set-up needs none"); }
    Communicator& communicator;
    HaloPlan plan;
  };

  RanksOnThreads(Shared& shared, int rank) : shared_(shared), rank_(rank) {}

  template <class Join>
  void reduce(double* values, std::size_t count, const Join& join) {
    Mail<double> mail;
    for (int to = 0; to < size(); ++to) mail[to].assign(values, values + count);
    const std::vector<double> all = collect(*this, mail);
    for (std::size_t k = 0; k < all.size(); ++k)
      values[k % count] = k < count ? all[k] : join(values[k % count], all[k]);
  }

  Shared& shared_;
  int rank_;
};

}  // namespace fluctus::test
