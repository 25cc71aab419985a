#include "partition.hpp"

#include <Teuchos_DefaultMpiComm.hpp>
#include <Zoltan2_AlgScotch.hpp>
#include <Zoltan2_GraphAdapter.hpp>
#include <numeric>

namespace fluctus {
namespace {

using Types = Zoltan2::BasicUserTypes<double, int, long long>;
using Adapter = Zoltan2::GraphAdapter<Types>;

class GraphView final : public Adapter {
 public:
  GraphView(const WeightedGraph& graph, bool is_spread)
      : numbers_(graph.weights.size()),
        start_(graph.start.begin(), graph.start.end()),
        neighbours_(graph.neighbours.begin(), graph.neighbours.end()),
        weights_(graph.weights),
        edge_weights_(graph.edge_weights),
        has_edge_weights_(is_spread) {
    std::iota(numbers_.begin(), numbers_.end(), graph.first);
  }

  [[nodiscard]] std::size_t getLocalNumVertices() const override { return numbers_.size(); }
  [[nodiscard]] std::size_t getLocalNumEdges() const override { return neighbours_.size(); }
  void getVertexIDsView(const gno_t*& numbers) const override { numbers = numbers_.data(); }
  void getEdgesView(const offset_t*& start, const gno_t*& neighbours) const override {
    start = start_.data();
    neighbours = neighbours_.data();
  }
  [[nodiscard]] int getNumWeightsPerVertex() const override { return 1; }
  void getVertexWeightsView(const double*& weights, int& stride, int /*which*/) const override {
    weights = weights_.data();
    stride = 1;
  }
  [[nodiscard]] int getNumWeightsPerEdge() const override { return has_edge_weights_ ? 1 : 0; }
  void getEdgeWeightsView(const double*& weights, int& stride, int /*which*/) const override {
    weights = edge_weights_.data();
    stride = 1;
  }

 private:
  std::vector<gno_t> numbers_;
  std::vector<offset_t> start_;
  std::vector<gno_t> neighbours_;
  const std::vector<double>& weights_;
  const std::vector<double>& edge_weights_;
  bool has_edge_weights_;
};

/// On a graph with few nodes for each part, the partitioner may leave a part empty.
void fill_empty_parts(std::vector<int>& owner, int parts) {
  std::vector<Index> sizes(parts);
  for (const int part : owner) ++sizes[part];
  for (int part = 0; part < parts; ++part) {
    if (sizes[part] > 0) continue;
    const auto largest = std::max_element(sizes.begin(), sizes.end());
    *std::find(owner.begin(), owner.end(), largest - sizes.begin()) = part;
    --*largest;
    sizes[part] = 1;
  }
}

}  // namespace

// Zoltan2's PartitioningProblem would compile and link every algorithm that it has, so this calls the one it needs.
std::vector<int> partition_graph(const WeightedGraph& graph, int parts, bool is_spread) {
  setenv("SCOTCH_PTHREAD_NUMBER", "1", 1);  // with threads, Scotch's result changes from run to run
  Zoltan2::SCOTCH_randomReset();
  const Teuchos::RCP<const Teuchos::Comm<int>> holders =
      Teuchos::rcp(new Teuchos::MpiComm<int>(is_spread ? MPI_COMM_WORLD : MPI_COMM_SELF));
  Teuchos::ParameterList parameters;
  parameters.set("num_global_parts", parts);
  const Teuchos::RCP<const Zoltan2::Environment> environment =
      Teuchos::rcp(new Zoltan2::Environment(parameters, holders));
  const Teuchos::RCP<const Adapter> view = Teuchos::rcp(new GraphView(graph, is_spread));
  const auto solution = Teuchos::rcp(new Zoltan2::PartitioningSolution<Adapter>(environment, holders, 1));
  Zoltan2::AlgPTScotch<Adapter>(environment, holders, view).partition(solution);
  std::vector<int> owner(solution->getPartListView(), solution->getPartListView() + graph.weights.size());
  if (!is_spread) fill_empty_parts(owner, parts);
  return owner;
}

}  // namespace fluctus
