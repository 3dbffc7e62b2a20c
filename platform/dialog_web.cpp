// The program's side of platform/web/page.js.
#ifdef __EMSCRIPTEN__
#include <SDL.h>
#include <emscripten.h>

#include "platform/dialog.h"

/// One file of a drop, which the page has put in our file system; an empty path ends the drop.
extern "C" EMSCRIPTEN_KEEPALIVE void durer_drop(const char* path) {
  SDL_Event event{};
  event.type = *path != 0 ? SDL_DROPFILE : SDL_DROPCOMPLETE;
  event.drop.file = *path != 0 ? SDL_strdup(path) : nullptr;
  SDL_PushEvent(&event);
}

namespace durer::platform {

std::optional<std::vector<std::filesystem::path>> choose_files(const std::filesystem::path& /*folder*/,
                                                               const std::vector<std::string>& /*extensions*/,
                                                               const std::function<bool()>& /*is_abandoned*/) {
  return std::nullopt;
}

bool ask_page_for_files() {
  MAIN_THREAD_EM_ASM(Module.pickFiles());
  return true;
}

void hand_to_user(const std::filesystem::path& file) {
  MAIN_THREAD_EM_ASM(Module.download(UTF8ToString($0)), file.c_str());
}

}  // namespace durer::platform
#endif
