// The sizes past which input is refused. docs/formats.md lists them.
#pragma once

#include <cstdint>

namespace durer {

inline constexpr std::uint64_t kLargestModelFile = std::uint64_t{32} << 30;
inline constexpr std::uint64_t kLargestMaterialFile = std::uint64_t{1} << 30;
inline constexpr std::uint64_t kLongestLine = std::uint64_t{64} << 20;
inline constexpr std::uint64_t kMostPrimitives = 500'000'000;
inline constexpr std::uint64_t kMostVertices = 999'999'999;
/// Copies of meshes in one file. Each takes some hundreds of bytes in every frame.
inline constexpr std::uint64_t kMostInstances = 10'000'000;
/// Variants times materials, in one file.
inline constexpr std::uint64_t kMostVariantMaterials = 1'000'000;
/// Of four joints each, for one vertex.
inline constexpr std::uint64_t kMostWeightSets = 64;
/// Morph targets times vertices, in one file.
inline constexpr std::uint64_t kMostMorphedVertices = 400'000'000;
/// In all the copies of meshes that bend, each of which has vertices of its own.
inline constexpr std::uint64_t kMostDeformedVertices = 100'000'000;
/// Of 3MF, AMF and VRML, where each is a node too.
inline constexpr std::uint64_t kMostPartCopies = 2'000'000;
inline constexpr int kDeepestParts = 100;
/// Of one file in an archive, which is held in memory; of all that is unpacked for one model; and archives within
/// archives.
inline constexpr std::uint64_t kLargestUnpackedFile = (std::uint64_t{2} << 30) - 1;
inline constexpr std::uint64_t kMostUnpackedBytes = std::uint64_t{16} << 30;
inline constexpr int kDeepestArchive = 3;
/// After this long, a helper is taken to hang. Tessellating a STEP file takes a second or two a megabyte.
inline constexpr double kHelperSeconds = 45;
inline constexpr double kHelperSecondsPerMegabyte = 20;
inline constexpr std::uint64_t kMostFaceCorners = 1'000'000;
inline constexpr std::uint64_t kLargestImageSide = 65'535;
inline constexpr std::uint64_t kMostImagePixels = 500'000'000;
/// Exporters write the largest float, 3.4e38, where they have no position.
inline constexpr double kLargestCoordinate = 1e30;

}  // namespace durer
