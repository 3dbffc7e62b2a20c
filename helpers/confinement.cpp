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

}  // namespace

std::FILE* take_standard_output() {
  if (isatty(STDIN_FILENO) != 0) return nullptr;
  std::FILE* copy = fdopen(dup(STDOUT_FILENO), "wb");
  dup2(STDERR_FILENO, STDOUT_FILENO);
  return copy;
}

void limit_own_process() {
#ifdef __linux__
  prctl(PR_SET_PDEATHSIG, SIGKILL);
#endif
  // Libraries and threads reserve this much address space without using it.
  constexpr rlim_t kUnusedSpace = rlim_t{1} << 30;
  set_limit(RLIMIT_AS, static_cast<rlim_t>(sysconf(_SC_PHYS_PAGES)) * static_cast<rlim_t>(sysconf(_SC_PAGESIZE)) / 2 +
                           kUnusedSpace);
  set_limit(RLIMIT_CORE, 0);
}

void forbid_opening() { set_limit(RLIMIT_NOFILE, 0); }

#endif

}  // namespace durer::helper
