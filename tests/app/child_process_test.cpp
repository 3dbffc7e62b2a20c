#include "platform/child_process.h"

#include "tests/support/basics.h"

#ifndef _WIN32
#include <fcntl.h>
#include <unistd.h>

namespace durer::test {

TEST_CASE("a child process gives its output and exit status, and inherits only its standard streams") {
  const int descriptor = open("/dev/null", O_RDONLY);
  REQUIRE(descriptor > STDERR_FILENO);
  const std::string script = "if [ -e /dev/fd/$0 ]; then echo open; else echo closed; fi; [ -e /dev/fd/1 ] && exit 3";
  const auto child = platform::ChildProcess::start("/bin/sh", {"-c", script, std::to_string(descriptor)}, {});
  close(descriptor);
  REQUIRE(child);
  CHECK(child->read_to_end([] {}) == "closed\n");
  CHECK(child->wait([] {}) == 3);
}

}  // namespace durer::test
#else
SKIPPED_TEST_CASE("a child process gives its output and exit status, and inherits only its standard streams")
#endif
