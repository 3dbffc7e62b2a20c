// One pool of persistent threads for all parallel work. Several threads may submit loops at once, and loops may nest.
#pragma once

#include <algorithm>
#include <atomic>
#include <condition_variable>
#include <cstddef>
#include <exception>
#include <mutex>
#include <thread>
#include <vector>

namespace durer {

/// Workers leave a background loop, between two of its tasks, to help with a frame.
enum class Priority { Background, Frame };

class ThreadPool {
 public:
  /// `threads` includes the calling thread. The value 0 means one thread for each processor.
  explicit ThreadPool(int threads = 0);
  ~ThreadPool();
  ThreadPool(const ThreadPool&) = delete;
  ThreadPool& operator=(const ThreadPool&) = delete;

  [[nodiscard]] int size() const { return static_cast<int>(workers_.size()) + 1; }

  /// Calls task(index, worker) for each index below `count`, and returns when all are done. No two running tasks of
  /// one loop share a `worker`, which is below size(). The first exception ends the loop and is thrown here.
  template <class Task>
  void for_each(size_t count, const Task& task, Priority priority = Priority::Background) {
    Loop loop(count, priority, &task, [](const void* closure, size_t index, int worker) {
      (*static_cast<const Task*>(closure))(index, worker);
    });
    run(loop);
  }

  /// Calls task(begin, end) for consecutive ranges of at most `grain` that cover 0..count.
  template <class Task>
  void for_ranges(size_t count, size_t grain, const Task& task, Priority priority = Priority::Background) {
    const auto range = [&](size_t index, int /*worker*/) { task(index * grain, std::min(count, (index + 1) * grain)); };
    for_each((count + grain - 1) / grain, range, priority);
  }

 private:
  struct Loop {
    using Call = void (*)(const void*, size_t, int);
    Loop(size_t task_count, Priority urgency, const void* task, Call caller)
        : count(task_count), priority(urgency), closure(task), call(caller) {}

    size_t count;
    Priority priority;
    const void* closure;
    Call call;
    std::atomic<size_t> next{0};
    std::atomic<int> helpers{0};
    std::exception_ptr failure;
  };

  void run(Loop& loop);
  bool run_one_task(Loop& loop, int worker);
  Loop* most_urgent_loop();
  void work(int worker);

  std::vector<std::thread> workers_;
  std::mutex mutex_;
  std::condition_variable work_posted_;
  std::condition_variable helper_left_;
  std::vector<Loop*> loops_;
  std::atomic<unsigned> postings_{0};
  bool stopping_ = false;
};

/// Calls task(y) in parallel for each row of an image, at frame priority.
template <class Task>
void for_each_row(ThreadPool& pool, int height, const Task& task) {
  constexpr size_t kRowsPerTask = 16;
  const auto rows = [&](size_t begin, size_t end) {
    for (size_t y = begin; y < end; ++y) task(static_cast<int>(y));
  };
  pool.for_ranges(static_cast<size_t>(height), kRowsPerTask, rows, Priority::Frame);
}

}  // namespace durer
