#include <iostream>

#include "app/cli/headless.h"
#include "app/window/main_loop.h"
#include "platform/memory.h"
#include "platform/process.h"
#include "platform/window.h"
#include "renderer/core/simd.h"
#include "renderer/core/text.h"

namespace {

enum ExitStatus { Done = 0, Failed = 1, WrongCall = 2 };

void run(const durer::Options& options) {
  if (!options.text_to_print.empty()) {
    std::cout << options.text_to_print;
    return;
  }
  if (!durer::use_simd_target(options.simd)) {
    throw durer::UsageError("--simd=" + durer::printable(options.simd) + ": this machine runs " +
                            durer::join(durer::simd_targets(), ", "));
  }
  durer::set_memory_hooks({durer::platform::prefer_huge_pages, durer::platform::discard_pages});
  const int threads = options.threads > 0 ? options.threads : durer::platform::usable_processors();
  if (options.is_headless()) {
    durer::ThreadPool pool(threads);
    durer::run_headless(options, pool, std::cout, std::cerr);
  } else {
    durer::run_viewer(options, threads);
  }
}

}  // namespace

int main(int argc, char** argv) {
  using durer::platform::show_fatal_error;
  try {
    run(durer::parse_command_line(durer::platform::start_process(argc, argv)));
    return Done;
  } catch (const durer::UsageError& error) {
    show_fatal_error(error.what() + std::string("\nSee durer --help."));
    return WrongCall;
  } catch (const durer::platform::NoDisplay& error) {
    show_fatal_error(error.what() + std::string("\nTo render without a display, add --output=image.png."));
  } catch (const std::bad_alloc&) {
    show_fatal_error("there is not enough memory");
  } catch (const std::exception& error) {
    show_fatal_error(error.what());
  }
  return Failed;
}
