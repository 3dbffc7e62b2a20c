#pragma once

#include <utility>

#include "renderer/core/buffer.h"
#include "renderer/core/thread_pool.h"
#include "renderer/mesh/normalisation.h"

namespace durer {

inline bool is_exact_as_floats(const dvec3& position) {
  // The volatile keeps the optimiser from removing the round trip.
  const auto is_exact = [](double value) {
    const volatile float rounded = static_cast<float>(value);
    return rounded == value;
  };
  return is_exact(position.x) && is_exact(position.y) && is_exact(position.z);
}

/// The positions of a file. They are stored as floats until one of them needs a double.
class PositionList {
 public:
  [[nodiscard]] size_t size() const { return floats.size() + doubles_.size(); }
  [[nodiscard]] dvec3 operator[](size_t index) const {
    return doubles_.empty() ? dvec3(floats[index]) : doubles_[index];
  }
  [[nodiscard]] bool is_in_floats() const { return doubles_.empty(); }

  /// The position must be within the range of floats, or NaN.
  void push_back(const dvec3& position) {
    if (doubles_.empty() && (is_exact_as_floats(position) || std::isnan(position.x))) return floats.push_back(position);
    if (doubles_.empty()) {
      doubles_.reserve(floats.capacity());
      for (const vec3& earlier : floats) doubles_.emplace_back(earlier);
      release(floats);
    }
    doubles_.push_back(position);
  }

  /// Returns the normalised positions and leaves the list empty. Positions outside `bounds` become 0.
  Buffer<vec3> take_stored(const DBox& bounds, const Normalisation& normalisation, ThreadPool& pool) {
    Buffer<vec3> stored(doubles_.size());
    Buffer<vec3>& target = doubles_.empty() ? floats : stored;
    pool.for_ranges(target.size(), 1 << 18, [&](size_t begin, size_t end) {
      for (size_t i = begin; i < end; ++i) {
        const dvec3 position = (*this)[i];
        const bool is_inside = position == glm::clamp(position, bounds.low, bounds.high) && !std::isnan(position.x);
        target[i] = is_inside ? normalisation.to_stored(position) : vec3(0);
      }
      discard(doubles_, begin, end);
    });
    release(doubles_);
    return std::exchange(target, {});
  }

  /// This holds all the positions while is_in_floats() is true.
  Buffer<vec3> floats;

 private:
  Buffer<dvec3> doubles_;
};

}  // namespace durer
