// The clear text encoding of ISO 10303-21. Instances are indexed once, and their arguments are parsed when they are
// used.
#pragma once

#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "renderer/core/progress.h"

namespace durer {

struct StepValue {
  enum class Kind : uint8_t { Null, Number, Reference, String, Enumeration, List };

  Kind kind = Kind::Null;
  /// The number, or the id of a reference.
  double value = 0;
  /// The content of a string or an enumeration. For a typed value such as IFCLINEINDEX((1,2)), it is the type.
  std::string_view text;
  std::vector<StepValue> items;

  /// Returns a null value past the end.
  const StepValue& operator[](size_t index) const;
  [[nodiscard]] double number(double fallback = 0) const { return kind == Kind::Number ? value : fallback; }
  /// The id 0 belongs to no instance.
  [[nodiscard]] uint64_t id() const { return kind == Kind::Reference ? static_cast<uint64_t>(value) : 0; }
  [[nodiscard]] bool is_false() const { return text == "F"; }
  /// Returns a string in UTF-8, with its escapes decoded.
  [[nodiscard]] std::string decoded() const;
  explicit operator bool() const { return kind != Kind::Null; }
};

/// An instance that does not exist has no type, and only null arguments.
struct StepInstance {
  uint64_t id = 0;
  /// The type is in upper case.
  std::string_view type;
  StepValue arguments;

  const StepValue& operator[](size_t index) const { return arguments[index]; }
};

class StepFile {
 public:
  /// Instances refer to each other at most this deep.
  static constexpr int kDeepest = 200;

  /// Everything here throws FileError or Cancelled.
  StepFile(std::string text, std::string file, Progress& progress);
  StepFile(const StepFile&) = delete;
  StepFile& operator=(const StepFile&) = delete;

  struct Entry {
    uint64_t id;
    std::string_view type;
    /// The arguments, with their brackets.
    std::string_view source;
  };
  [[nodiscard]] const std::vector<Entry>& entries() const { return entries_; }
  [[nodiscard]] std::string_view type_of(const StepValue& reference) const;
  [[nodiscard]] StepInstance at(uint64_t id) const;
  StepInstance operator[](const StepValue& reference) const { return at(reference.id()); }
  /// This counts lines, so call it only for a message.
  [[nodiscard]] uint64_t line_of(uint64_t id) const;

  /// Counts work against a budget that grows with the file, because shared references can describe billions of steps.
  void spend(uint64_t steps) const;
  void check_depth(int depth) const;

  bool is_cut_short = true;

 private:
  [[nodiscard]] uint64_t line_at(const char* place) const;
  void add_statement(size_t begin, size_t end);

  std::string text_;
  std::string file_;
  const Progress& progress_;
  std::vector<Entry> entries_;
  std::unordered_map<uint64_t, size_t> by_id_;
  mutable uint64_t spent_ = 0;
};

}  // namespace durer
