#include "helpers/channel.h"

#include <cstdio>
#include <cstdlib>

#include "formats/files/little_endian.h"
#include "formats/helper/protocol.h"
#include "helpers/confinement.h"

namespace durer::helper {
namespace {

std::FILE* g_output = nullptr;

void send(Message kind, const std::string& body) {
  const std::string head = head_of_message(kind, body.size());
  for (const std::string* part : {&head, &body}) {
    if (std::fwrite(part->data(), 1, part->size(), g_output) != part->size()) std::_Exit(1);
  }
  if (std::fflush(g_output) != 0) std::_Exit(1);
}

std::string receive(size_t count) {
  std::string bytes(count, '\0');
  if (std::fread(bytes.data(), 1, count, stdin) != count) std::_Exit(1);
  return bytes;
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

int run(int argc, char** argv, const std::function<std::string(const std::string&)>& convert) {
  if (argc != 2 || (g_output = take_standard_output()) == nullptr) {
    std::fputs("This program is started by durer, to read a model for it.\n", stderr);
    return 2;
  }
  limit_own_process();
  try {
    send(Message::Model, convert(argv[1]));
  } catch (const std::bad_alloc&) {
    send(Message::Refusal, "there is not enough memory");
  } catch (const std::exception& error) {
    send(Message::Refusal, std::string(error.what()).substr(0, kLongestText));
  }
  std::_Exit(0);
}

}  // namespace durer::helper
