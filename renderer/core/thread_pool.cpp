#include "renderer/core/thread_pool.h"

#include <system_error>

#include "renderer/core/stopwatch.h"

namespace durer {
namespace {

// Waking a sleeping thread can cost as much as a whole stage of a frame, so threads spin for this long before they
// sleep.
constexpr double kSpinMs = 0.15;

template <class Condition>
void spin_until(const Condition& holds) {
  const Stopwatch watch;
  while (!holds() && watch.elapsed_ms() < kSpinMs) std::this_thread::yield();
}

}  // namespace

ThreadPool::ThreadPool(int threads) {
  const int wanted = threads > 0 ? threads : std::max(1, static_cast<int>(std::thread::hardware_concurrency()));
  loops_.reserve(static_cast<size_t>(wanted) + 8);
  workers_.reserve(wanted);
  try {
    for (int worker = 1; worker < wanted; ++worker) workers_.emplace_back([this, worker] { work(worker); });
  } catch (const std::system_error&) {
    // The system allows no more threads, so those that have started do the work.
  }
}

ThreadPool::~ThreadPool() {
  {
    const std::lock_guard lock(mutex_);
    stopping_ = true;
    ++postings_;
  }
  work_posted_.notify_all();
  for (std::thread& worker : workers_) worker.join();
}

void ThreadPool::run(Loop& loop) {
  const bool shared = loop.count > 1 && !workers_.empty();
  if (shared) {
    {
      const std::lock_guard lock(mutex_);
      loops_.push_back(&loop);
      ++postings_;
    }
    work_posted_.notify_all();
  }
  while (run_one_task(loop, 0)) {
  }
  if (shared) {
    spin_until([&] { return loop.helpers == 0; });
    std::unique_lock lock(mutex_);
    loops_.erase(std::find(loops_.begin(), loops_.end(), &loop));
    helper_left_.wait(lock, [&] { return loop.helpers == 0; });
  }
  if (loop.failure) std::rethrow_exception(loop.failure);
}

bool ThreadPool::run_one_task(Loop& loop, int worker) {
  const size_t index = loop.next++;
  if (index >= loop.count) return false;
  try {
    loop.call(loop.closure, index, worker);
  } catch (...) {
    const std::lock_guard lock(mutex_);
    if (!loop.failure) loop.failure = std::current_exception();
    loop.next = loop.count;
  }
  return true;
}

ThreadPool::Loop* ThreadPool::most_urgent_loop() {
  Loop* best = nullptr;
  for (Loop* loop : loops_) {
    if (loop->next < loop->count && (best == nullptr || loop->priority > best->priority)) best = loop;
  }
  return best;
}

void ThreadPool::work(int worker) {
  std::unique_lock lock(mutex_);
  while (!stopping_) {
    const unsigned seen = postings_;
    if (Loop* loop = most_urgent_loop()) {
      ++loop->helpers;
      lock.unlock();
      while (run_one_task(*loop, worker) && (loop->priority == Priority::Frame || postings_ == seen)) {
      }
      lock.lock();
      if (--loop->helpers == 0) helper_left_.notify_all();
    } else {
      lock.unlock();
      spin_until([&] { return postings_ != seen; });
      lock.lock();
      work_posted_.wait(lock, [&] { return postings_ != seen; });
    }
  }
}

}  // namespace durer
