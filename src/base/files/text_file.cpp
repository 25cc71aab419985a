#include "base/files/text_file.hpp"

#include <fmt/core.h>
#include <iconv.h>

#include <algorithm>
#include <cerrno>
#include <charconv>
#include <cstdio>
#include <cstring>
#include <memory>

#include "fluctus/error.hpp"

namespace fluctus {
namespace {

using namespace std::string_view_literals;

/// To UTF-8. With `strict`, nothing if a character is invalid; else such a unit of `unit` bytes becomes '?'.
std::optional<std::string> recode(std::string& bytes, const char* encoding, std::size_t unit, bool strict) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1)
    throw Error(fmt::format("this system cannot read {}", encoding));
  const std::unique_ptr<void, int (*)(iconv_t)> closer(converter, iconv_close);
  std::string text;
  std::string chunk(std::size_t{1} << 16U, '\0');
  char* in = bytes.data();
  std::size_t in_left = bytes.size();
  while (in_left > 0) {
    char* out = chunk.data();
    std::size_t out_left = chunk.size();
    const bool invalid = iconv(converter, &in, &in_left, &out, &out_left) == std::size_t(-1) && errno != E2BIG;
    text.append(chunk.data(), out);
    if (!invalid) continue;
    if (strict) return std::nullopt;
    text += '?';
    in += std::min(unit, in_left);
    in_left -= std::min(unit, in_left);
  }
  return text;
}

std::string to_utf8(std::string bytes) {
  struct Wide {
    std::string_view mark;
    std::string_view zeros;  ///< where the first ASCII characters of a file without the mark have zero bytes
    const char* encoding;
  };
  for (const Wide& wide :
       {Wide{"\xff\xfe\0\0"sv, "x000x000", "UTF-32LE"}, Wide{"\0\0\xfe\xff"sv, "000x000x", "UTF-32BE"},
        Wide{"\xff\xfe", "x0x0x0x0", "UTF-16LE"}, Wide{"\xfe\xff", "0x0x0x0x", "UTF-16BE"}}) {
    const bool patterned = bytes.size() >= wide.zeros.size() &&
                           std::equal(wide.zeros.begin(), wide.zeros.end(), bytes.begin(),
                                      [](char pattern, char byte) { return (pattern == '0') == (byte == 0); });
    if (patterned || bytes.starts_with(wide.mark))
      return recode(bytes, wide.encoding, wide.mark.size(), false).value_or("");
  }
  if (std::optional<std::string> valid = recode(bytes, "UTF-8", 1, true)) return std::move(*valid);
  return recode(bytes, "WINDOWS-1252", 1, false).value_or("");
}

/// Whether every byte is ASCII, and none is zero. Eight bytes at a time, since meshes are large.
bool is_plain_ascii(std::string_view bytes) {
  std::uint64_t seen = 0;
  std::size_t at = 0;
  for (std::uint64_t word = 0; at + 8 <= bytes.size(); at += 8) {
    std::memcpy(&word, &bytes[at], 8);
    seen |= word | (word - 0x0101010101010101U);
  }
  for (; at < bytes.size(); ++at) seen |= static_cast<unsigned char>(bytes[at]);
  return (seen & 0x8080808080808080U) == 0;
}

/// `to` must not be longer than `from`.
void replace_all(std::string& text, std::string_view from, std::string_view to) {
  std::size_t found = text.find(from);
  std::size_t kept = found;
  while (found != std::string::npos) {
    kept += to.copy(&text[kept], to.size());
    const std::size_t rest = found + from.size();
    found = text.find(from, rest);
    const std::size_t length = std::min(found, text.size()) - rest;
    std::memmove(&text[kept], &text[rest], length);
    kept += length;
  }
  if (kept != std::string::npos) text.resize(kept);
}

template <class Number>
std::optional<Number> parse_whole(std::string_view word) {
  if (word.starts_with('+') && !word.starts_with("+-")) word.remove_prefix(1);
  Number value{};
  const std::from_chars_result result = std::from_chars(word.data(), word.data() + word.size(), value);
  if (result.ec != std::errc() || result.ptr != word.data() + word.size()) return std::nullopt;
  return value;
}

}  // namespace

std::string read_bytes(const std::filesystem::path& path, std::size_t limit) {
  const auto failure = [&](std::string_view cause) {
    return InputError(fmt::format("{}: cannot read this file: {}", path.string(), cause));
  };
  std::error_code error;
  const std::filesystem::file_status status = std::filesystem::status(path, error);
  if (error) throw failure(error.message());
  if (is_directory(status)) throw failure("it is a folder");
  if (!is_regular_file(status)) throw failure("it is a pipe or a device; save its content to a file first");
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::fopen(path.c_str(), "rb"), std::fclose);
  if (!file) throw failure(std::strerror(errno));
  std::string bytes(std::min<std::uintmax_t>(file_size(path), limit), '\0');
  bytes.resize(std::fread(bytes.data(), 1, bytes.size(), file.get()));
  if (std::ferror(file.get()) != 0) throw failure(std::strerror(errno));
  return bytes;
}

std::string decode_text(std::string bytes) {
  if (!is_plain_ascii(bytes)) {
    bytes = to_utf8(std::move(bytes));
    replace_all(bytes, "\ufeff", "");
    replace_all(bytes, "\u00a0", " ");
  }
  if (bytes.find('\r') != std::string::npos) {
    replace_all(bytes, "\r\r\n", "\n");
    replace_all(bytes, "\r\n", "\n");
    replace_all(bytes, "\r", "\n");
  }
  if (bytes.ends_with('\x1a')) bytes.pop_back();  // the end-of-file mark of DOS
  return bytes;
}

std::string read_text(const std::filesystem::path& path) { return decode_text(read_bytes(path)); }

std::optional<double> parse_number(std::string_view word) {
  if (const std::optional<double> plain = parse_whole<double>(word)) return plain;
  std::string respelled(word);
  replace_all(respelled, "\u2212", "-");
  if (const std::size_t letter = respelled.find_first_of("dDqQ"); letter != std::string::npos) respelled[letter] = 'e';
  // Fortran drops the letter from an exponent of three digits.
  const std::size_t sign = respelled.find_last_of("+-");
  if (sign != std::string::npos && sign + 4 == respelled.size() && respelled.find('.') < sign &&
      respelled.find_first_of("eE") == std::string::npos) {
    respelled.insert(sign, "e");
  }
  return parse_whole<double>(respelled);
}

std::optional<std::int64_t> parse_integer(std::string_view word) { return parse_whole<std::int64_t>(word); }

std::string_view trim(std::string_view text) {
  constexpr std::string_view blanks = " \t\r\n\v\f";
  text.remove_prefix(std::min(text.find_first_not_of(blanks), text.size()));
  return text.substr(0, text.find_last_not_of(blanks) + 1);
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return lower;
}

std::string clean_name(std::string_view text) {
  std::string name(trim(decode_text(std::string(text))));
  std::replace_if(
      name.begin(), name.end(), [](unsigned char c) { return c < ' ' || c == 0x7f; }, ' ');
  return name;
}

std::string excerpt(std::string_view text) {
  constexpr std::size_t longest = 40;
  return fmt::format("\"{}{}\"", clean_name(text.substr(0, longest)), text.size() > longest ? "..." : "");
}

}  // namespace fluctus
