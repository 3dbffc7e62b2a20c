#include "platform/child_process.h"

#include <algorithm>
#include <array>
#include <cstdlib>
#include <utility>

#ifdef _WIN32
#include <windows.h>
#elif !defined(__EMSCRIPTEN__)
#include <dlfcn.h>
#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>

extern "C" char** environ;
#endif

namespace durer::platform {

namespace fs = std::filesystem;

bool ChildProcess::read(char* bytes, size_t count, const Poll& poll) {
  for (size_t got = 0; count > 0; bytes += got, count -= got) {
    got = read_some(bytes, count, poll);
    if (got == 0) return false;
  }
  return true;
}

std::string ChildProcess::read_to_end(const Poll& poll) {
  std::string output;
  std::array<char, 4096> block{};
  while (const size_t count = read_some(block.data(), block.size(), poll)) output.append(block.data(), count);
  return output;
}

#ifdef __EMSCRIPTEN__

std::optional<fs::path> find_program(const std::string& /*name*/) { return std::nullopt; }
fs::path own_folder() { return {}; }

std::unique_ptr<ChildProcess> ChildProcess::start(const fs::path& /*program*/,
                                                  const std::vector<std::string>& /*arguments*/,
                                                  const fs::path& /*log*/) {
  return nullptr;
}

#else

namespace {

constexpr int kMsBetweenPolls = 50;

}  // namespace

std::optional<fs::path> find_program(const std::string& name) {
#ifdef _WIN32
  const wchar_t* folders = _wgetenv(L"PATH");
  constexpr wchar_t kSeparator = L';';
#else
  const char* folders = std::getenv("PATH");
  constexpr char kSeparator = ':';
#endif
#ifdef __APPLE__
  // Finder gives a program only the system's folders. These are those of Homebrew and MacPorts.
  const std::string extended =
      std::string(folders != nullptr ? folders : "") + ":/opt/homebrew/bin:/usr/local/bin:/opt/local/bin";
  folders = extended.c_str();
#endif
  if (folders == nullptr) return std::nullopt;
  for (std::basic_string_view<fs::path::value_type> rest = folders; !rest.empty();) {
    const size_t end = std::min(rest.find(kSeparator), rest.size());
    const fs::path path = fs::path(rest.substr(0, end)) / (name + kProgramEnding);
    std::error_code error;
    if (path.is_absolute() && fs::is_regular_file(path, error)) return path;
    rest.remove_prefix(std::min(end + 1, rest.size()));
  }
  return std::nullopt;
}

#ifdef _WIN32

namespace {

/// Quotes an argument as CommandLineToArgvW expects: backslashes are doubled only before a quotation mark.
std::wstring quoted_argument(const std::wstring& word) {
  std::wstring text = L"\"";
  size_t backslashes = 0;
  for (const wchar_t c : word) {
    text.append(c == L'"' ? backslashes + 1 : 0, L'\\').push_back(c);
    backslashes = c == L'\\' ? backslashes + 1 : 0;
  }
  return text.append(backslashes, L'\\') + L'"';
}

/// Ends the child whenever this process ends, because the system then closes the job's only handle.
void end_with_this_process(HANDLE child) {
  static const HANDLE job = [] {
    const HANDLE made = CreateJobObjectW(nullptr, nullptr);
    JOBOBJECT_EXTENDED_LIMIT_INFORMATION limits{};
    limits.BasicLimitInformation.LimitFlags = JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE;
    SetInformationJobObject(made, JobObjectExtendedLimitInformation, &limits, sizeof limits);
    return made;
  }();
  AssignProcessToJobObject(job, child);
}

/// Starts a process that inherits only the three standard handles of `startup`.
bool create_process(const fs::path& program, std::wstring& command_line, const STARTUPINFOW& startup,
                    PROCESS_INFORMATION& made) {
  SIZE_T bytes = 0;
  InitializeProcThreadAttributeList(nullptr, 1, 0, &bytes);
  std::vector<char> storage(bytes);
  STARTUPINFOEXW extended{startup, reinterpret_cast<LPPROC_THREAD_ATTRIBUTE_LIST>(storage.data())};
  extended.StartupInfo.cb = sizeof extended;
  if (InitializeProcThreadAttributeList(extended.lpAttributeList, 1, 0, &bytes) == 0) return false;
  std::array handles{startup.hStdInput, startup.hStdOutput, startup.hStdError};
  const size_t count = startup.hStdError == INVALID_HANDLE_VALUE ? 2 : 3;
  const bool has_started = UpdateProcThreadAttribute(extended.lpAttributeList, 0, PROC_THREAD_ATTRIBUTE_HANDLE_LIST,
                                                     handles.data(), count * sizeof(HANDLE), nullptr, nullptr) != 0 &&
                           CreateProcessW(program.c_str(), command_line.data(), nullptr, nullptr, TRUE,
                                          CREATE_NO_WINDOW | EXTENDED_STARTUPINFO_PRESENT, nullptr, nullptr,
                                          &extended.StartupInfo, &made) != 0;
  DeleteProcThreadAttributeList(extended.lpAttributeList);
  return has_started;
}

class WindowsChild final : public ChildProcess {
 public:
  WindowsChild(HANDLE process, HANDLE input, HANDLE output) : process_(process), input_(input), output_(output) {}
  ~WindowsChild() override {
    if (input_ != nullptr) CloseHandle(input_);
    TerminateProcess(process_, 1);
    WaitForSingleObject(process_, INFINITE);
    CloseHandle(process_);
    CloseHandle(output_);
  }

