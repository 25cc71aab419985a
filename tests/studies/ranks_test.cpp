#include "studies/setup/ranks.hpp"

#include <gtest/gtest.h>

#include <deque>

#include "case/settings/case_file.hpp"
#include "studies/setup/setup.hpp"
#include "support/input_error.hpp"

namespace fluctus {
namespace {

/// One of two ranks. Set-up sends data from rank 0 only, so rank 1 can run after it and read what it sent.
class TakingTurns : public Communicator {
 public:
  int present_rank = 0;

  [[nodiscard]] int rank() const override { return present_rank; }
  [[nodiscard]] int size() const override { return 2; }
  void broadcast(std::vector<std::byte>& bytes) override { pass(bytes, messages_); }
  void sum(double* values, std::size_t /*count*/) override { pass(*values, numbers_); }
  [[nodiscard]] bool all_received() const { return messages_.empty() && numbers_.empty(); }

 private:
  template <class T>
  void pass(T& value, std::deque<T>& queue) const {
    if (present_rank == 0) return queue.push_back(value);
    value = queue.at(0);
    queue.pop_front();
  }

  std::deque<std::vector<std::byte>> messages_;
  std::deque<double> numbers_;
};

TEST(Ranks, AllGetTheProblemAndOnlyTheFirstTheMesh) {
  TakingTurns ranks;
  Listener listener;
  const Context context{ranks, listener};
  fluctus::Setup first(parse_case("mesh = {shape = 'naca0012', size = '32x8'}\nflow.mach = 0.5\nreference.length = 2\n"
                                  "initial.density = '1 + x^2'",
                                  "", {}),
                       context);
  ranks.present_rank = 1;
  const fluctus::Setup second({}, context);
  EXPECT_TRUE(ranks.all_received());
  EXPECT_EQ(second.size().nodes, 0);
  EXPECT_EQ(second.dimension(), 2);
  const Problem& problem = second.problem();
  EXPECT_TRUE(problem.flow.vortex);
  EXPECT_EQ(problem.reference.area, 2);
  EXPECT_EQ(problem.reference.moment_point, (Point{0.5, 0, 0}));
  EXPECT_EQ(problem.initial.density.at({2, 0, 0}), 5);
  ASSERT_EQ(problem.boundaries.size(), 2U);
  for (const int i : {0, 1}) EXPECT_EQ(problem.boundaries[i].type, first.problem().boundaries[i].type);

  const std::vector<Point> points = first.mesh().points;
  first.drop_mesh_if_distributed();
  EXPECT_EQ(first.mesh().points, points);
}

TEST(Ranks, AllFailAsTheFirstDoes) {
  TakingTurns ranks;
  for (const int rank : {0, 1}) {
    ranks.present_rank = rank;
    EXPECT_EQ(test::input_error_of([&] { on_root(ranks, [] { throw InputError("bad mesh"); }); }), "bad mesh");
    EXPECT_THROW(on_root(ranks, [] { throw Error("full disk"); }), SharedError);
  }
}

}  // namespace
}  // namespace fluctus
