// The sizes past which input is refused. docs/formats.md lists them.
#pragma once

#include <cstdint>

namespace durer {

inline constexpr std::uint64_t kLargestModelFile = std::uint64_t{32} << 30;
inline constexpr std::uint64_t kLargestMaterialFile = std::uint64_t{1} << 30;
inline constexpr std::uint64_t kLongestLine = std::uint64_t{64} << 20;
inline constexpr std::uint64_t kMaxPrimitives = 500'000'000;
/// The number of Gaussian splats in one file. Loading them takes up to 160 bytes each.
inline constexpr std::uint64_t kMaxSplats = 100'000'000;
inline constexpr std::uint64_t kMaxVertices = 999'999'999;
/// The number of instances in one file. Each takes a few hundred bytes in every frame.
inline constexpr std::uint64_t kMaxInstances = 10'000'000;
/// The number of variants times the number of materials in one file.
inline constexpr std::uint64_t kMaxVariantMaterials = 1'000'000;
/// The number of joint sets for one vertex. Each set has four joints.
inline constexpr std::uint64_t kMaxWeightSets = 64;
/// The number of morph targets times their vertices in one file.
inline constexpr std::uint64_t kMaxMorphedVertices = 400'000'000;
/// The number of vertices in all instances of deforming meshes. Each instance has its own vertices.
inline constexpr std::uint64_t kMaxDeformedVertices = 100'000'000;
/// The number of part instances in 3MF, AMF and VRML, where each is also a node.
inline constexpr std::uint64_t kMaxPartCopies = 2'000'000;
inline constexpr int kDeepestParts = 100;
/// These limit a USD stage: the nesting of prims and of composition arcs, the length of a path, the arcs that
/// contribute to one prim, and the composed prims with their opinions.
inline constexpr int kDeepestUsdPrims = 256;
inline constexpr int kDeepestUsdArcs = 100;
inline constexpr std::uint64_t kLongestUsdPath = 8192;
inline constexpr std::uint64_t kMaxUsdArcsOfPrim = 5000;
inline constexpr std::uint64_t kMaxUsdPrims = 2'000'000;
inline constexpr std::uint64_t kMaxUsdOpinions = 50'000'000;
/// These limit one file of an archive, which is held in memory; everything that is unpacked for one model; and the
/// nesting of archives.
inline constexpr std::uint64_t kLargestUnpackedFile = (std::uint64_t{2} << 30) - 1;
inline constexpr std::uint64_t kMaxUnpackedBytes = std::uint64_t{16} << 30;
inline constexpr int kDeepestArchive = 3;
/// A helper is assumed to hang after this long. Tessellating a STEP file takes one or two seconds for each megabyte.
inline constexpr double kHelperSeconds = 45;
inline constexpr double kHelperSecondsPerMegabyte = 20;
inline constexpr std::uint64_t kMaxFaceCorners = 1'000'000;
inline constexpr std::uint64_t kLargestImageSide = 65'535;
inline constexpr std::uint64_t kMaxImagePixels = 500'000'000;
/// Exporters write the largest float, 3.4e38, where they have no position.
inline constexpr double kLargestCoordinate = 1e30;

}  // namespace durer
