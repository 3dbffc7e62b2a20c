#ifdef _WIN32
#include <windows.h>
// These headers need windows.h to be included first.
#include <commdlg.h>
#include <objbase.h>

#include "platform/dialog.h"

namespace durer::platform {

// The dialog disables the window that owns it, so the program cannot be closed while it is open.
std::optional<std::vector<std::filesystem::path>> choose_files(const std::filesystem::path& folder,
                                                               const std::vector<std::string>& extensions,
                                                               const std::function<bool()>& /*is_abandoned*/) {
  std::wstring names(1 << 16, L'\0');
  DWORD owner_process = 0;
  const HWND front = GetForegroundWindow();
  GetWindowThreadProcessId(front, &owner_process);
  OPENFILENAMEW dialog{};
  dialog.lStructSize = sizeof dialog;
  dialog.hwndOwner = owner_process == GetCurrentProcessId() ? front : nullptr;
  std::wstring filter(L"Models\0", 7);
  for (const std::string& extension : extensions)
    filter += L"*." + std::wstring(extension.begin(), extension.end()) + L";";
  filter.back() = L'\0';
  filter.append(L"All files\0*.*\0", 14);
  dialog.lpstrFilter = filter.c_str();
  dialog.lpstrFile = names.data();
  dialog.nMaxFile = static_cast<DWORD>(names.size());
  dialog.lpstrInitialDir = folder.c_str();
  dialog.Flags = OFN_EXPLORER | OFN_ALLOWMULTISELECT | OFN_FILEMUSTEXIST | OFN_HIDEREADONLY | OFN_NOCHANGEDIR;
  const bool has_com = SUCCEEDED(CoInitializeEx(nullptr, COINIT_APARTMENTTHREADED));
  const bool is_chosen = GetOpenFileNameW(&dialog) != 0;
  const bool has_failed = !is_chosen && CommDlgExtendedError() != 0;
  if (has_com) CoUninitialize();
  if (has_failed) return std::nullopt;

  // The result is one whole path, or a folder followed by the names in it.
  std::vector<std::filesystem::path> files;
  const std::filesystem::path first = names.c_str();
  for (const wchar_t* name = names.c_str() + first.native().size() + 1; is_chosen && *name != 0;
       name += wcslen(name) + 1)
    files.push_back(first / name);
  if (is_chosen && files.empty()) files.push_back(first);
  return files;
}

bool ask_page_for_files() { return false; }
void hand_to_user(const std::filesystem::path& /*file*/) {}

}  // namespace durer::platform
#endif
