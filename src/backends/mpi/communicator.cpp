#include <algorithm>
#include <array>
#include <chrono>
#include <cstdio>
#include <thread>

#include "backends/mpi_start.hpp"
#include "backends/world.hpp"
#include "partition.hpp"

// MPI's default handler ends all ranks on an error, so no call's result needs checking.
namespace fluctus {
namespace {

/// MPI counts in int, so long messages go in pieces.
template <class Move>
void in_pieces(std::size_t size, const Move& move) {
  constexpr std::size_t piece = std::size_t{1} << 30;
  for (std::size_t done = 0; done < size; done += piece) move(done, static_cast<int>(std::min(piece, size - done)));
}

/// MPI waits by spinning. A long wait, as for rank 0 to read or write, should leave the processor to others.
void wait_quietly(MPI_Request& request) {
  using namespace std::chrono_literals;
  const auto spin_until = std::chrono::steady_clock::now() + 1ms;
  for (int done = 0; done == 0; MPI_Test(&request, &done, MPI_STATUS_IGNORE)) {
    if (std::chrono::steady_clock::now() > spin_until) std::this_thread::sleep_for(200us);
  }
}

/// What this rank has sent in halo exchanges and reductions.
struct Traffic {
  unsigned long long exchanges = 0;
  unsigned long long messages = 0;
  unsigned long long halo_bytes = 0;
  unsigned long long reductions = 0;
  unsigned long long reduced_bytes = 0;
};

/// One neighbour collective for each exchange. Ghost values arrive in place, since they are grouped by owner.
class MpiHalo final : public Halo {
 public:
  MpiHalo(const HaloPlan& plan, Traffic& traffic)
      : plan_(plan), traffic_(traffic), outgoing_(plan.send_nodes.size() * max_halo_width) {
    const int degree = static_cast<int>(plan.neighbours.size());
    for (int k = 0; k < degree; ++k) {
      send_counts_.push_back(plan.send_start[k + 1] - plan.send_start[k]);
      receive_counts_.push_back(plan.receive_start[k + 1] - plan.receive_start[k]);
    }
    const std::vector<int> weights(degree + 1, 1);
    MPI_Dist_graph_create_adjacent(MPI_COMM_WORLD, degree, plan.neighbours.data(), weights.data(), degree,
                                   plan.neighbours.data(), weights.data(), MPI_INFO_NULL, 0, &neighbourhood_);
    // MPI refuses null arrays, even where a rank has no neighbours.
    send_counts_.push_back(0);
    receive_counts_.push_back(0);
    for (int width = 1; width <= max_halo_width; ++width) {
      MPI_Type_contiguous(width, MPI_DOUBLE, &node_types_[width - 1]);
      MPI_Type_commit(&node_types_[width - 1]);
    }
  }
  ~MpiHalo() override {
    for (MPI_Datatype& type : node_types_) MPI_Type_free(&type);
    MPI_Comm_free(&neighbourhood_);
  }
  MpiHalo(const MpiHalo&) = delete;
  MpiHalo& operator=(const MpiHalo&) = delete;

  void exchange(double* values, int width) override {
    double* next = outgoing_.data();
    for (const std::size_t node : plan_.send_nodes) next = std::copy_n(values + node * width, width, next);
    MPI_Datatype node_type = node_types_[width - 1];
    MPI_Neighbor_alltoallv(outgoing_.data(), send_counts_.data(), plan_.send_start.data(), node_type, values,
                           receive_counts_.data(), plan_.receive_start.data(), node_type, neighbourhood_);
    count(plan_.send_nodes.size(), width);
  }

  void accumulate(double* values, int width) override {
    MPI_Datatype node_type = node_types_[width - 1];
    MPI_Neighbor_alltoallv(values, receive_counts_.data(), plan_.receive_start.data(), node_type, outgoing_.data(),
                           send_counts_.data(), plan_.send_start.data(), node_type, neighbourhood_);
    const double* next = outgoing_.data();
    for (const std::size_t node : plan_.send_nodes) {
      for (int k = 0; k < width; ++k) values[node * width + k] += *next++;
    }
    count(plan_.receive_start.back() - plan_.receive_start.front(), width);
  }

 private:
  void count(std::size_t nodes, int width) {
    if (plan_.neighbours.empty()) return;
    ++traffic_.exchanges;
    traffic_.messages += plan_.neighbours.size();
    traffic_.halo_bytes += nodes * width * sizeof(double);
  }

  HaloPlan plan_;
  Traffic& traffic_;
  std::vector<double> outgoing_;
  std::vector<int> send_counts_;
  std::vector<int> receive_counts_;
  MPI_Comm neighbourhood_ = MPI_COMM_NULL;
  std::array<MPI_Datatype, max_halo_width> node_types_{};
};

class MpiCommunicator final : public Communicator {
 public:
  MpiCommunicator() {
    start_mpi();
    MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
    MPI_Comm_size(MPI_COMM_WORLD, &size_);
    MPI_Comm here = MPI_COMM_NULL;
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &here);
    MPI_Comm_size(here, &ranks_here_);
    MPI_Comm_free(&here);
  }
  // The launcher ends all ranks as soon as one exits with an error, so nothing may be left in a buffer by then.
  ~MpiCommunicator() override {
    if (std::getenv("FLUCTUS_TRAFFIC") != nullptr) {
      std::printf("rank %d: %llu exchanges in %llu messages of %llu bytes; %llu reductions of %llu bytes\n", rank_,
                  traffic_.exchanges, traffic_.messages, traffic_.halo_bytes, traffic_.reductions,
                  traffic_.reduced_bytes);
    }
    std::fflush(nullptr);
    MPI_Finalize();
  }
  MpiCommunicator(const MpiCommunicator&) = delete;
  MpiCommunicator& operator=(const MpiCommunicator&) = delete;

