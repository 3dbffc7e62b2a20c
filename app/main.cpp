#include <iostream>

#include "app/cli/headless.h"
#include "app/viewer/main_loop.h"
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
  durer::set_large_buffer_hook(durer::platform::prefer_huge_pages);
  durer::ThreadPool pool(options.threads > 0 ? options.threads : durer::platform::usable_processors());
  if (options.is_headless()) {
    durer::run_headless(options, pool, std::cout, std::cerr);
  } else {
    durer::run_viewer(options, pool);
  }
}

}  // namespace

int main(int argc, char** argv) {
  try {
    run(durer::parse_command_line(durer::platform::start_process(argc, argv)));
    return Done;
  } catch (const durer::UsageError& error) {
    std::cerr << "durer: " << error.what() << "\nSee durer --help.\n";
    return WrongCall;
  } catch (const durer::platform::NoDisplay& error) {
    std::cerr << "durer: " << error.what() << "\nTo draw a picture without a display, add --output=picture.png.\n";
  } catch (const std::bad_alloc&) {
    std::cerr << "durer: there is not enough memory\n";
  } catch (const std::exception& error) {
    std::cerr << "durer: " << error.what() << '\n';
  }
  return Failed;
}
