#include "formats/gltf/gltf_splats.h"

#include "formats/gltf/gltf_accessors.h"
#include "formats/splat/splat_asset.h"

namespace durer {
namespace {

const std::string kSplatExtension = "KHR_gaussian_splatting";

GltfValue splat_attribute(GltfValue primitive, const std::string& name) {
  return primitive["attributes"][kSplatExtension + ":" + name];
}

GltfValue harmonic_attribute(GltfValue primitive, int degree, int index) {
  return splat_attribute(primitive, "SH_DEGREE_" + std::to_string(degree) + "_COEF_" + std::to_string(index));
}

}  // namespace

bool is_splat_primitive(GltfValue primitive) {
  return primitive.extension(kSplatExtension) && splat_attribute(primitive, "ROTATION") &&
         splat_attribute(primitive, "SCALE") && splat_attribute(primitive, "OPACITY") &&
         harmonic_attribute(primitive, 0, 0);
}

Geometry read_gltf_splats(const GltfDocument& document, GltfValue primitive, Warnings& warnings, ThreadPool& pool,
                          Progress& progress) {
  const GltfValue extension = primitive.extension(kSplatExtension);
  if (const std::string_view kernel = extension["kernel"].text(); !kernel.empty() && kernel != "ellipse")
    warnings.add("kernel", document.file(), 0,
                 "splats with the kernel " + in_quotes(kernel) + " are drawn as Gaussians");
  if (extension["colorSpace"].text().starts_with("lin_"))
    warnings.add("splat colours", document.file(), 0,
                 "its splats have linear colours, but are blended as sRGB, and so look too dark");
  int degree = 0;
  while (degree < kMaxSplatDegree && harmonic_attribute(primitive, degree + 1, 0)) ++degree;

  GltfElements centres = read_accessor(document, primitive["attributes"]["POSITION"]);
  SplatBuilder splats = start_splats(centres.size(), degree, document.file(), warnings);
  const auto read = [&](GltfValue index) {
    GltfElements elements = read_accessor(document, index);
    if (elements.size() != splats.count())
      throw FileError(document.file(), "the attributes of its splats differ in length");
    return elements;
  };
  {
    const GltfElements rotations = read(splat_attribute(primitive, "ROTATION"));
    const GltfElements scales = read(splat_attribute(primitive, "SCALE"));
    const GltfElements opacities = read(splat_attribute(primitive, "OPACITY"));
    const GltfElements constants = read(harmonic_attribute(primitive, 0, 0));
    for_each_splat(splats.count(), pool, progress, [&](size_t i) {
      splats.set(i, {centres[i], covariance_of(scales[i], rotations[i]), colour_of_constant_term(constants[i]),
                     static_cast<float>(opacities[i].x)});
    });
    centres = {};
  }

  std::vector<Buffer<vec3>> coefficients;
  for (int band = 1; band <= degree; ++band) {
    for (int index = 0; index <= 2 * band; ++index) {
      const GltfElements values = read(harmonic_attribute(primitive, band, index));
      Buffer<vec3>& own = coefficients.emplace_back(values.size());
      for (size_t i = 0; i < own.size(); ++i) own[i] = values[i];
    }
  }
  for_each_splat(splats.count(), pool, progress, [&](size_t i) {
    SplatHarmonics values{};
    for (size_t k = 0; k < 3 * coefficients.size(); ++k) values[k] = coefficients[k / 3][i][static_cast<int>(k % 3)];
    splats.set_harmonics(i, values);
  });
  release(coefficients);
  drop_unusable_splats(splats, document.file(), warnings);
  return std::move(splats).finish(pool, progress);
}

}  // namespace durer
