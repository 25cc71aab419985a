#include <gmock/gmock.h>
#include <set>
#include <thread>

#include "base/parallel/set_up_loops.hpp"

namespace fluctus {
namespace {

std::size_t threads_of_a_loop() {
  std::vector<std::thread::id> ids(10);
  for_each_item(ids.size(), true, [&](std::size_t k) { ids[k] = std::this_thread::get_id(); });
  return std::set(ids.begin(), ids.end()).size();
}

TEST(SetUpLoops, TakeOnlyTheThreadsThatAreSpare) {
  {
    const SpareThreads spare(3);
    EXPECT_EQ(threads_of_a_loop(), 3);
  }
  EXPECT_EQ(threads_of_a_loop(), 1);
}

TEST(SetUpLoops, FindItemsInOrder) {
  const SpareThreads spare(3);
  EXPECT_THAT(items_where(many_items + 1, [](std::size_t k) { return k % (many_items / 2) == 0; }),
              testing::ElementsAre(0, many_items / 2, many_items));
}

TEST(SetUpLoops, ThrowTheErrorOfTheFirstItem) {
  const SpareThreads spare(3);
  const auto fail_from_four = [](std::size_t k) {
    if (k >= 4) throw std::runtime_error(std::to_string(k));
  };
  EXPECT_THAT([&] { for_each_item(9, true, fail_from_four); }, testing::ThrowsMessage<std::runtime_error>("4"));
}

}  // namespace

}  // namespace fluctus
