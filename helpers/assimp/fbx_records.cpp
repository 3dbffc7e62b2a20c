#include "helpers/assimp/fbx_records.h"

#include <algorithm>
#include <charconv>
#include <utility>

#include "formats/files/little_endian.h"
#include "renderer/core/text.h"

namespace durer::helper {
namespace {

/// Real files nest about five deep.
constexpr int kDeepestRecord = 32;

class BinaryParser {
 public:
  explicit BinaryParser(std::string_view bytes) : bytes_(bytes), is_wide_(little_endian<uint32_t>(bytes, 23) >= 7500) {}

  void read_children(FbxRecord& parent, uint64_t parent_end, int depth) {
    while (at_ < parent_end && depth < kDeepestRecord) {
      const uint64_t end = take_offset();
      const uint64_t count = take_offset();
      take_offset();
      const std::string_view name = take_bytes(take<uint8_t>());
      // A record of zeros ends a list.
      if (end < at_ || end > parent_end) return;
      FbxRecord& record = parent.children.emplace_back(FbxRecord{name});
      for (uint64_t i = 0; i < count && at_ < end; ++i) record.values.push_back(take_value());
      read_children(record, end, depth + 1);
      at_ = std::max(at_, static_cast<size_t>(end));
    }
  }

 private:
  template <class T>
  T take() {
    return little_endian<T>(take_bytes(sizeof(T)), 0);
  }
  uint64_t take_offset() { return is_wide_ ? take<uint64_t>() : take<uint32_t>(); }
  std::string_view take_bytes(size_t count) {
    const std::string_view taken = bytes_.substr(std::min(at_, bytes_.size()), count);
    at_ += taken.size();
    return taken;
  }

  FbxValue take_value() {
    const auto whole = [](int64_t value) { return FbxValue{"", static_cast<double>(value), value}; };
    switch (take<char>()) {
      case 'C': return whole(take<uint8_t>());
      case 'Y': return whole(take<int16_t>());
      case 'I': return whole(take<int32_t>());
      case 'L': return whole(take<int64_t>());
      case 'F': return {"", take<float>()};
      case 'D': return {"", take<double>()};
      case 'S':
      case 'R': return {take_bytes(take<uint32_t>())};
      default:
        // An array has its length, its encoding and its size in bytes.
        take_bytes(8);
        take_bytes(take<uint32_t>());
        return {};
    }
  }

  std::string_view bytes_;
  bool is_wide_;
  size_t at_ = 27;
};

class TextParser {
 public:
  explicit TextParser(std::string_view text) : rest_(text) {}

  void read_children(FbxRecord& parent, int depth) {
    for (std::string_view token; depth < kDeepestRecord && !(token = take_token()).empty() && token != "}";) {
      if (token == "a:") {
        take_until(rest_.find('}'));
      } else if (token.front() != '"' && token.back() == ':') {
        parent.children.push_back({token.substr(0, token.size() - 1)});
      } else if (parent.children.empty()) {
        continue;
      } else if (token == "{") {
        read_children(parent.children.back(), depth + 1);
      } else {
        parent.children.back().values.push_back(value_of(token));
      }
    }
  }

 private:
  static FbxValue value_of(std::string_view token) {
    if (token.front() == '"') return {token.substr(1, token.size() - 2)};
    FbxValue value{token, parse_number(token).value_or(0)};
    std::from_chars(token.data(), token.data() + token.size(), value.id);
    return value;
  }

  std::string_view take_until(size_t end) {
    const std::string_view taken = rest_.substr(0, end);
    rest_.remove_prefix(taken.size());
    return taken;
  }

  std::string_view take_token() {
    for (take_until(rest_.find_first_not_of(" \t\r\n,")); rest_.starts_with(';');
         take_until(rest_.find_first_not_of(" \t\r\n,")))
      take_until(rest_.find_first_of("\r\n"));
    if (rest_.starts_with('{') || rest_.starts_with('}')) return take_until(1);
    if (rest_.starts_with('"')) return take_until(std::min(rest_.find('"', 1), rest_.size()) + 1);
    const size_t end = std::min(rest_.find_first_of(" \t\r\n,{}:"), rest_.size());
    return take_until(rest_.substr(end).starts_with(':') ? end + 1 : end);
  }

  std::string_view rest_;
};

}  // namespace

const FbxValue& FbxRecord::operator[](size_t index) const {
  static const FbxValue kNone;
  return index < values.size() ? values[index] : kNone;
}

const FbxRecord& FbxRecord::child(std::string_view wanted) const {
  static const FbxRecord kNone;
  const auto found =
      std::find_if(children.begin(), children.end(), [&](const FbxRecord& own) { return own.name == wanted; });
  return found != children.end() ? *found : kNone;
}

FbxRecord read_fbx_records(std::string_view bytes) {
  FbxRecord root;
  if (bytes.starts_with("Kaydara FBX")) {
    BinaryParser(bytes).read_children(root, bytes.size(), 0);
  } else {
    TextParser(bytes).read_children(root, 0);
  }
  return root;
}

}  // namespace durer::helper
