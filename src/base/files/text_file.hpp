#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <limits>
#include <optional>
#include <string>
#include <string_view>

namespace fluctus {

/// A file's first `limit` bytes. Throws InputError if it cannot be read.
std::string read_bytes(const std::filesystem::path& path, std::size_t limit = std::numeric_limits<std::size_t>::max());

/// Text as UTF-8 with '\n' line ends, no byte-order mark and plain spaces for no-break ones. It takes UTF-8, UTF-16
/// and UTF-32, and reads anything else as Windows-1252.
std::string decode_text(std::string bytes);

std::string read_text(const std::filesystem::path& path);

/// The whole word as a number, in any locale. Takes "+1", "-.5", "1.", Fortran's "1D-3" and "1.0-100", nan and inf.
std::optional<double> parse_number(std::string_view word);
std::optional<std::int64_t> parse_integer(std::string_view word);

std::string_view trim(std::string_view text);
std::string lower_case(std::string_view text);
/// A name from a file as trimmed UTF-8, with spaces for control characters.
std::string clean_name(std::string_view text);
/// A piece of a user's file, made fit for a message: in quotes, short, and free of control characters.
std::string excerpt(std::string_view text);

}  // namespace fluctus