  bool write(std::string_view bytes, const Poll& poll) override {
    constexpr size_t kAtOnce = 1 << 16;
    for (DWORD written = 0; !bytes.empty(); bytes.remove_prefix(written)) {
      poll();
      if (WriteFile(input_, bytes.data(), static_cast<DWORD>(bytes.size() < kAtOnce ? bytes.size() : kAtOnce), &written,
                    nullptr) == 0)
        return false;
    }
    return true;
  }

  size_t read_some(char* bytes, size_t count, const Poll& poll) override {
    for (DWORD got = 0;; Sleep(1)) {
      poll();
      if (PeekNamedPipe(output_, nullptr, 0, nullptr, &got, nullptr) == 0) return 0;
      if (got > 0)
        return ReadFile(output_, bytes, count < got ? static_cast<DWORD>(count) : got, &got, nullptr) != 0 ? got : 0;
    }
  }

  std::optional<int> wait(const Poll& poll) override {
    CloseHandle(std::exchange(input_, nullptr));
    while (WaitForSingleObject(process_, kMsBetweenPolls) == WAIT_TIMEOUT) poll();
    DWORD status = 1;
    return GetExitCodeProcess(process_, &status) != 0 ? std::optional(static_cast<int>(status)) : std::nullopt;
  }

 private:
  HANDLE process_;
  HANDLE input_;
  HANDLE output_;
};

}  // namespace

std::unique_ptr<ChildProcess> ChildProcess::start(const fs::path& program, const std::vector<std::string>& arguments,
                                                  const fs::path& log) {
  std::wstring line = quoted_argument(program.native());
  for (const std::string& argument : arguments)
    line += L' ' + quoted_argument(fs::path(std::u8string(argument.begin(), argument.end())).native());
  SECURITY_ATTRIBUTES inherited{sizeof inherited, nullptr, TRUE};
  STARTUPINFOW startup{.cb = sizeof startup, .dwFlags = STARTF_USESTDHANDLES};
  HANDLE input = nullptr;
  HANDLE output = nullptr;
  constexpr DWORD kPipeBytes = 1 << 20;
  if (CreatePipe(&startup.hStdInput, &input, &inherited, kPipeBytes) == 0 ||
      CreatePipe(&output, &startup.hStdOutput, &inherited, kPipeBytes) == 0)
    return nullptr;
  for (const HANDLE own : {input, output}) SetHandleInformation(own, HANDLE_FLAG_INHERIT, 0);
  startup.hStdError = CreateFileW(log.empty() ? L"NUL" : log.c_str(), GENERIC_WRITE, FILE_SHARE_READ, &inherited,
                                  CREATE_ALWAYS, 0, nullptr);
  PROCESS_INFORMATION made{};
  const bool has_started = create_process(program, line, startup, made);
  CloseHandle(startup.hStdInput);
  CloseHandle(startup.hStdError);
  CloseHandle(startup.hStdOutput);
  if (has_started) end_with_this_process(made.hProcess);
  if (!has_started) CloseHandle(output);
  CloseHandle(has_started ? made.hThread : input);
  return has_started ? std::make_unique<WindowsChild>(made.hProcess, input, output) : nullptr;
}

fs::path own_folder() {
  std::wstring path(32768, L'\0');
  HMODULE module = nullptr;
  GetModuleHandleExW(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_UNCHANGED_REFCOUNT,
                     reinterpret_cast<LPCWSTR>(&kMsBetweenPolls), &module);
  path.resize(GetModuleFileNameW(module, path.data(), static_cast<DWORD>(path.size())));
  return fs::path(path).parent_path();
}

#else

namespace {

/// Makes a child inherit only the descriptors that `actions` has set up so far.
void close_other_descriptors([[maybe_unused]] posix_spawn_file_actions_t& actions,
                             [[maybe_unused]] posix_spawnattr_t& attributes) {
#if defined(__APPLE__)
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_CLOEXEC_DEFAULT);
#elif defined(__GLIBC__) && (__GLIBC__ > 2 || __GLIBC_MINOR__ >= 34)
  posix_spawn_file_actions_addclosefrom_np(&actions, STDERR_FILENO + 1);
#else
  std::error_code error;
  for (fs::directory_iterator entry("/dev/fd", error), end; !error && entry != end; entry.increment(error)) {
    const int descriptor = std::atoi(entry->path().filename().c_str());
    if (descriptor > STDERR_FILENO) posix_spawn_file_actions_addclose(&actions, descriptor);
  }
#endif
}

/// The child's input and output are a socket and not pipes, because only a socket can be written to without SIGPIPE.
class UnixChild final : public ChildProcess {
 public:
  UnixChild(pid_t id, int end) : id_(id), socket_(end) {}
  ~UnixChild() override {
    close(socket_);
    if (id_ == 0) return;
    kill(id_, SIGKILL);
    waitpid(id_, nullptr, 0);
  }
  UnixChild(const UnixChild&) = delete;
  UnixChild& operator=(const UnixChild&) = delete;

