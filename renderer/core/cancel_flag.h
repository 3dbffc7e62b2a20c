#pragma once

#include <atomic>

namespace durer {

/// A request to stop, which any thread may set or test. It also counts as set while its parent is.
class CancelFlag {
 public:
  CancelFlag() = default;
  /// The parent may be null, and must otherwise outlive this flag.
  explicit CancelFlag(const CancelFlag* parent) : parent_(parent) {}

  void set(bool is_set = true) { is_set_ = is_set; }
  [[nodiscard]] bool is_set() const { return is_set_ || (parent_ != nullptr && parent_->is_set()); }

 private:
  const CancelFlag* parent_ = nullptr;
  std::atomic<bool> is_set_{false};
};

/// Returns true if there is a flag and it is set.
inline bool is_cancelled(const CancelFlag* flag) { return flag != nullptr && flag->is_set(); }

}  // namespace durer
