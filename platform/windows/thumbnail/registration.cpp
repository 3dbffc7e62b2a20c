// Adds the thumbnail provider to the registry and removes it, when regsvr32 is run on the library.
#ifdef _WIN32
#include <windows.h>
// This needs the header above.
#include <shlobj.h>

#include <array>
#include <sstream>
#include <string>
#include <vector>

#include "platform/child_process.h"
#include "platform/windows/thumbnail/provider_ids.h"

namespace durer::thumbnail {
namespace {

std::wstring class_key() { return std::wstring(L"Software\\Classes\\CLSID\\") + kProviderClassText; }

/// Explorer looks under SystemFileAssociations last, so a provider that comes with a format's usual program still wins.
std::vector<std::wstring> handler_keys() {
  std::vector<std::wstring> keys;
  std::wistringstream extensions(L"" DURER_EXTENSIONS);
  for (std::wstring extension; extensions >> extension;)
    keys.push_back(L"Software\\Classes\\SystemFileAssociations\\." + extension + L"\\ShellEx\\" + kThumbnailHandler);
  return keys;
}

std::wstring text_of_key(HKEY root, const std::wstring& key) {
  std::array<wchar_t, 64> text{};
  DWORD bytes = sizeof text;
  return RegGetValueW(root, key.c_str(), nullptr, RRF_RT_REG_SZ, nullptr, text.data(), &bytes) == ERROR_SUCCESS
             ? text.data()
             : L"";
}

bool set_text(HKEY root, const std::wstring& key, const wchar_t* name, const std::wstring& text) {
  return RegSetKeyValueW(root, key.c_str(), name, REG_SZ, text.c_str(),
                         static_cast<DWORD>((text.size() + 1) * sizeof(wchar_t))) == ERROR_SUCCESS;
}

bool register_under(HKEY root) {
  // Explorer gives a path only to a provider that runs in its own process.
  constexpr DWORD kOn = 1;
  const std::wstring server = class_key() + L"\\InprocServer32";
  bool is_done = set_text(root, class_key(), nullptr, L"Durer thumbnail provider") &&
                 set_text(root, server, nullptr, platform::own_folder() / "durer-thumbnail.dll") &&
                 set_text(root, server, L"ThreadingModel", L"Apartment") &&
                 RegSetKeyValueW(root, class_key().c_str(), L"DisableProcessIsolation", REG_DWORD, &kOn, sizeof kOn) ==
                     ERROR_SUCCESS;
  for (const std::wstring& key : handler_keys())
    is_done = is_done && (!text_of_key(root, key).empty() || set_text(root, key, nullptr, kProviderClassText));
  return is_done;
}

}  // namespace
}  // namespace durer::thumbnail

/// This registers for all users if it may, and otherwise for the current one.
STDAPI DllRegisterServer() try {
  using durer::thumbnail::register_under;
  const bool is_done = register_under(HKEY_LOCAL_MACHINE) || register_under(HKEY_CURRENT_USER);
  SHChangeNotify(SHCNE_ASSOCCHANGED, SHCNF_IDLIST, nullptr, nullptr);
  return is_done ? S_OK : E_ACCESSDENIED;
} catch (const std::exception&) {
  return E_OUTOFMEMORY;
}

STDAPI DllUnregisterServer() try {
  using namespace durer::thumbnail;
  for (const HKEY root : {HKEY_LOCAL_MACHINE, HKEY_CURRENT_USER}) {
    RegDeleteTreeW(root, class_key().c_str());
    for (const std::wstring& key : handler_keys()) {
      if (text_of_key(root, key) == kProviderClassText) RegDeleteKeyW(root, key.c_str());
    }
  }
  SHChangeNotify(SHCNE_ASSOCCHANGED, SHCNF_IDLIST, nullptr, nullptr);
  return S_OK;
} catch (const std::exception&) {
  return E_OUTOFMEMORY;
}
#endif
