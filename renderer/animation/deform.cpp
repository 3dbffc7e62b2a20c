#include "renderer/animation/deform.h"

#include <algorithm>
#include <utility>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "renderer/animation/deform.cpp"
#include <hwy/foreach_target.h>

#include "renderer/core/gather-inl.h"

HWY_BEFORE_NAMESPACE();
namespace durer::HWY_NAMESPACE {
namespace {

constexpr int kBlock = MorphTarget::kBlockVertices;
/// The offsets of a block's positions, normals and tangents.
using BlockOffsets = std::array<std::array<std::array<float, kBlock>, 3>, 3>;

/// Sums the weighted morph targets of a block. Returns whether any vertex moves.
HWY_INLINE bool sum_targets(const DeformJob& job, size_t block, BlockOffsets& sums) {
  bool moves = false;
  for (size_t i = 0; i < job.weights.size(); ++i) {
    const MorphTarget& target = job.source->targets[i];
    if (job.weights[i] == 0 || target.blocks[block] == kNoIndex) continue;
    if (!std::exchange(moves, true)) sums = {};
    const Floats weight = splat(static_cast<float>(job.weights[i]));
    for (int channel = 0; channel < target.channels; ++channel) {
      const float* offsets = &target.offsets[target.blocks[block] + static_cast<size_t>(channel) * kBlock];
      float* sum = sums[channel / 3][channel % 3].data();
      for (int at = 0; at < kBlock; at += kLanes) store(MulAdd(load(offsets + at), weight, load(sum + at)), sum + at);
    }
  }
  return moves;
}

HWY_INLINE std::array<Floats4, 3> blended_rows(const DeformJob& job, size_t at) {
  const std::array<vec4, 3>* matrices = job.matrices.data();
  if (job.matrices.size() == 1)
    return {splat_record(matrices->data()), splat_record(&(*matrices)[1]), splat_record(&(*matrices)[2])};
  const Floats zero = splat(0.0F);
  std::array<Floats4, 3> rows{};
  rows.fill({zero, zero, zero, zero});
  for (const Deformation::Slot& slot : job.source->slots) {
    const Floats weight = load(&slot.weights[at]);
    if (none(weight > zero)) break;
    const int32_t* joints = &slot.joints[at];
    for (size_t row = 0; row < 3; ++row) {
      const Floats4 own = gather_quads([&](int lane) HWY_ATTR { return load_quad(&matrices[joints[lane]][row]); });
      Floats4& sum = rows[row];
      sum = {MulAdd(own.x, weight, sum.x), MulAdd(own.y, weight, sum.y), MulAdd(own.z, weight, sum.z),
             MulAdd(own.w, weight, sum.w)};
    }
  }
  return rows;
}

/// Replaces out-of-range values by 0. The bounds that the matrices were made for contain every vertex, unless a number
/// has overflowed.
HWY_INLINE Floats within(Floats value, float max_value) {
  return IfThenElseZero(Abs(value) <= splat(max_value), value);
}

HWY_INLINE Floats3 unit_or_zero(const Floats3& v) {
  // The vector is first divided by its largest component, because a joint's scale may be far from 1.
  const Floats3 unit = normalize(v * (splat(1.0F) / (Max(Max(Abs(v.x), Abs(v.y)), Abs(v.z)) + splat(1e-37F))));
  return {within(unit.x, 1.001F), within(unit.y, 1.001F), within(unit.z, 1.001F)};
}

HWY_INLINE Floats3 unpacked_normals(Ints packed) {
  const auto field = [](Ints moved_up)
                         HWY_ATTR { return to_float(hn::ShiftRight<22>(moved_up)) * splat(1 / kNormalScale); };
  return {field(hn::ShiftLeft<22>(packed)), field(hn::ShiftLeft<12>(packed)), field(hn::ShiftLeft<2>(packed))};
}

HWY_INLINE Ints packed_normals(const Floats3& unit) {
  const auto field = [](Floats value) HWY_ATTR { return And(round_small(value * splat(kNormalScale)), splat(1023)); };
  return Or3(field(unit.x), hn::ShiftLeft<10>(field(unit.y)), hn::ShiftLeft<20>(field(unit.z)));
}

}  // namespace

void deform_block(const DeformJob& job, size_t block) {
  const Geometry& source = *job.source->geometry;
  const Buffer<vec4>& tangents = source.extras[kTangentPlane];
  alignas(64) BlockOffsets offsets;
  const bool morphs = sum_targets(job, block, offsets);
  const auto count = static_cast<int>(std::min<size_t>(kBlock, source.vertex_count() - block * kBlock));
  for (int i = 0; i < count; i += kLanes) {
    const size_t at = block * kBlock + static_cast<size_t>(i);
    const auto morphed = [&](const Floats3& value, size_t kind)
                             HWY_ATTR { return morphs ? value + load3(offsets[kind], i) : value; };
    const std::array<Floats4, 3> rows = blended_rows(job, at);
    const Floats4 vertex = load_records(&source.vertices[at]);
    const Floats3 position = morphed(vertex.xyz(), 0);
    const auto moved = [&](const Floats4& row) HWY_ATTR { return within(dot(row.xyz(), position) + row.w, 2); };
    // The cofactor matrix keeps a normal perpendicular to a surface that is scaled non-uniformly.
    const Floats3 normal = morphed(unpacked_normals(bits_as_int(vertex.w)), 1);
    const Floats3 turned{dot(cross(rows[1].xyz(), rows[2].xyz()), normal),
                         dot(cross(rows[2].xyz(), rows[0].xyz()), normal),
                         dot(cross(rows[0].xyz(), rows[1].xyz()), normal)};
    const Ints packed = Or(packed_normals(unit_or_zero(turned)), And(bits_as_int(vertex.w), splat(kGeneratedNormal)));
    store_records({moved(rows[0]), moved(rows[1]), moved(rows[2]), bits_as_float(packed)}, &job.result->vertices[at]);
    if (tangents.empty()) continue;
    const Floats4 given = load_records(&tangents[at]);
    const Floats3 tangent = morphed(given.xyz(), 2);
    const Floats3 along =
        unit_or_zero({dot(rows[0].xyz(), tangent), dot(rows[1].xyz(), tangent), dot(rows[2].xyz(), tangent)});
    store_records({along.x, along.y, along.z, given.w}, &job.result->extras[kTangentPlane][at]);
  }
}

}  // namespace durer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace durer {

