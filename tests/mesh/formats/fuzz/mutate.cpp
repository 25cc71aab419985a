#include <algorithm>
#include <array>
#include <string_view>

#include "fuzz.hpp"

namespace fluctus::fuzz {
namespace {

using namespace std::string_view_literals;

constexpr std::array awkward_words{"0"sv,
                                   "1"sv,
                                   "2"sv,
                                   "3"sv,
                                   "-1"sv,
                                   "9"sv,
                                   "12"sv,
                                   "0.5"sv,
                                   ""sv,
                                   "nan"sv,
                                   "inf"sv,
                                   "1e29"sv,
                                   "1e308"sv,
                                   "1e-320"sv,
                                   "1D+2"sv,
                                   "65536"sv,
                                   "2147483647"sv,
                                   "-2147483648"sv,
                                   "4294967296"sv,
                                   "9223372036854775807"sv,
                                   "-9223372036854775808"sv,
                                   "99*1"sv,
                                   "1,5"sv,
                                   "\""sv,
                                   "[[[["sv,
                                   "{a="sv,
                                   "="sv,
                                   "%"sv,
                                   "#"sv,
                                   "$"sv,
                                   "\r"sv,
                                   "\n"sv,
                                   "\xff\xfe"sv,
                                   "\xc3"sv};

constexpr std::array awkward_bytes{"\0\0\0\0"sv,         "\xff\xff\xff\xff"sv, "\xff\xff\xff\x7f"sv, "\0\0\0\x80"sv,
                                   "\x7f\xff\xff\xff"sv, "\0\0\xf8\x7f"sv,     "\1\0\0\0"sv,         "\0\0\0\1"sv};

/// The start and length of the run about `at` that holds none of the separators.
std::pair<std::size_t, std::size_t> run_at(const std::string& text, std::size_t at, const char* separators) {
  const std::size_t start = at == 0 ? 0 : text.find_last_of(separators, at - 1) + 1;
  return {start, std::min(text.find_first_of(separators, at), text.size()) - start};
}

void change(std::string& text, const std::string& other, std::mt19937_64& random) {
  const auto below = [&](std::size_t count) { return static_cast<std::size_t>(random() % count); };
  const std::size_t at = below(text.size());
  const auto [word, word_length] = run_at(text, at, " \t\n");
  const auto [line, line_length] = run_at(text, at, "\n");
  const auto piece_of_other = [&](const char* separators) {
    const std::pair<std::size_t, std::size_t> run = run_at(other, below(other.size()), separators);
    return other.substr(run.first, run.second);
  };
  switch (below(10)) {
    case 0:
      text[at] = static_cast<char>(text[at] ^ (1U << below(8)));
      break;
    case 1:
      text.replace(at, 4, awkward_bytes[below(awkward_bytes.size())]);
      break;
    case 2:
      text.erase(at, below(2) == 0 ? text.size() : 1 + below(8));
      break;
    case 3:
      text.erase(line, line_length + 1);
      break;
    case 4:
      text.insert(line, piece_of_other("\n") + "\n");
      break;
    case 5:
      text.insert(at, awkward_words[below(awkward_words.size())]);
      break;
    case 6:
    case 7:
      text.replace(word, word_length, piece_of_other(" \t\n"));
      break;
    default:
      text.replace(word, word_length, awkward_words[below(awkward_words.size())]);
  }
}

}  // namespace

std::string mutate(const std::vector<std::string>& seeds, std::mt19937_64& random) {
  const std::string& seed = seeds[random() % seeds.size()];
  std::string text = seed;
  do {
    change(text, random() % 4 == 0 ? seeds[random() % seeds.size()] : seed, random);
  } while (!text.empty() && random() % 2 == 0);
  return text;
}

}  // namespace fluctus::fuzz
