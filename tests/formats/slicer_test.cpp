#include "formats/threemf/slicer_paint.h"
#include "tests/formats/opening.h"
#include "tests/support/zip_builder.h"

namespace durer::test {
namespace {

/// The lower right and the upper left half of the unit square.
std::string square_mesh(const std::string& paint = "") {
  return R"(<mesh><vertices><vertex x="0" y="0" z="0"/><vertex x="1" y="0" z="0"/><vertex x="1" y="1" z="0"/><vertex x="0" y="1" z="0"/></vertices>
      <triangles><triangle v1="0" v2="1" v3="2" )" +
         paint + R"(/><triangle v1="0" v2="2" v3="3"/></triangles></mesh>)";
}

std::string model_with(const std::string& objects) {
  return "<model><resources>" + objects + R"(</resources><build><item objectid="1"/></build></model>)";
}

}  // namespace

TEST_CASE("a PrusaSlicer project has its extruders' colours and its paint, and no modifiers") {
  const Asset asset = opened(
      "a.3mf", zip_of({{"3D/3dmodel.model",
                        model_with("<object id='1'>" + square_mesh("slic3rpe:mmu_segmentation='081'") + "</object>")},
                       {"Metadata/Slic3r_PE.config",
                        "; extruder_colour = \"\";#00FF00;\"\"\n; filament_colour = #FF0000;#FFFFFF;#0000FF\n"},
                       {"Metadata/Slic3r_PE_model.config",
                        R"(<config><object id="1"><metadata key="extruder" value="3"/><volume firstid="0" lastid="0"/>
          <volume firstid="1" lastid="1"><metadata key="volume_type" value="ParameterModifier"/></volume></object></config>)"}}));
  const Image image = draw_unit_square(asset);
  CHECK((pixel_at(image, 0.9, 0.1) == kBlue && pixel_at(image, 0.9, 0.7) == kGreen &&
         pixel_at(image, 0.1, 0.9) == kMagenta));
  CHECK(warns(asset, "modifiers"));
}

TEST_CASE("a Bambu Studio project gives each part its filament, even where parts share a mesh") {
  const Asset asset = opened(
      "a.3mf", zip_of({{"3D/3dmodel.model",
                        model_with("<object id='2'>" + square_mesh() + R"(</object><object id="1"><components>
          <component objectid="2" transform="0.5 0 0 0 1 0 0 0 1 0 0 0"/><component objectid="2" transform="0.5 0 0 0 1 0 0 0 1 0.5 0 0"/>
          <component objectid="2" transform="1 0 0 0 1 0 0 0 1 0 0 0.1"/></components></object>)")},
                       {"Metadata/project_settings.config", R"({"filament_colour": ["#FF0000", "#00FF00FF"]})"},
                       {"Metadata/model_settings.config", R"(<config><object id="1"><part id="2" subtype="normal_part"/>
          <part id="2" subtype="normal_part"><metadata key="extruder" value="2"/></part><part id="2" subtype="negative_part"/></object></config>)"}}));
  const Image image = draw_unit_square(asset);
  CHECK((asset.statistics.triangles == 4 && pixel_at(image, 0.2, 0.5) == kRed && pixel_at(image, 0.8, 0.5) == kGreen));
}

TEST_CASE("paint codes name high filaments in each slicer's way, and their pieces cover the triangle") {
  const std::array corners{dvec3(0), dvec3(2, 0, 0), dvec3(0, 2, 0)};
  CHECK(decode_paint("2C", PaintDialect::Prusa, corners).at(0).filament == 5);
  CHECK(decode_paint("01EC", PaintDialect::Prusa, corners).at(0).filament == 18);
  CHECK(decode_paint("0FC", PaintDialect::Bambu, corners).at(0).filament == 18);
  CHECK(decode_paint("03", PaintDialect::Bambu, corners).empty());
  double area = 0;
  for (const auto& [p, filament] : decode_paint("4448584063", PaintDialect::Prusa, corners))
    area += glm::cross(p[1] - p[0], p[2] - p[0]).z / 2;
  CHECK(area == 2);
}

TEST_CASE("an AMF colour's alpha lets the colour under it show") {
  const Asset asset = opened("a.amf", R"(<amf><object id="0"><color><r>0</r><g>1</g><b>0</b></color><mesh><vertices>
      <vertex><coordinates><x>0</x><y>0</y><z>0</z></coordinates></vertex><vertex><coordinates><x>2</x><y>0</y><z>0</z></coordinates></vertex>
      <vertex><coordinates><x>0</x><y>2</y><z>0</z></coordinates></vertex></vertices><volume><color><r>1</r><g>0</g><b>0</b><a>0.2</a></color>
      <triangle><v1>0</v1><v2>1</v2><v3>2</v3></triangle></volume></mesh></object></amf>)");
  CHECK(distance(pixel_at(draw_unit_square(asset), 0.3, 0.3), pack_rgba(204, 51, 0)) <= 1);
}

}  // namespace durer::test
