#pragma once

#include <algorithm>
#include <cstring>
#include <map>
#include <numeric>
#include <span>

#include "base/parallel/communicator.hpp"

// Exchanges for the set-up of a run, where any rank may have something for any other. All calls are collective.
namespace fluctus {

/// Items by the rank that they go to, or came from.
template <class Item>
using Mail = std::map<int, std::vector<Item>>;

template <class Item>
Mail<Item> deliver(Communicator& communicator, Mail<Item> outgoing) {
  static_assert(std::is_trivially_copyable_v<Item>);
  std::vector<Parcel> parcels;
  for (auto& [rank, items] : outgoing) {
    const auto bytes = std::as_bytes(std::span(items));
    if (!items.empty()) parcels.push_back({rank, {bytes.begin(), bytes.end()}});
    items = std::vector<Item>();
  }
  Mail<Item> incoming;
  for (Parcel& parcel : communicator.deliver(std::move(parcels))) {
    std::vector<Item>& items = incoming[parcel.rank];
    items.resize(parcel.bytes.size() / sizeof(Item));
    std::memcpy(static_cast<void*>(items.data()), parcel.bytes.data(), parcel.bytes.size());
    parcel.bytes = std::vector<std::byte>();
  }
  return incoming;
}

/// Delivers, and puts what came in the order of its ranks.
template <class Item>
std::vector<Item> collect(Communicator& communicator, Mail<Item> outgoing) {
  Mail<Item> incoming = deliver(communicator, std::move(outgoing));
  std::size_t count = 0;
  for (const auto& entry : incoming) count += entry.second.size();
  std::vector<Item> all;
  all.reserve(count);
  for (auto& entry : incoming) {
    all.insert(all.end(), entry.second.begin(), entry.second.end());
    entry.second = std::vector<Item>();
  }
  return all;
}

/// Numbered things, of which each rank holds a consecutive run.
struct Slices {
  std::vector<std::int64_t> starts;  ///< of each rank's, and then the end

  static Slices even(std::int64_t count, int ranks) {
    Slices slices;
    for (int rank = 0; rank <= ranks; ++rank)
      slices.starts.push_back(count / ranks * rank + count % ranks * rank / ranks);
    return slices;
  }
  /// From how many this rank has.
  static Slices of_counts(Communicator& communicator, std::size_t own) {
    std::vector<double> counts(communicator.size() + 1);
    counts[communicator.rank() + 1] = static_cast<double>(own);
    communicator.sum(counts.data(), counts.size());
    std::partial_sum(counts.begin(), counts.end(), counts.begin());
    return {{counts.begin(), counts.end()}};
  }

  [[nodiscard]] std::int64_t total() const { return starts.back() - starts.front(); }
  [[nodiscard]] std::size_t size_of(int rank) const { return starts[rank + 1] - starts[rank]; }
  [[nodiscard]] int holder(std::int64_t number) const {
    return static_cast<int>(std::upper_bound(starts.begin(), starts.end(), number) - starts.begin()) - 1;
  }
};

/// For each number, what answer(place) gives on the rank that holds it, from its place in that rank's slice.
template <class Answer>
auto look_up(Communicator& communicator, const Slices& slices, const std::vector<std::int64_t>& numbers,
             const Answer& answer) {
  using Item = std::decay_t<decltype(answer(std::size_t{}))>;
  Mail<std::int64_t> questions;
  for (const std::int64_t number : numbers) questions[slices.holder(number)].push_back(number);
  Mail<Item> answers;
  for (const auto& [rank, asked] : deliver(communicator, std::move(questions))) {
    std::vector<Item>& replies = answers[rank];
    replies.reserve(asked.size());
    for (const std::int64_t number : asked) replies.push_back(answer(number - slices.starts[communicator.rank()]));
  }
  answers = deliver(communicator, std::move(answers));
  std::vector<const Item*> next(communicator.size());
  for (const auto& [rank, replies] : answers) next[rank] = replies.data();
  std::vector<Item> found;
  found.reserve(numbers.size());
  for (const std::int64_t number : numbers) found.push_back(*next[slices.holder(number)]++);
  return found;
}

inline bool on_any_rank(Communicator& communicator, bool condition) {
  double flag = condition ? 1 : 0;
  communicator.max(&flag, 1);
  return flag > 0;
}

}  // namespace fluctus
