// Collects a preview of a file while it is still being read. Any thread may use it.
#pragma once

#include <mutex>
#include <optional>

#include "renderer/scene/scene.h"

namespace durer {

class Preview {
 public:
  struct Sample {
    dvec3 position;
    Rgba colour = pack_rgba(204, 204, 204);
  };

  explicit Preview(ThreadPool& pool) : pool_(pool) {}

  /// Starts a file, whose format has this up axis.
  void begin(std::string name, const dvec3& up);
  /// Receives the next `count` vertices, and takes an even sample of them through at(index).
  template <class At>
  void add_vertices(size_t count, const At& at) {
    std::unique_lock lock(mutex_);
    for (; next_ < count; next_ += stride_) add_sample(at(next_));
    next_ -= count;
    offer_samples(lock, false);
  }
  /// Marks the end of the vertices.
  void end_vertices();
  /// Offers a model, which replaces any earlier preview.
  void offer(Model model);

  /// Returns the latest preview once. It returns nothing until loading has taken long enough for a preview to be
  /// useful.
  std::optional<Scene> take();

 private:
  void add_sample(const Sample& sample);
  void offer_samples(std::unique_lock<std::mutex>& lock, bool is_last);

  ThreadPool& pool_;
  std::mutex mutex_;
  Stopwatch since_start_;
  std::string name_;
  dvec3 up_{0, 1, 0};
  std::vector<Sample> samples_;
  size_t stride_ = 1;
  size_t next_ = 0;
  double next_offer_ms_ = 0;
  std::optional<Model> latest_;
};

}  // namespace durer
