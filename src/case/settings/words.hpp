#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace fluctus {

/// The candidate that `word` most likely stands for, or "" if none is close. Letter case does not count.
std::string nearest_word(std::string_view word, const std::vector<std::string>& candidates);

/// "a, b or c", with `last` in place of " or ".
std::string join_words(const std::vector<std::string>& words, std::string_view last = " or ");

}  // namespace fluctus
