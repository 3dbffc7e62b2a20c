#include "platform/process.h"

#include <algorithm>
#include <cstdio>
#include <thread>

#ifdef _WIN32
#include <fcntl.h>
#include <io.h>
#include <windows.h>
// This header needs windows.h to be included first.
#include <shellapi.h>

#include <iostream>
#include <sstream>
#elif defined(__EMSCRIPTEN__)
#include <emscripten/threading.h>
#elif defined(__linux__)
#include <sched.h>
#include <sys/resource.h>
#endif

namespace durer::platform {

#ifdef _WIN32
namespace {

bool is_redirected(DWORD stream) {
  DWORD console_mode = 0;
  return GetFileType(GetStdHandle(stream)) != FILE_TYPE_UNKNOWN &&
         GetConsoleMode(GetStdHandle(stream), &console_mode) == 0;
}

/// Writes UTF-8 to a console, whatever its code page.
class ConsoleText final : public std::stringbuf {
 public:
  [[nodiscard]] bool is_open() const { return console_ != INVALID_HANDLE_VALUE; }

 private:
  int sync() override {
    const std::string text = str();
    str({});
    const auto size = static_cast<int>(text.size());
    std::wstring wide(text.size(), L'\0');
    const int count = MultiByteToWideChar(CP_UTF8, 0, text.data(), size, wide.data(), size);
    DWORD written = 0;
    WriteConsoleW(console_, wide.data(), count, &written, nullptr);
    return 0;
  }

  HANDLE console_ =
      CreateFileW(L"CONOUT$", GENERIC_WRITE, FILE_SHARE_READ | FILE_SHARE_WRITE, nullptr, OPEN_EXISTING, 0, nullptr);
};

bool g_errors_are_seen = false;

/// A windowed program has no console of its own, so that a double click opens none. It borrows the terminal's, for
/// the streams that do not already go to a file or a pipe.
void borrow_console() {
  AttachConsole(ATTACH_PARENT_PROCESS);
  const bool has_output = is_redirected(STD_OUTPUT_HANDLE);
  const bool has_errors = is_redirected(STD_ERROR_HANDLE);
  // This is never deleted, because the streams are flushed after everything else.
  static auto* const console = new ConsoleText;
  g_errors_are_seen = has_errors || console->is_open();
  if (!has_output && console->is_open()) std::cout.rdbuf(console);
  if (!has_errors && console->is_open()) std::cerr.rdbuf(console);
}

}  // namespace

void show_fatal_error(const std::string& text) {
  std::cerr << "durer: " + text + "\n";
  // The manifest makes this call use UTF-8.
  if (!g_errors_are_seen) MessageBoxA(nullptr, text.c_str(), "Durer", MB_ICONERROR);
}

std::vector<std::string> start_process(int /*argc*/, char** /*argv*/) {
  if (is_redirected(STD_OUTPUT_HANDLE)) _setmode(_fileno(stdout), _O_BINARY);
  borrow_console();
  int count = 0;
  wchar_t** wide = CommandLineToArgvW(GetCommandLineW(), &count);
  std::vector<std::string> arguments;
  for (int i = 1; i < count; ++i) {
    std::string& text =
        arguments.emplace_back(WideCharToMultiByte(CP_UTF8, 0, wide[i], -1, nullptr, 0, nullptr, nullptr), '\0');
    WideCharToMultiByte(CP_UTF8, 0, wide[i], -1, text.data(), static_cast<int>(text.size()), nullptr, nullptr);
    text.pop_back();
  }
  LocalFree(wide);
  return arguments;
}
#else
void show_fatal_error(const std::string& text) { std::fprintf(stderr, "durer: %s\n", text.c_str()); }

std::vector<std::string> start_process(int argc, char** argv) {
  std::vector<std::string> arguments(argv + std::min(argc, 1), argv + argc);
  // Finder adds this at the first start of a downloaded application.
  std::erase_if(arguments, [](const std::string& argument) { return argument.starts_with("-psn_"); });
  return arguments;
}
#endif

bool has_threads() {
#ifdef __EMSCRIPTEN__
  static const bool kHasThreads = emscripten_has_threading_support() != 0;
  return kHasThreads;
#else
  return true;
#endif
}

void lower_thread_priority() {
#ifdef _WIN32
  SetThreadPriority(GetCurrentThread(), THREAD_PRIORITY_BELOW_NORMAL);
#elif defined(__linux__)
  constexpr int kNiceness = 10;  // This gives a tenth of the processor time of an ordinary thread.
  static_cast<void>(setpriority(PRIO_PROCESS, 0, kNiceness));  // On Linux, each thread has its own niceness.
#endif
}

std::string quoted_for_shell(const std::string& argument) {
  const auto is_plain = [](char c) {
    return (c >= '+' && c <= ':') || c == '=' || c == '_' || ((c | 32) >= 'a' && (c | 32) <= 'z');
  };
  if (!argument.empty() && std::all_of(argument.begin(), argument.end(), is_plain)) return argument;
#ifdef _WIN32
  return '"' + argument + '"';  // No Windows path contains a quotation mark.
#else
  std::string quoted = "'";
  for (const char c : argument) quoted += c == '\'' ? "'\\''" : std::string(1, c);
  return quoted + "'";
#endif
}

int usable_processors() {
  if (!has_threads()) return 1;
#ifdef __linux__
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) return CPU_COUNT(&allowed);
#endif
  return std::max(1, static_cast<int>(std::thread::hardware_concurrency()));
}

}  // namespace durer::platform
