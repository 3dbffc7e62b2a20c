#include "formats/text/sniff.h"

#include <algorithm>
#include <array>
#include <span>

#include "formats/text/text_reader.h"
#include "renderer/core/text.h"

namespace durer {
namespace {

using namespace std::string_view_literals;

struct Signature {
  std::string_view start;
  std::string_view description;
};

constexpr std::string_view kObjectFile = "a compiler's binary object file, which only shares the extension";

constexpr std::string_view kBlenderFile = "a Blender file (export it as glTF)";
constexpr std::string_view kUsdModel = "a USD model";

constexpr std::array kBinarySignatures{
    Signature{"PK\3\4", "a ZIP archive"},
    Signature{"\x1F\x8B", "a gzip archive (unpack it first)"},
    Signature{"Rar!", "a RAR archive (unpack it first)"},
    Signature{"7z\xBC\xAF", "a 7-Zip archive (unpack it first)"},
    Signature{"\3757zXZ", "an xz archive (unpack it first)"},
    Signature{"BZh", "a bzip2 archive (unpack it first)"},
    Signature{"\x28\xB5\x2F\xFD", "a Zstandard archive (unpack it first)"},
    Signature{"\x64\x86", kObjectFile},
    Signature{"\x4C\x01", kObjectFile},
    Signature{"\x64\xAA", kObjectFile},
    Signature{"\0\0\xFF\xFF"sv, kObjectFile},
    Signature{"\177ELF", kObjectFile},
    Signature{"\xCF\xFA\xED\xFE", kObjectFile},
    Signature{"MZ\x90", "a Windows program"},
    Signature{"\x89PNG", "a PNG image"},
    Signature{"\xFF\xD8\xFF", "a JPEG image"},
    Signature{"GIF8", "a GIF image"},
    Signature{"DDS ", "a DDS image"},
    Signature{"\x76\x2F\x31\x01", "an OpenEXR image"},
    Signature{"\xABKTX", "a KTX image"},
    Signature{"%PDF", "a PDF document"},
    Signature{"glTF", "a binary glTF model"},
    Signature{"Kaydara FBX", "an FBX model"},
    Signature{"BLENDER-", kBlenderFile},
    Signature{"BLENDER_", kBlenderFile},
    Signature{"3D Geometry File", "a Rhino model (export it as STEP or glTF)"},
    Signature{"ASTM-E57", "an E57 scan (export it as LAS or PLY)"},
    Signature{"\xFF\xFE\xFF\x0ES\0k\0e\0t\0c\0h\0U\0p"sv, "a SketchUp model (export it as COLLADA or glTF)"},
    Signature{"AC10", "an AutoCAD drawing (export it as DXF)"},
    Signature{"PXR-USDC", kUsdModel},
    Signature{"\0\5\x16\7"sv, "a macOS resource fork (open the file without \"._\" in its name)"},
};

/// These are matched in lower case, after any white space.
constexpr std::array kFailedDownloads{
    Signature{"version https://git-lfs", "a Git LFS pointer that stands in for the real file (run \"git lfs pull\")"},
    Signature{"/annex/objects/", "a git-annex pointer that stands in for the real file (run \"git annex get\")"},
    Signature{"<!doctype html", "an HTML web page (download the raw file instead)"},
    Signature{"<html", "an HTML web page (download the raw file instead)"},
};
constexpr std::array kTextSignatures{
    Signature{"<", "an XML or HTML document"},
    Signature{"{\\rtf", "a rich text document (save it as plain text)"},
    Signature{"{", "a JSON document, perhaps glTF"},
    Signature{"solid", "an STL model"},
    Signature{"ply\n", "a PLY model"},
    Signature{"ply\r", "a PLY model"},
    Signature{"; fbx", "an FBX model"},
    Signature{"#vrml", "a VRML model"},
    Signature{"#usda", kUsdModel},
    Signature{"iso-10303", "a STEP model"},
};

std::string decoded_start(std::string_view bytes) {
  const TextEncoding encoding = detect_encoding(bytes);
  bytes.remove_prefix(encoding.mark_bytes);
  std::string text;
  decode_text(bytes, encoding, text);
  return text;
}

std::optional<std::string> match_text(const std::string& text, std::span<const Signature> signatures) {
  const std::string start = to_lower(text.substr(std::min(text.find_first_not_of(" \t\r\n"), text.size()), 64));
  for (const Signature& signature : signatures) {
    if (start.starts_with(signature.start)) return std::string(signature.description);
  }
  return std::nullopt;
}

bool is_binary(std::string_view text) {
  // Zeros at the end are the unwritten part of a file that was cut short.
  while (text.ends_with('\0')) text.remove_suffix(1);
  const auto controls = std::count_if(text.begin(), text.end(), [](char c) {
    return static_cast<unsigned char>(c) < ' ' && c != '\t' && c != '\n' && c != '\r' && c != '\f' && c != '\x1A';
  });
  return static_cast<size_t>(controls) * 20 > text.size();
}

}  // namespace

std::optional<std::string> describe_extension(std::string_view extension) {
  constexpr std::array kUnread{
      Signature{".blend.", kBlenderFile},
      Signature{".e57.rcp.rcs.fls.", "a scanner's project (export it as LAS or PLY)"},
      Signature{".skp.", "a SketchUp model (export it as COLLADA or glTF)"},
      Signature{".max.ma.mb.c4d.ztl.zpr.hip.abc.", "a modelling program's own file (export it as glTF or FBX)"},
      Signature{".sldprt.sldasm.ipt.iam.f3d.f3z.catpart.catproduct.x_t.x_b.jt.fcstd.3dm.",
                "a CAD program's own file (export it as STEP)"},
      Signature{".dwg.", "an AutoCAD drawing (export it as DXF)"},
      Signature{".rvt.rfa.pln.", "a building model in its program's own form (export it as IFC or FBX)"}};
  for (const Signature& kind : kUnread) {
    if (extension.size() > 1 && kind.start.find(std::string(extension) + '.') != std::string_view::npos)
      return std::string(kind.description);
  }
  return std::nullopt;
}

std::optional<std::string> describe_failed_download(std::string_view first_bytes) {
  if (!first_bytes.empty() && first_bytes.find_first_not_of('\0') == std::string_view::npos)
    return "binary zeros, as an unfinished download leaves";
  return match_text(decoded_start(first_bytes), kFailedDownloads);
}

std::optional<std::string> describe_content(std::string_view first_bytes) {
  for (const Signature& signature : kBinarySignatures) {
    if (first_bytes.starts_with(signature.start)) return std::string(signature.description);
  }
  constexpr size_t kTarSignatureAt = 257;
  if (first_bytes.substr(std::min(kTarSignatureAt, first_bytes.size())).starts_with("ustar"))
    return "a tar archive (unpack it first)";
  if (auto failure = describe_failed_download(first_bytes)) return failure;
  const std::string text = decoded_start(first_bytes);
  if (auto kind = match_text(text, kTextSignatures)) return kind;
  // A model that starts well and is damaged further on is still worth reading.
  const bool has_vertices = text.starts_with("v ") || text.find("\nv ") != std::string::npos;
  if (is_binary(text) && !has_vertices) return "binary data of an unknown kind";
  return std::nullopt;
}

}  // namespace durer
