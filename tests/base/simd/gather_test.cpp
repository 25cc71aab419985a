#include "base/simd/gather.hpp"

#include <gtest/gtest.h>

#include <numeric>
#include <vector>

namespace fluctus {
namespace {

template <class Number, int Values, int RecordSize>
struct Layout {
  using Real = Number;
  static constexpr int count = Values;
  static constexpr int stride = RecordSize;
};

template <class Given>
class Records : public testing::Test {
 protected:
  static constexpr int total = 11;

  Records() {
    std::iota(records.begin(), records.end(), 0.1);
    // The last record comes first, so that a sanitizer sees any reading past the end.
    for (int lane = 0; lane < lanes<typename Given::Real>; ++lane) nodes[lane] = (total - 1 + 3 * lane) % total;
  }

  std::vector<double> records = std::vector<double>(total * Given::stride);
  LaneNodes<typename Given::Real> nodes{};
};

using Layouts = testing::Types<Layout<double, 5, 5>, Layout<Pack, 1, 3>, Layout<Pack, 2, 4>, Layout<Pack, 4, 4>,
                               Layout<Pack, 5, 5>, Layout<Pack, 5, 7>, Layout<Pack, 15, 15>>;
TYPED_TEST_SUITE(Records, Layouts, );

TYPED_TEST(Records, GatherAndScatterMoveTheirOwnValuesAndNoOthers) {
  constexpr int count = TypeParam::count;
  constexpr int stride = TypeParam::stride;
  using Real = typename TypeParam::Real;
  const auto values = gather<Real, count, stride>(this->records.data(), this->nodes);
  const auto rounded = rounded_rows(values);
  std::vector<double> expected(this->records.size(), -1);
  std::vector<double> written = expected;
  scatter<stride>(values, this->nodes, written.data());
  for (int lane = 0; lane < lanes<Real>; ++lane) {
    for (int k = 0; k < count; ++k) {
      const int at = this->nodes[lane] * stride + k;
      expected[at] = this->records[at];
      EXPECT_EQ(lane_of(values[k], lane), expected[at]);
      EXPECT_EQ(rounded[lane][k], static_cast<float>(expected[at]));
    }
  }
  EXPECT_EQ(written, expected);
}

template <int Count>
void expect_all_lanes_added() {
  LaneNodes<Pack> nodes;
  Vec<Pack, Count> values = Vec<Pack, Count>::zero();
  std::vector<double> records(3 * Count, 1);
  std::vector<double> expected = records;
  for (int lane = 0; lane < lanes<Pack>; ++lane) {
    nodes[lane] = lane % 3 == 2 ? 0 : 2;
    for (int k = 0; k < Count; ++k) {
      set_lane(values[k], lane, 10 * lane + k);
      expected[nodes[lane] * Count + k] += 10 * lane + k;
    }
  }
  scatter_add(values, nodes, records.data());
  EXPECT_EQ(records, expected);
}

TEST(ScatterAdd, LosesNothingWhenLanesShareANode) {
  expect_all_lanes_added<1>();
  expect_all_lanes_added<2>();
  expect_all_lanes_added<4>();
  expect_all_lanes_added<5>();
}

TEST(ConsecutiveNodes, RepeatTheLastNodePastTheEnd) {
  const LaneNodes<Pack> whole = consecutive_nodes<Pack>(5, 100);
  for (int lane = 0; lane < lanes<Pack>; ++lane) EXPECT_EQ(whole[lane], 5 + lane);
  for (const Index node : consecutive_nodes<Pack>(99, 100)) EXPECT_EQ(node, 99);
}

}  // namespace
}  // namespace fluctus
