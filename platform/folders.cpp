#include "platform/folders.h"

#include <cstdlib>
#include <cstring>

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

Folder below(const Folder& parent, const char* name) { return parent ? Folder(*parent / name) : std::nullopt; }

}  // namespace

#ifdef _WIN32
Folder home_folder() { return from_variable("USERPROFILE"); }
Folder settings_folder() { return below(from_variable("APPDATA"), "Durer"); }
Folder cache_folder() { return below(from_variable("LOCALAPPDATA"), "Durer"); }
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

}  // namespace durer::platform
