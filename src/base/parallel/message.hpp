#pragma once

#include <cstddef>
#include <cstring>
#include <type_traits>
#include <vector>

namespace fluctus {

/// Packs plain values, and vectors of them, into the bytes of a message between ranks of one program.
struct MessageWriter {
  std::vector<std::byte> bytes;

  template <class... Values>
  void operator()(const Values&... values) {
    (write(values), ...);
  }
  /// Writes a vector's length, for items that the caller writes one by one.
  template <class Item>
  void length(const std::vector<Item>& items) {
    write(items.size());
  }

 private:
  template <class Value>
  void write(const Value* values, std::size_t count) {
    static_assert(std::is_trivially_copyable_v<Value>);
    const auto* first = reinterpret_cast<const std::byte*>(values);
    bytes.insert(bytes.end(), first, first + count * sizeof(Value));
  }
  template <class Value>
  void write(const Value& value) {
    write(&value, 1);
  }
  template <class Item>
  void write(const std::vector<Item>& items) {
    length(items);
    write(items.data(), items.size());
  }
};

/// Unpacks what the same calls on a MessageWriter packed.
class MessageReader {
 public:
  explicit MessageReader(std::vector<std::byte> bytes) : bytes_(std::move(bytes)) {}

  template <class... Values>
  void operator()(Values&... values) {
    (read(values), ...);
  }
  template <class Item>
  void length(std::vector<Item>& items) {
    std::size_t count = 0;
    read(count);
    items.resize(count);
  }

 private:
  template <class Value>
  void read(Value* values, std::size_t count) {
    if (count > 0) std::memcpy(values, &bytes_[position_], count * sizeof(Value));
    position_ += count * sizeof(Value);
  }
  template <class Value>
  void read(Value& value) {
    read(&value, 1);
  }
  template <class Item>
  void read(std::vector<Item>& items) {
    length(items);
    read(items.data(), items.size());
  }

  std::vector<std::byte> bytes_;
  std::size_t position_ = 0;
};

}  // namespace fluctus
