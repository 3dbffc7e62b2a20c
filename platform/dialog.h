// File dialogs, and downloads in a web page.
#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace durer::platform {

/// Shows the system's dialog, and waits until it closes or `is_abandoned` returns true. The result is empty if the user
/// cancels, and nothing if the system has no dialog. It offers `extensions` first, which are in lower case and without
/// dots. Do not call this on the UI thread.
std::optional<std::vector<std::filesystem::path>> choose_files(const std::filesystem::path& folder,
                                                               const std::vector<std::string>& extensions,
                                                               const std::function<bool()>& is_abandoned);

/// In a web page, this opens the file picker, whose files then arrive as a drop. Elsewhere it returns false.
bool ask_page_for_files();

/// In a web page, this offers a saved file as a download. Elsewhere it does nothing.
void hand_to_user(const std::filesystem::path& file);

}  // namespace durer::platform
