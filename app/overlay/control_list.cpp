#include "app/overlay/control_list.h"

#include <imgui.h>
#include <imgui_internal.h>

#include "renderer/core/text.h"

namespace durer::control_list {
namespace {

bool g_is_wanted = false;
std::string g_lines;

}  // namespace

void begin_frame(bool is_wanted) {
  g_is_wanted = is_wanted;
  g_lines.clear();
}

void note(std::string_view name) {
  if (!g_is_wanted) return;
  const ImRect rect(ImGui::GetItemRectMin(), ImGui::GetItemRectMax());
  const ImGuiWindow& window = *ImGui::GetCurrentWindowRead();
  if (window.Hidden || window.SkipItems || !window.ClipRect.Contains(rect.GetCenter()) ||
      (ImGui::GetCurrentContext()->CurrentItemFlags & ImGuiItemFlags_Disabled) != 0)
    return;
  for (const float number : {rect.Min.x, rect.Min.y, rect.GetWidth(), rect.GetHeight()})
    g_lines += std::to_string(static_cast<int>(number)) + ' ';
  g_lines += printable(name) + '\n';
}

void note_text(std::string_view text) {
  if (g_is_wanted) note('"' + std::string(text));
}

const std::string& lines() { return g_lines; }

}  // namespace durer::control_list
