// A material's factors and textures, and the card that shows one texture large.
#include "app/overlay/control_list.h"
#include "app/overlay/layout.h"
#include "app/overlay/panels.h"
#include "app/overlay/widgets.h"
#include "renderer/core/number_text.h"

namespace durer {
namespace {

using theme::em;

void colour_row(const char* caption, const vec3& linear) {
  const vec3 srgb = linear_to_srgb(linear / std::max(brightest(linear), 1.0F));
  std::array<char, 16> hex{};
  std::snprintf(hex.data(), hex.size(), "#%02X%02X%02X", to_byte(srgb.r), to_byte(srgb.g), to_byte(srgb.b));
  widgets::fact(caption, hex.data() + (brightest(linear) > 1 ? " \xC3\x97 " + number_text(brightest(linear), 3) : ""));
  ImGui::SameLine();
  const ImVec2 at = ImGui::GetCursorScreenPos();
  ImGui::GetWindowDrawList()->AddRectFilled(at, {at.x + em(1.6F), at.y + em(1)}, pack_rgba(srgb), em(0.2F));
  ImGui::Dummy({em(1.6F), em(1)});
}

void factor_rows(const Material& material) {
  const auto number_row = [](const char* caption, double value) { widgets::fact(caption, number_text(value, 3)); };
  const PbrMaterial* pbr = material.pbr.get();
  colour_row("Base colour", pbr != nullptr ? pbr->base : material.diffuse);
  if (pbr == nullptr) {
    colour_row("Specular", material.specular);
    number_row("Shininess", material.shininess);
  } else {
    number_row("Metalness", pbr->metallic.offset + pbr->metallic.factor);
    number_row("Roughness", pbr->roughness.offset + pbr->roughness.factor);
    if (pbr->transmission) number_row("Transmission", pbr->transmission->factor);
    if (pbr->transmission) number_row("IOR", pbr->ior);
    if (pbr->clearcoat) number_row("Clear coat", pbr->clearcoat->weight.factor);
    if (pbr->sheen) colour_row("Sheen", pbr->sheen->colour.factor);
    if (pbr->iridescence) number_row("Iridescence", pbr->iridescence->weight.factor);
    if (pbr->anisotropy) number_row("Anisotropy", pbr->anisotropy->strength);
  }
  if (material.emission != vec3(0)) colour_row("Emission", material.emission);
  if (const float opacity = pbr != nullptr ? pbr->opacity : material.opacity; opacity < 1)
    number_row("Opacity", opacity);
  if (material.alpha_cutoff) number_row("Alpha cutoff", *material.alpha_cutoff);
  widgets::fact("Sides", material.is_double_sided ? "Both" : "Front only");
}

/// Lists a material's textures. One that serves several purposes is listed once.
std::vector<std::pair<std::string, TextureMap>> textures_of(const Material& material) {
  std::vector<std::pair<std::string, TextureMap>> all;
  const auto add = [&](const std::string& role, const TextureMap& map) {
    const auto known =
        std::find_if(all.begin(), all.end(), [&](const auto& entry) { return entry.second.texture == map.texture; });
    if (known == all.end() && map)
      all.emplace_back(role, map);
    else if (map && role != "Layer")
      known->first += ", " + role;
  };
  add("Base colour", material.diffuse_map);
  add("Opacity", material.opacity_map);
  add("Normal", material.normal_map);
  add("Specular", material.specular_map);
  add("Emission", material.emission_map);
  if (!material.pbr) return all;
  add("Occlusion", material.pbr->occlusion.map);
  add("Roughness", material.pbr->roughness.map);
  add("Metalness", material.pbr->metallic.map);
  material.pbr->for_each_map([&](const TextureMap& map) { add("Layer", map); });
  return all;
}

std::string description_of(const Texture& texture) {
  return std::to_string(texture.size().x) + " \xC3\x97 " + std::to_string(texture.size().y) + ", " +
         (texture.name.empty() ? "embedded" : texture.name);
}

bool texture_row(const std::string& roles, const std::shared_ptr<const Texture>& texture) {
  const float side = std::round(em(3.2F));
  int level = 0;
  while (level + 1 < texture->levels() && static_cast<float>(texture->size(level + 1).x) >= side) ++level;
  return widgets::image_row({texture->level(level), texture, texture->kind() != TexelKind::Colour}, {side, side}, roles,
                            description_of(*texture));
}

}  // namespace

void material_rows(Viewer& viewer, const PartId& part) {
  const Material& material = viewer.scene().models[part.model].asset->materials[part.index];
  for (const auto& [roles, map] : textures_of(material)) {
    if (texture_row(roles, map.texture)) viewer.model().inspector.texture_viewer.choice = {roles, map, part};
  }
  factor_rows(material);
}

void texture_card(Viewer& viewer) {
  TextureViewer& textures = viewer.model().inspector.texture_viewer;
  if (!textures.choice) return;
  const PixelRect& stage = viewer.panels.layout.stage;
  const vec2 room = glm::max(vec2(size_of(stage)) - vec2(em(3.6F), em(7.6F)), em(4));
  const vec2 texels = textures.choice->map.texture->size();
  const vec2 size = glm::max(glm::floor(texels * std::min(room.x / texels.x, room.y / texels.y)), 1.0F);
  widgets::begin_card("texture", stage, {0.5F, 0.5F}, std::max(size.x + 2 * ImGui::GetStyle().WindowPadding.x, em(20)));
  const float right = ImGui::GetWindowContentRegionMax().x;
  widgets::shortened_text(textures.choice->title, right - em(3));
  ImGui::SameLine(right - em(1.2F));
  const bool is_closed = widgets::icon_button(Icon::Close, "Close Texture", em(1.2F));
  widgets::checkbox("UV layout", textures.choice->shows_uvs);
  ImGui::SameLine(0, em(1));
  widgets::shortened_text(description_of(*textures.choice->map.texture), ImGui::GetContentRegionAvail().x,
                          theme::kMuted);
  if (const std::shared_ptr<const Image> sheet = textures.sheet(viewer.model().state.scene(), size))
    widgets::draw_image({sheet->view(), sheet}, ImGui::GetCursorScreenPos(), {size.x, size.y});
  ImGui::Dummy({size.x, size.y});
  control_list::note("Texture");
  widgets::end_card();
  if (is_closed) textures.choice.reset();
}

}  // namespace durer
