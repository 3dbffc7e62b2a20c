#include "engine/modes/table.h"
#include "formats/obj/mtl_map.h"
#include "tests/formats/square.h"
#include "tests/support/program.h"

namespace durer::test {
namespace {

Material material_from(const std::string& statements, std::map<std::string, std::string> files = {}) {
  return square_with(statements, std::move(files)).materials.at(1);
}

Image left_half_clear(Rgba clear, Rgba solid) {
  Image image({32, 32}, solid);
  for (int y = 0; y < 32; ++y) std::fill_n(image.row(y), 16, clear);
  return image;
}

bool has_left_half_cut_out(const Asset& asset) {
  const Image image = draw_unit_square(asset);
  return pixel_at(image, 0.25, 0.5) == kMagenta && pixel_at(image, 0.75, 0.5) != kMagenta;
}

}  // namespace

TEST_CASE("a material's numbers are read, reflectances as sRGB and emission as linear") {
  const Material material = material_from("Kd 0.5 0.25 1\nKs 0.5\nKe 2 0.5 0\nNs 80\nNi 1.33\nd -halo 0.25\nillum 7\n");
  CHECK(glm::distance(material.diffuse, vec3(0.21404F, 0.05088F, 1)) < 1e-4F);
  CHECK(glm::distance(material.specular, vec3(0.21404F)) < 1e-4F);
  CHECK(material.emission == vec3(2, 0.5F, 0));
  CHECK(material.shininess == 80);
  CHECK(material.refractive_index == Approx(1.33));
  CHECK(material.opacity == 0.25F);
  CHECK(material.illumination == 7);
  CHECK(material_from("Tr 0.25\n").opacity == 0.75F);
  CHECK(material_from("Kd 255 0 255\n").diffuse == vec3(1, 0, 1));
  CHECK(contains(all_warnings(square_with("Kd spectral red.rfl\n")), "paint.mtl:2: Kd is skipped"));
}

TEST_CASE("exporters' habits give neither a black, a washed-out nor an invisible model") {
  for (const char* habit :
       {"Kd 0 0 0\n", "", "Tr 1\n", "d 0\n", "d 1\nTr 1\n", "Tr 1\nd 1\n", "Ks 1 1 1\nNs 0\n", "Ks 1 1 1\nillum 1\n",
        "Ka 1 1 1\nillum 0\n", "map_d quad.png\n", "d 0\nmap_d quad.png\n", "Ke 1 1 1\nmap_Ke lost.png\n"}) {
    CAPTURE(std::string(habit));
    CHECK(shows_four_colours(
        draw_unit_square(square_with(std::string(habit) + "map_Kd quad.png\n"), find_mode("textured"))));
  }
  CHECK(shows_four_colours(draw_unit_square(square_with("map_Ka quad.png\n"))));
  CHECK(material_from("Kd 0 0 0\nmap_Kd lost.png\n").diffuse == Material().diffuse);
  CHECK(material_from("Kd 0 0 0\n").diffuse == vec3(0));
  CHECK_FALSE(material_from("map_Kd a.png\n", {{"a.png", png_of(Image({4, 4}, pack_rgba(255, 0, 0, 0)))}}).opacity_map);
}

TEST_CASE("one invisible material among visible ones stays invisible, with a warning") {
  const Asset asset =
      read_model({{"model.obj", "mtllib m.mtl\n" + kSquareVertices + "usemtl a\nf 1 2 3\nusemtl b\nf 1 3 4\n"},
                  {"m.mtl", "newmtl a\nTr 0\nnewmtl b\nTr 1\n"}});
  CHECK(asset.materials.at(1).opacity == 1);
  CHECK(asset.materials.at(2).opacity == 0);
  CHECK(contains(all_warnings(asset), "m.mtl:3: the material \"b\" is wholly transparent"));
}

TEST_CASE("map options are read in every form, and never swallow the name") {
  CHECK(parse_map_arguments("-s 2 a b.png").scale == vec2(2, 1));
  CHECK(parse_map_arguments("-s 2 a b.png").file == "a b.png");
  CHECK(parse_map_arguments("-o 0,5 0,25 -S 2 3 1 a.png").offset == vec2(0.5F, 0.25F));
  CHECK(parse_map_arguments("-o 0,5 0,25 -S 2 3 1 a.png").scale == vec2(2, 3));
  CHECK(parse_map_arguments("a b.png -bm 0.5").bump_strength == 0.5F);
  CHECK(parse_map_arguments("a b.png -bm 0.5").file == "a b.png");
  CHECK(parse_map_arguments("-s 2 2 01").file == "01");
  CHECK(parse_map_arguments("\"a -s b.png\" -clamp on").file == "\"a -s b.png\"");
  const MtlMap full = parse_map_arguments(
      "-blendu off -blendv on -cc on -boost 2 -t 0 -texres 512 -type sphere -mm 0.1 0.5 -imfchan r -clamp ON wood - "
      "oak.png");
  CHECK(full.file == "wood - oak.png");
  CHECK((full.clamp && full.channel == 'r' && full.base == 0.1F && full.gain == 0.5F));

  CHECK(pixel_at(draw_unit_square(square_with("map_Kd -o 0.5 quad.png\n")), 0.25, 0.75) == kGreen);
  CHECK(pixel_at(draw_unit_square(square_with("map_Kd -clamp on -s 4 4 quad.png\n")), 0.55, 0.55) == kGreen);
  CHECK(distance(pixel_at(draw_unit_square(square_with("map_Kd -mm 0.2 0.4 quad.png\n")), 0.25, 0.75),
                 pack_rgba(153, 51, 51)) <= 1);
}

TEST_CASE("opacity comes from a map's alpha, brightness or named channel") {
  const std::map<std::string, std::string> files{
      {"alpha.png", png_of(left_half_clear(pack_rgba(255, 255, 255, 0), kBlue))},
      {"grey.png", png_of(left_half_clear(pack_rgba(0, 0, 0), kWhite))},
      {"hues.png", png_of(left_half_clear(kYellow, kBlue))},
      {"haze.png", png_of(Image({4, 4}, pack_rgba(0, 255, 0, 51)))}};
  for (const char* statement : {"map_Kd alpha.png\n", "map_d alpha.png\n", "map_Kd quad.png\nmap_d grey.png\n",
                                "map_d -imfchan b hues.png\n"}) {
    CHECK(has_left_half_cut_out(square_with(statement, files)));
  }
  const Rgba blended = pixel_at(draw_unit_square(square_with("map_Kd haze.png\n", files)), 0.5, 0.5);
  CHECK(distance(blended, pack_rgba(linear_to_srgb(vec3(0.8F, 0.2F, 0.8F)))) <= 1);
}

TEST_CASE("specular and emission maps colour their terms") {
  CHECK(shows_four_colours(
      draw_unit_square(square_with("Kd 0 0 0\nKe 0 0 0\nmap_Ke quad.png\n"), find_mode("textured"))));
  const Image shiny =
      draw_unit_square(square_with("Kd 0 0 0\nKs 1 1 1\nNs 10\nmap_Ks quad.png\n"), find_mode("textured"));
  CHECK(distance(pixel_at(shiny, 0.25, 0.75), pack_rgba(linear_to_srgb(vec3(0.85F, 0, 0)))) <= 1);
}

TEST_CASE("a bump map is a height field or a normal map, by its content") {
  Image ramp({16, 16});
  for (uint32_t i = 0; i < 256; ++i)
    ramp.at(int(i % 16), int(i / 16)) = pack_rgba(i % 16 * 17, i % 16 * 17, i % 16 * 17);
  const std::map<std::string, std::string> files{{"ramp.png", png_of(ramp)},
                                                 {"tilt.png", png_of(Image({4, 4}, pack_rgba(128, 204, 230)))}};
  const auto normal_from = [&](const char* statement) {
    return pixel_at(draw_unit_square(square_with(statement, files), find_mode("normals")), 0.5, 0.5);
  };
  const auto colour_of = [](const vec3& normal) { return pack_rgba(glm::normalize(normal) * 0.5F + 0.5F); };
  // The ramp rises 4 texels over 15, toward +x.
  CHECK(distance(normal_from("bump ramp.png\n"), colour_of({-4 / 15.0F, 0, 1})) <= 2);
  CHECK(distance(normal_from("map_Bump -bm 3 ramp.png\n"), colour_of({-12 / 15.0F, 0, 1})) <= 2);
  CHECK(distance(normal_from("map_bump tilt.png\n"), colour_of({0, 0.6F, 0.8F})) <= 2);
  CHECK(distance(normal_from("norm tilt.png\n"), colour_of({0, 0.6F, 0.8F})) <= 2);
}

TEST_CASE("material names match through spaces, quotes, case and encoding, and the closest wins") {
  const std::string library =
      "newmtl Material #25\nNs 25\nnewmtl Material #26\nNs 26\nnewmtl a b\nNs 1\nnewmtl A B\nNs 2\nnewmtl gr\xFCn\nNs "
      "3\n";
  const auto shininess_of = [&](const std::string& name) {
    return read_model({{"model.obj", "mtllib m.mtl\nusemtl " + name + "\n" + kSquareVertices + "f 1 2 3\n"},
                       {"m.mtl", library}})
        .materials.at(1)
        .shininess;
  };
  const std::map<std::string, float> expected{{"Material #26", 26}, {"Material_#25", 25}, {"A B", 2},
                                              {"\"A B\"", 2},       {"a_b", 1},           {"GR\xC3\x9CN", 3},
                                              {"A B #note", 2},     {"other", 32}};
  for (const auto& [name, shininess] : expected) CHECK(shininess_of(name) == shininess);
}

TEST_CASE("TIFF and WebP are read by content, and a bad image leaves the model standing") {
  const auto with_image = [](const std::string& bytes) {
    return square_with("map_Kd image.png\n", {{"image.png", bytes}});
  };
  const std::filesystem::path data = source_folder() / "tests" / "data";
#ifdef DURER_HAVE_TIFF
  CHECK(shows_four_colours(draw_unit_square(with_image(read_file(data / "four_colours_lzw.tif")))));
#endif
#ifdef DURER_HAVE_WEBP
  CHECK(shows_four_colours(draw_unit_square(with_image(read_file(data / "four_colours.webp")))));
#endif
  const std::string png = png_of(four_colours());
  const std::map<std::string, std::string> bad{
      {png.substr(0, 80), "damaged"},
      {std::string(png).replace(16, 4, std::string("\0\2\0\0", 4)), "131,072 by 64 pixels; the limits"},
      {"DDS |", "DDS"},
      {"version https://git-lfs", "LFS"},
      {read_file(data / "four_colours_lzw.tif").substr(0, 40), "TIFF"},
      {read_file(data / "four_colours.webp").substr(0, 40), "WebP"}};
  for (const auto& [bytes, cause] : bad) {
    const Asset asset = with_image(bytes);
    CHECK_MESSAGE(contains(all_warnings(asset), cause), all_warnings(asset));
    CHECK(pixel_at(draw_unit_square(asset), 0.5, 0.5) == pack_rgba(204, 204, 204));
  }
}

}  // namespace durer::test
