#include "helpers/confinement.h"

#ifdef _WIN32
#include <fcntl.h>
#include <io.h>
#include <windows.h>

#include <initializer_list>
#else
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#endif
#ifdef __linux__
#include <sys/prctl.h>
#elif defined(__APPLE__)
#include <mach/mach.h>

#include <chrono>
#include <thread>
#endif

namespace durer::helper {

#ifdef _WIN32

std::FILE* take_standard_output() {
  if (_isatty(_fileno(stdin)) != 0) return nullptr;
  for (std::FILE* stream : {stdin, stdout}) _setmode(_fileno(stream), _O_BINARY);
  std::FILE* copy = _fdopen(_dup(_fileno(stdout)), "wb");
  _dup2(_fileno(stderr), _fileno(stdout));
  return copy;
}

void limit_own_process() {
  SetErrorMode(SEM_FAILCRITICALERRORS | SEM_NOGPFAULTERRORBOX);
  MEMORYSTATUSEX memory{.dwLength = sizeof memory};
  GlobalMemoryStatusEx(&memory);
  JOBOBJECT_EXTENDED_LIMIT_INFORMATION limits{};
  limits.BasicLimitInformation.LimitFlags =
      JOB_OBJECT_LIMIT_PROCESS_MEMORY | JOB_OBJECT_LIMIT_DIE_ON_UNHANDLED_EXCEPTION;
  limits.ProcessMemoryLimit = static_cast<SIZE_T>(memory.ullTotalPhys / 2);
  const HANDLE job = CreateJobObjectW(nullptr, nullptr);
  if (SetInformationJobObject(job, JobObjectExtendedLimitInformation, &limits, sizeof limits) != 0)
    AssignProcessToJobObject(job, GetCurrentProcess());
}

void forbid_opening() {}

#else

namespace {

void set_limit(int resource, rlim_t max_value) {
  rlimit limit{};
  getrlimit(resource, &limit);
  limit.rlim_cur = std::min(limit.rlim_cur, max_value);
  setrlimit(resource, &limit);
}

#ifdef __APPLE__
/// macOS enforces no limit on memory, and does not end a child with its parent, so a thread watches for both.
void watch_own_process(rlim_t max_bytes) {
  std::thread([max_bytes, parent = getppid()] {
    constexpr std::chrono::milliseconds kInterval{20};
    for (;; std::this_thread::sleep_for(kInterval)) {
      task_vm_info_data_t memory{};
      mach_msg_type_number_t count = TASK_VM_INFO_COUNT;
      task_info(mach_task_self(), TASK_VM_INFO, reinterpret_cast<task_info_t>(&memory), &count);
      if (memory.phys_footprint > max_bytes || getppid() != parent) raise(SIGKILL);
    }
  }).detach();
}
#endif

}  // namespace

std::FILE* take_standard_output() {
  if (isatty(STDIN_FILENO) != 0) return nullptr;
  std::FILE* copy = fdopen(dup(STDOUT_FILENO), "wb");
  dup2(STDERR_FILENO, STDOUT_FILENO);
  return copy;
}

void limit_own_process() {
  const rlim_t max_bytes =
      static_cast<rlim_t>(sysconf(_SC_PHYS_PAGES)) * static_cast<rlim_t>(sysconf(_SC_PAGESIZE)) / 2;
#ifdef __linux__
  prctl(PR_SET_PDEATHSIG, SIGKILL);
#elif defined(__APPLE__)
  watch_own_process(max_bytes);
#endif
  // Libraries and threads reserve this much address space without using it.
  constexpr rlim_t kUnusedSpace = rlim_t{1} << 30;
  set_limit(RLIMIT_AS, max_bytes + kUnusedSpace);
  set_limit(RLIMIT_CORE, 0);
}

void forbid_opening() { set_limit(RLIMIT_NOFILE, 0); }

#endif

}  // namespace durer::helper
