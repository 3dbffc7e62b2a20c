// Getting files from the user, and giving them back.
#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace durer::platform {

/// Shows the system's dialog, and waits until it closes or `is_abandoned` holds. Empty if the user cancels; none if the
/// system has no dialog. `extensions`, in lower case and without dots, are those that it offers first. Not for the
/// window's own thread.
std::optional<std::vector<std::filesystem::path>> choose_files(const std::filesystem::path& folder,
                                                               const std::vector<std::string>& extensions,
                                                               const std::function<bool()>& is_abandoned);

/// In a web page, opens its picker, whose files then come as a drop. Returns false anywhere else.
bool ask_page_for_files();

/// In a web page, offers a saved file as a download. Anywhere else the user has it already.
void hand_to_user(const std::filesystem::path& file);

}  // namespace durer::platform
