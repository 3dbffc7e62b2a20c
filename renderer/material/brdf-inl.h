// The SIMD instantiation of brdf_terms.h, for a vector of pixels.
#if defined(DURER_MATERIAL_BRDF_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef DURER_MATERIAL_BRDF_INL_H
#undef DURER_MATERIAL_BRDF_INL_H
#else
#define DURER_MATERIAL_BRDF_INL_H
#endif

#include "renderer/core/simd-inl.h"
#include "renderer/material/pbr_material.h"

HWY_BEFORE_NAMESPACE();
namespace durer::HWY_NAMESPACE {

#define DURER_BRDF_INLINE HWY_INLINE
#include "renderer/material/brdf_terms.h"
#undef DURER_BRDF_INLINE

}  // namespace durer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
