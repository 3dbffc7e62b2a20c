#include "helpers/channel.h"

#include <sys/resource.h>
#include <unistd.h>

#include <csignal>
#include <cstdio>
#ifdef __linux__
#include <sys/prctl.h>
#endif

#include "formats/files/little_endian.h"
#include "formats/helper/protocol.h"

namespace durer::helper {
namespace {

/// Libraries print to standard output, so Durer is answered on a copy of it.
int g_output = -1;

void send(Message kind, const std::string& body) {
  const std::string head = head_of_message(kind, body.size());
  for (std::string_view rest : {std::string_view(head), std::string_view(body)}) {
    for (ssize_t sent = 0; !rest.empty(); rest.remove_prefix(static_cast<size_t>(sent))) {
      if ((sent = write(g_output, rest.data(), rest.size())) <= 0) _exit(1);
    }
  }
}

std::string receive(size_t count) {
  std::string bytes(count, '\0');
  if (std::fread(bytes.data(), 1, count, stdin) != count) _exit(1);
  return bytes;
}

void set_limit(int resource, rlim_t most) {
  rlimit limit{};
  getrlimit(resource, &limit);
  limit.rlim_cur = std::min(limit.rlim_cur, most);
  setrlimit(resource, &limit);
}

constexpr size_t kLongestText = 2000;

}  // namespace

std::optional<std::string> request_file(const std::string& name) {
  send(Message::Request, name.substr(0, kLongestText));
  const std::string head = receive(kMessageHeadBytes);
  const auto length = little_endian<uint64_t>(head, 1);
  return head.front() == static_cast<char>(Message::File) ? std::optional(receive(length)) : std::nullopt;
}

void warn(const std::string& text) { send(Message::Warning, text.substr(0, kLongestText)); }

void forbid_opening() { set_limit(RLIMIT_NOFILE, 0); }

int run(int argc, char** argv, const std::function<std::string(const std::string&)>& convert) {
  if (argc != 2 || isatty(STDIN_FILENO) != 0) {
    std::fputs("This program is started by durer, to read a model for it.\n", stderr);
    return 2;
  }
  g_output = dup(STDOUT_FILENO);
  dup2(STDERR_FILENO, STDOUT_FILENO);
#ifdef __linux__
  prctl(PR_SET_PDEATHSIG, SIGKILL);
#endif
  // Half of the machine's memory, beside the address space that libraries and threads take without using it.
  constexpr rlim_t kUnusedSpace = rlim_t{1} << 30;
  set_limit(RLIMIT_AS, static_cast<rlim_t>(sysconf(_SC_PHYS_PAGES)) * static_cast<rlim_t>(sysconf(_SC_PAGESIZE)) / 2 +
                           kUnusedSpace);
  set_limit(RLIMIT_CORE, 0);
  try {
    send(Message::Model, convert(argv[1]));
  } catch (const std::bad_alloc&) {
    send(Message::Refusal, "there is not enough memory");
  } catch (const std::exception& error) {
    send(Message::Refusal, std::string(error.what()).substr(0, kLongestText));
  }
  _exit(0);
}

}  // namespace durer::helper
