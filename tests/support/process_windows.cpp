#ifdef _WIN32
#include <windows.h>

#include <stdexcept>

#include "renderer/core/text.h"
#include "tests/support/program.h"

namespace durer::test {

// The variables that tests change mean nothing to Windows.
Process::Process(const std::vector<std::string>& command, const std::vector<std::string>& /*environment*/) {
  std::wstring line;
  for (const std::string& word : command) line += L'"' + path_from_utf8(word).native() + L"\" ";
  SECURITY_ATTRIBUTES inherited{sizeof inherited, nullptr, TRUE};
  const auto stream = [&](const char* name) {
    return CreateFileW(streams_.path(name).c_str(), GENERIC_WRITE, FILE_SHARE_READ, &inherited, CREATE_ALWAYS, 0,
                       nullptr);
  };
  STARTUPINFOW start{};
  start.cb = sizeof start;
  start.dwFlags = STARTF_USESTDHANDLES;
  start.hStdOutput = stream("out");
  start.hStdError = stream("err");
  PROCESS_INFORMATION started{};
  const bool has_started =
      CreateProcessW(nullptr, line.data(), nullptr, nullptr, TRUE, 0, nullptr, nullptr, &start, &started) != 0;
  for (const HANDLE handle : {start.hStdOutput, start.hStdError, started.hThread}) CloseHandle(handle);
  if (!has_started) throw std::runtime_error("cannot start " + command.front());
  id_ = HandleToLong(started.hProcess);
}

Process::~Process() {
  if (is_running()) TerminateProcess(LongToHandle(id_), 1);
  reap(true);
  CloseHandle(LongToHandle(id_));
}

void Process::reap(bool waits) {
  DWORD status = 0;
  if (WaitForSingleObject(LongToHandle(id_), waits ? INFINITE : 0) == WAIT_OBJECT_0 &&
      GetExitCodeProcess(LongToHandle(id_), &status) != 0)
    status_ = static_cast<int>(status);
}

Outcome Process::terminate() {
  if (is_running()) TerminateProcess(LongToHandle(id_), 1);
  return wait();
}

}  // namespace durer::test
#endif
