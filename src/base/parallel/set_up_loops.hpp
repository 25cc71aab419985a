#pragma once

#include <exception>

#include "base/parallel/threads.hpp"
#include "base/spare_threads.hpp"

// Loops of the set-up, whose results do not depend on the number of threads.
namespace fluctus {

/// Calls body(k) for each k below `count`, on the SpareThreads if it `is_large`. Of several exceptions, that of the
/// lowest k is thrown, as by a plain loop.
template <class Body>
void for_each_item(std::size_t count, bool is_large, const Body& body) {
  std::vector<std::exception_ptr> errors(is_large ? SpareThreads::count() : 1);
  for_each_part(errors.size(), [&](std::size_t part) {
    try {
      for (std::size_t k = count * part / errors.size(), end = count * (part + 1) / errors.size(); k < end; ++k)
        body(k);
    } catch (...) {
      errors[part] = std::current_exception();
    }
  });
  for (const std::exception_ptr& error : errors) {
    if (error) std::rethrow_exception(error);
  }
}

/// Of cells or nodes. For fewer, starting the threads costs what they save.
inline constexpr std::size_t many_items = 20'000;

/// Asks holds(k) of every k below `count`, and returns those for which it is true, in order.
template <class Holds>
std::vector<std::size_t> items_where(std::size_t count, const Holds& holds) {
  std::vector<std::uint8_t> answers(count);
  for_each_item(count, count >= many_items, [&](std::size_t k) { answers[k] = holds(k) ? 1 : 0; });
  std::vector<std::size_t> found;
  for (std::size_t k = 0; k < count; ++k) {
    if (answers[k] != 0) found.push_back(k);
  }
  return found;
}

}  // namespace fluctus
