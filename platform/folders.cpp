#include "platform/folders.h"

#include <cstdlib>
#include <cstring>
#include <fstream>

namespace durer::platform {
namespace {

using Folder = std::optional<std::filesystem::path>;

Folder from_variable(const char* name) {
#ifdef _WIN32
  const wchar_t* value = _wgetenv(std::wstring(name, name + std::strlen(name)).c_str());
#else
  const char* value = std::getenv(name);
#endif
  if (value == nullptr || !std::filesystem::path(value).is_absolute()) return std::nullopt;
  return value;
}

[[maybe_unused]] Folder below(const Folder& parent, const char* name) {
  return parent ? Folder(*parent / name) : std::nullopt;
}

}  // namespace

#ifdef _WIN32
Folder home_folder() { return from_variable("USERPROFILE"); }
Folder settings_folder() { return below(from_variable("APPDATA"), "Durer"); }
Folder cache_folder() { return below(from_variable("LOCALAPPDATA"), "Durer"); }
#elif defined(__EMSCRIPTEN__)
// A page's files last only as long as it does.
Folder home_folder() { return from_variable("HOME"); }
Folder settings_folder() { return std::nullopt; }
Folder cache_folder() { return std::nullopt; }
#elif defined(__APPLE__)
Folder home_folder() { return from_variable("HOME"); }
Folder settings_folder() { return below(home_folder(), "Library/Application Support/Durer"); }
Folder cache_folder() { return below(home_folder(), "Library/Caches/Durer"); }
#else
Folder home_folder() { return from_variable("HOME"); }

Folder settings_folder() {
  const Folder stated = from_variable("XDG_CONFIG_HOME");
  return below(stated ? stated : below(home_folder(), ".config"), "durer");
}

Folder cache_folder() {
  const Folder stated = from_variable("XDG_CACHE_HOME");
  return below(stated ? stated : below(home_folder(), ".cache"), "durer");
}
#endif

std::filesystem::path pictures_folder() {
  std::filesystem::path home = home_folder().value_or(".");
  std::filesystem::path pictures = home / "Pictures";
  // Linux desktops name it in the user's language, and list it here.
  constexpr std::string_view kKey = "XDG_PICTURES_DIR=\"$HOME/";
  std::ifstream list(settings_folder().value_or(home).parent_path() / "user-dirs.dirs");
  for (std::string line; std::getline(list, line);) {
    if (line.starts_with(kKey) && line.ends_with('"'))
      pictures = home / line.substr(kKey.size(), line.size() - kKey.size() - 1);
  }
  std::error_code ignored;
  return std::filesystem::is_directory(pictures, ignored) ? pictures : home;
}

std::vector<std::filesystem::path> fallback_fonts() {
#ifdef _WIN32
  const std::filesystem::path folder = from_variable("WINDIR").value_or("C:/Windows") / "Fonts";
  return {folder / "segoeui.ttf", folder / "msyh.ttc", folder / "malgun.ttf"};
#elif defined(__APPLE__)
  return {"/System/Library/Fonts/Supplemental/Arial Unicode.ttf"};
#else
  const std::filesystem::path folder = "/usr/share/fonts";
  return {folder / "truetype/dejavu/DejaVuSans.ttf", folder / "truetype/droid/DroidSansFallbackFull.ttf",
          folder / "opentype/noto/NotoSansCJK-Regular.ttc", folder / "noto-cjk/NotoSansCJK-Regular.ttc"};
#endif
}

}  // namespace durer::platform
