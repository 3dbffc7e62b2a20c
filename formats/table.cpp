#include "formats/table.h"

#include <algorithm>

#include "formats/amf/amf_reader.h"
#include "formats/dxf/dxf_reader.h"
#include "formats/gltf/gltf_reader.h"
#include "formats/helper/helper_probes.h"
#include "formats/helper/helper_run.h"
#include "formats/ifc/ifc_reader.h"
#include "formats/las/las_reader.h"
#include "formats/obj/obj_reader.h"
#include "formats/off/off_reader.h"
#include "formats/pcd/pcd_reader.h"
#include "formats/ply/ply_reader.h"
#include "formats/scene_list/scene_list_reader.h"
#include "formats/splat/splat_readers.h"
#include "formats/stl/stl_reader.h"
#include "formats/text/sniff.h"
#include "formats/threemf/threemf_reader.h"
#include "formats/usd/usd_reader.h"
#include "formats/vrml/vrml_reader.h"
#include "formats/xyz/xyz_reader.h"

namespace durer {
namespace {

constexpr Container kPlain;
constexpr Container kPlainOrZip{true};
constexpr Container kOpc3d{true, "3D/3dmodel.model"};

// cmake/Formats.cmake reads the four strings of each row, for the packages. The probes run in this order, with the most
// reliable first. The last row also takes any text that no other format recognises.
constexpr std::array kFormats{
    Format{"LAZ", "LAZ lidar point cloud", "laz", "application/vnd.laszip", Domain::Graphics, kPlainRank, kPlain,
           is_laz, read_las},
    Format{"LAS", "LAS lidar point cloud", "las", "application/vnd.las", Domain::Graphics, kPlainRank, kPlain, is_las,
           read_las},
    Format{"3MF", "3MF 3D model", "3mf", "model/3mf", Domain::Engineering, 6, kOpc3d, is_3mf, read_3mf},
    Format{"FBX", "FBX 3D model", "fbx", "model/x-fbx", Domain::Graphics, 3, kPlain, is_fbx, nullptr, &kAssimp},
    Format{"3DS", "3D Studio model", "3ds", "model/x-3ds", Domain::Graphics, 8, kPlain, is_3ds, nullptr, &kAssimp},
    Format{"STL", "STL 3D model", "stl", "model/stl model/x.stl-ascii model/x.stl-binary", Domain::Engineering,
           kPlainRank, kPlain, is_stl, read_stl},
    Format{"GLB", "Binary glTF model", "glb vrm", "model/gltf-binary", Domain::Graphics, 1, kPlain, is_glb, read_gltf},
    Format{"SPZ", "SPZ Gaussian splats", "spz", "model/x-spz", Domain::Graphics, kPlainRank, kPlain, is_spz, read_spz},
    Format{"SOG", "SOG Gaussian splats", "sog", "model/x-sog", Domain::Graphics, kPlainRank, kPlainOrZip, is_sog,
           read_sog},
    Format{"glTF", "glTF model", "gltf", "model/gltf+json", Domain::Graphics, 2, kPlain, is_gltf, read_gltf},
    Format{"USD", "USD scene", "usd usda usdc", "model/vnd.usda", Domain::Graphics, 4, kPlainOrZip, is_usd, read_usd},
    Format{"USDZ", "USDZ package", "usdz", "model/vnd.usdz+zip", Domain::Graphics, 2, kPlainOrZip, nullptr, read_usd},
    Format{"PLY", "PLY 3D model", "ply", "model/x-ply", Domain::Graphics, kPlainRank, kPlain, is_ply, read_ply},
    Format{"AMF", "AMF 3D model", "amf", "application/x-amf", Domain::Engineering, kPlainRank, kPlainOrZip, is_amf,
           read_amf},
    Format{"OFF", "OFF 3D model", "off", "model/x-off", Domain::Graphics, kPlainRank, kPlain, is_off, read_off},
    Format{"PCD", "PCD point cloud", "pcd", "model/x-pcd", Domain::Graphics, kPlainRank, kPlain, is_pcd, read_pcd},
    Format{"COLLADA", "COLLADA 3D model", "dae", "model/vnd.collada+xml", Domain::Graphics, 4, kPlain, is_collada,
           nullptr, &kAssimp},
    Format{"X3D", "X3D model", "x3d x3dv x3dz x3dvz", "model/x3d+xml", Domain::Graphics, kPlainRank, kPlain, is_x3d,
           read_vrml},
    Format{"VRML", "VRML model", "wrl vrml wrz", "model/vrml", Domain::Graphics, kPlainRank, kPlain, is_vrml,
           read_vrml},
    Format{"IFC", "IFC building model", "ifc", "application/x-ifc", Domain::Engineering, kPlainRank, kPlain, is_ifc,
           read_ifc},
    Format{"DXF", "DXF drawing", "dxf", "image/vnd.dxf", Domain::Engineering, kPlainRank, kPlain, is_dxf, read_dxf},
    Format{"STEP", "STEP CAD model", "step stp stpz", "model/step", Domain::Engineering, 7, kPlain, is_step, nullptr,
           &kOpenCascade},
    Format{"IGES", "IGES CAD model", "iges igs", "model/iges", Domain::Engineering, kPlainRank, kPlain, is_iges,
           nullptr, &kOpenCascade},
    Format{"SPLAT", "Gaussian splats", "splat", "model/x-splat", Domain::Graphics, kPlainRank, kPlain, nullptr,
           read_raw_splats},
    Format{"PTS", "PTS point cloud", "pts", "model/x-pts", Domain::Graphics, kPlainRank, kPlain, nullptr, read_xyz},
    Format{"XYZ", "XYZ point cloud", "xyz xyzn xyzrgb", "model/x-xyz", Domain::Graphics, kPlainRank, kPlain, nullptr,
           read_xyz},
    Format{"scene list", "Durer scene list", "scene", "application/x-durer-scene", Domain::Graphics, 0, kPlain,
           is_scene_list, nullptr, nullptr, read_scene_list},
    Format{"OBJ", "OBJ 3D model", "obj", "model/obj", Domain::Graphics, 5, kPlain, is_obj, read_obj},
};

}  // namespace

Asset Format::read_asset(const std::filesystem::path& path, FileSource& files, ThreadPool& pool,
                         Progress& progress) const {
  Asset asset = helper != nullptr
                    ? read_with_helper(*helper, split(extensions, ' ').front(), path, files, pool, progress)
                    : read(path, files, pool, progress);
  asset.format = name;
  return asset;
}

bool Format::is_available() const { return helper == nullptr || is_installed(*helper); }

const Format* format_with_extension(std::string_view extension) {
  for (const Format& format : kFormats) {
    for (const std::string_view own : split(format.extensions, ' ')) {
      if (extension == "." + std::string(own)) return &format;
    }
  }
  return nullptr;
}

const Format* format_named(std::string_view name) {
  const auto* const found = std::find_if(kFormats.data(), kFormats.data() + kFormats.size(),
                                         [&](const Format& format) { return format.name == name; });
  return found == kFormats.data() + kFormats.size() ? nullptr : found;
}

std::span<const Format> all_formats() { return kFormats; }

const Format& format_of(const std::filesystem::path& path, const FileStart& start) {
  for (const Format& format : kFormats) {
    if (format.probe != nullptr && format.probe(start)) return format;
  }
  if (const Format* named = format_with_extension(model_extension_of(path))) return *named;
  if (const auto kind = describe_extension(model_extension_of(path)))
    throw WrongFormat(display_name(path), "it is " + *kind);
  if (is_xyz(start)) return *format_with_extension(".xyz");
  if (const auto content = describe_content(start.bytes.substr(0, 1024)))
    throw WrongFormat(display_name(path), "it is " + *content);
  // The reader of tables can say better than OBJ's why such a file has no points.
  if (const std::string extension = model_extension_of(path); extension == ".csv" || extension == ".tsv")
    return *format_with_extension(".xyz");
  return kFormats.back();
}

std::vector<std::string> model_extensions() {
  std::vector<std::string> extensions;
  for (const Format& format : kFormats) {
    for (const std::string_view extension : split(format.extensions, ' ')) extensions.emplace_back(extension);
  }
  return extensions;
}

std::string format_names() {
  std::vector<std::string> names;
  names.reserve(kFormats.size());
  for (const Format& format : kFormats) {
    if (format.is_available()) names.emplace_back(format.name);
  }
  std::sort(names.begin(), names.end(), [](const auto& a, const auto& b) { return to_lower(a) < to_lower(b); });
  const std::string last = names.back();
  names.pop_back();
  return join(names, ", ") + " and " + last;
}

std::string extension_of(const std::filesystem::path& path) { return to_lower(utf8_of(path.extension())); }

std::string model_extension_of(const std::filesystem::path& path) {
  return extension_of(extension_of(path) == ".gz" ? path.stem() : path);
}

bool is_model_name(const std::filesystem::path& path) {
  return format_with_extension(model_extension_of(path)) != nullptr;
}

}  // namespace durer