HWY_EXPORT(deform_block);

namespace {

/// Calls work(job, i) for each i below each job's count, in tasks that span small meshes and split large ones.
template <class Count, class Work>
void for_each_in_jobs(std::span<const DeformJob> jobs, ThreadPool& pool, const Count& count_of, const Work& work) {
  constexpr size_t kPerTask = 32;  // A task then covers a few thousand vertices.
  std::vector<size_t> ends;
  for (const DeformJob& job : jobs) ends.push_back((ends.empty() ? 0 : ends.back()) + count_of(*job.result));
  pool.for_ranges(ends.back(), kPerTask, [&](size_t begin, size_t end) {
    for (size_t i = begin; i < end; ++i) {
      const auto job = static_cast<size_t>(std::upper_bound(ends.begin(), ends.end(), i) - ends.begin());
      work(jobs[job], i - (job == 0 ? 0 : ends[job - 1]));
    }
  });
}

}  // namespace

void deform(std::span<const DeformJob> jobs, ThreadPool& pool) {
  if (jobs.empty()) return;
  for_each_in_jobs(
      jobs, pool,
      [](const Geometry& mesh) { return divide_up<size_t>(mesh.vertex_count(), MorphTarget::kBlockVertices); },
      [](const DeformJob& job, size_t block) {
        HWY_DYNAMIC_DISPATCH(deform_block)
        (job, block);
      });
  for_each_in_jobs(
      jobs, pool, [](const Geometry& mesh) { return mesh.clusters.size(); },
      [](const DeformJob& job, size_t cluster) { job.result->summarise(cluster); });
  for (const DeformJob& job : jobs) job.result->fit_bounds();
}

}  // namespace durer
#endif