  [[nodiscard]] int rank() const override { return rank_; }
  [[nodiscard]] int size() const override { return size_; }
  [[nodiscard]] int ranks_here() const override { return ranks_here_; }

  void sum(double* values, std::size_t count) override { reduce(values, count, MPI_SUM); }
  void max(double* values, std::size_t count) override { reduce(values, count, MPI_MAX); }

  void broadcast(std::vector<std::byte>& bytes) override {
    std::uint64_t length = bytes.size();
    MPI_Request request = MPI_REQUEST_NULL;
    MPI_Ibcast(&length, 1, MPI_UINT64_T, 0, MPI_COMM_WORLD, &request);
    wait_quietly(request);
    bytes.resize(length);
    in_pieces(length, [&](std::size_t at, int count) { MPI_Bcast(&bytes[at], count, MPI_BYTE, 0, MPI_COMM_WORLD); });
  }

  std::unique_ptr<Halo> make_halo(const HaloPlan& plan) override { return std::make_unique<MpiHalo>(plan, traffic_); }

  void send(int to, const std::vector<std::byte>& bytes) override {
    const std::uint64_t length = bytes.size();
    MPI_Send(&length, 1, MPI_UINT64_T, to, 0, MPI_COMM_WORLD);
    in_pieces(length, [&](std::size_t at, int count) { MPI_Send(&bytes[at], count, MPI_BYTE, to, 0, MPI_COMM_WORLD); });
  }

  std::vector<std::byte> receive(int from) override {
    std::uint64_t length = 0;
    MPI_Request request = MPI_REQUEST_NULL;
    MPI_Irecv(&length, 1, MPI_UINT64_T, from, 0, MPI_COMM_WORLD, &request);
    wait_quietly(request);
    std::vector<std::byte> bytes(length);
    in_pieces(length, [&](std::size_t at, int count) {
      MPI_Recv(&bytes[at], count, MPI_BYTE, from, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
    });
    return bytes;
  }

  std::vector<Parcel> deliver(std::vector<Parcel> parcels) override {
    constexpr int tag = 1;
    std::vector<std::uint64_t> sent(size_);
    std::vector<std::uint64_t> coming(size_);
    for (const Parcel& parcel : parcels) sent[parcel.rank] = parcel.bytes.size();
    std::vector<MPI_Request> requests(1);
    MPI_Ialltoall(sent.data(), 1, MPI_UINT64_T, coming.data(), 1, MPI_UINT64_T, MPI_COMM_WORLD, requests.data());
    wait_quietly(requests[0]);
    std::vector<Parcel> arrived;
    for (int rank = 0; rank < size_; ++rank) {
      if (coming[rank] == 0) continue;
      std::vector<std::byte>& bytes = arrived.emplace_back(Parcel{rank, {}}).bytes;
      if (rank == rank_) {
        bytes = std::move(
            std::find_if(parcels.begin(), parcels.end(), [&](const Parcel& own) { return own.rank == rank; })->bytes);
        continue;
      }
      bytes.resize(coming[rank]);
      in_pieces(bytes.size(), [&](std::size_t at, int count) {
        MPI_Irecv(&bytes[at], count, MPI_BYTE, rank, tag, MPI_COMM_WORLD, &requests.emplace_back());
      });
    }
    for (const Parcel& parcel : parcels) {
      in_pieces(parcel.rank == rank_ ? 0 : parcel.bytes.size(), [&](std::size_t at, int count) {
        MPI_Isend(&parcel.bytes[at], count, MPI_BYTE, parcel.rank, tag, MPI_COMM_WORLD, &requests.emplace_back());
      });
    }
    MPI_Waitall(static_cast<int>(requests.size()), requests.data(), MPI_STATUSES_IGNORE);
    return arrived;
  }

  std::vector<int> partition(const WeightedGraph& graph) override { return partition_graph(graph, size_, false); }
  std::vector<int> partition_together(const WeightedGraph& rows) override { return partition_graph(rows, size_, true); }

 private:
  void reduce(double* values, std::size_t count, MPI_Op operation) {
    ++traffic_.reductions;
    traffic_.reduced_bytes += count * sizeof(double);
    in_pieces(count, [&](std::size_t at, int length) {
      MPI_Allreduce(MPI_IN_PLACE, values + at, length, MPI_DOUBLE, operation, MPI_COMM_WORLD);
    });
  }

  int rank_ = 0;
  int size_ = 1;
  int ranks_here_ = 1;
  Traffic traffic_;
};

}  // namespace
}  // namespace fluctus

fluctus::Communicator* fluctus_world() { return new fluctus::MpiCommunicator; }