  bool write(std::string_view bytes, const Poll& poll) override {
    for (pollfd writable{socket_, POLLOUT, 0}; !bytes.empty();) {
      poll();
      if (::poll(&writable, 1, kMsBetweenPolls) <= 0) continue;
      const ssize_t sent = send(socket_, bytes.data(), bytes.size(), MSG_NOSIGNAL | MSG_DONTWAIT);
      if (sent < 0 && errno != EAGAIN && errno != EINTR) return false;
      bytes.remove_prefix(static_cast<size_t>(std::max<ssize_t>(sent, 0)));
    }
    return true;
  }

  size_t read_some(char* bytes, size_t count, const Poll& poll) override {
    for (pollfd readable{socket_, POLLIN, 0};;) {
      poll();
      if (::poll(&readable, 1, kMsBetweenPolls) <= 0) continue;
      const ssize_t got = recv(socket_, bytes, count, 0);
      if (got >= 0 || errno != EINTR) return static_cast<size_t>(std::max<ssize_t>(got, 0));
    }
  }

  std::optional<int> wait(const Poll& poll) override {
    shutdown(socket_, SHUT_WR);
    int status = -1;
    for (; waitpid(id_, &status, WNOHANG) == 0; ::poll(nullptr, 0, kMsBetweenPolls)) poll();
    id_ = 0;
    return WIFEXITED(status) ? std::optional(WEXITSTATUS(status)) : std::nullopt;
  }

 private:
  pid_t id_;
  int socket_;
};

}  // namespace

std::unique_ptr<ChildProcess> ChildProcess::start(const fs::path& program, const std::vector<std::string>& arguments,
                                                  const fs::path& log) {
  std::vector<std::string> words{program.native()};
  words.insert(words.end(), arguments.begin(), arguments.end());
  std::vector<char*> pointers(words.size() + 1);
  for (size_t i = 0; i < words.size(); ++i) pointers[i] = words[i].data();
  std::array<int, 2> ends{};
  if (socketpair(AF_UNIX, SOCK_STREAM, 0, ends.data()) != 0) return nullptr;
  for (const int end : ends) fcntl(end, F_SETFD, FD_CLOEXEC);
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, ends[0], STDIN_FILENO);
  posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, log.empty() ? "/dev/null" : log.c_str(),
                                   O_WRONLY | O_CREAT | O_TRUNC, 0600);
  posix_spawn_file_actions_adddup2(&actions, ends[0], STDOUT_FILENO);
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  close_other_descriptors(actions, attributes);
  pid_t id = 0;
  const bool has_started = posix_spawn(&id, program.c_str(), &actions, &attributes, pointers.data(), environ) == 0;
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&actions);
  close(ends[0]);
  if (has_started) return std::make_unique<UnixChild>(id, ends[1]);
  close(ends[1]);
  return nullptr;
}

fs::path own_folder() {
  Dl_info module{};
  const fs::path named = dladdr(&kMsBetweenPolls, &module) != 0 && module.dli_fname != nullptr ? module.dli_fname : "";
  // On Linux, dladdr() gives only the name that the program was invoked by.
  std::error_code error;
  return fs::canonical(named.is_absolute() ? named : "/proc/self/exe", error).parent_path();
}

#endif
#endif

}  // namespace durer::platform
