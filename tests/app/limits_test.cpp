// Past a limit, or short of memory, the real program refuses clearly.
#include "formats/files/limits.h"
#include "tests/support/basics.h"
#include "tests/support/program.h"

namespace durer::test {

namespace {

bool lacks_sparse_files() {
  const Folder folder;
  std::error_code error;
  std::filesystem::resize_file(folder.write("probe", ""), kLargestModelFile + 1, error);
  return static_cast<bool>(error);
}

}  // namespace

TEST_CASE("a file past the size limit is refused by its size" * doctest::skip(lacks_sparse_files())) {
  const Folder folder;
  std::filesystem::resize_file(folder.write("vast.obj", "v 0 0 0\n"), kLargestModelFile + 1);
  const Outcome outcome = run_durer({folder.name("vast.obj"), "--info"});
  CHECK(outcome.status == 1);
  CHECK(contains(outcome.err, "vast.obj: it is 34,359,738,369 bytes; the limit is 32 GiB"));
}

// Sanitizers reserve far more address space than these limits allow.
#if defined(__linux__) && !defined(DURER_SANITIZED)
TEST_CASE("running out of memory is an error that names the file") {
  const auto run_in_150_mib = [](const std::string& first, const std::string& second) {
    return Process(
               {"sh", "-c", R"(ulimit -v 153600 && exec "$@")", "sh", durer_program(), "--threads=1", first, second})
        .wait();
  };
  const Folder folder;
  std::string text = "v 0 0 0\nv 1 0 0\nv 0 1 0\n";
  CHECK(run_in_150_mib(folder.write("small.obj", text), "--info").status == 0);
  for (int i = 0; i < 6'000'000; ++i) text += "f 1 2 3\n";
  const Outcome model = run_in_150_mib(folder.write("big.obj", text), "--info");
  CHECK(model.status == 1);
  CHECK(contains(model.err, "big.obj: there is not enough memory"));
  const Outcome image = run_in_150_mib("--resolution=16000,16000", "--output=" + folder.name("p.png"));
  CHECK(image.status == 1);
  CHECK(contains(image.err, "p.png: there is not enough memory"));
}
#else
SKIPPED_TEST_CASE("running out of memory is an error that names the file")
#endif

}  // namespace durer::test
