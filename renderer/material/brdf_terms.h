// The scattering of a PbrMaterial, written once for a ray and for a vector of pixels. It has no include guard: brdf.h
// and brdf-inl.h each include it inside a namespace that has Floats, Floats3, their arithmetic and DURER_BRDF_INLINE.
//
// The lobes are those of the glTF specification. They are layered by their albedos, and not by a Fresnel term as its
// sample code has it, so that the whole is reciprocal, and a white surface neither gains light nor loses it.

using PbrPoint = PbrPointOf<Floats, Floats3>;

inline constexpr float kPerPi = 0.318309886F;
/// A narrower lobe would make a light's highlight fall between pixels.
inline constexpr float kMinRoughness = 0.04F;
inline constexpr float kMinSheenRoughness = 0.07F;
inline constexpr float kMinCosine = 1e-4F;
inline constexpr float kCoatF0 = 0.04F;

DURER_BRDF_INLINE Floats3 grey(Floats value) { return {value, value, value}; }
DURER_BRDF_INLINE Floats largest(const Floats3& c) { return Max(c.x, Max(c.y, c.z)); }
DURER_BRDF_INLINE Floats3 blend(const Floats3& from, const Floats3& to, Floats fraction) {
  return mul_add(to - from, fraction, from);
}
DURER_BRDF_INLINE Floats complement(Floats value) { return splat(1.0F) - value; }
DURER_BRDF_INLINE Floats cosine_between(const Floats3& a, const Floats3& b) {
  return Min(Max(dot(a, b), splat(kMinCosine)), splat(1.0F));
}

/// Returns (1 - cosine)^5, the weight of f90 in the Fresnel reflectance (Schlick, 1994).
DURER_BRDF_INLINE Floats schlick_weight(Floats cosine) {
  const Floats x = complement(cosine);
  return x * x * (x * x) * x;
}

/// The GGX distribution, alpha^2 / (pi (cos^2 (alpha^2 - 1) + 1)^2) (Trowbridge and Reitz, 1975). It takes the squared
/// sine, which keeps its precision in a narrow lobe.
DURER_BRDF_INLINE Floats d_ggx(Floats sine_squared, Floats alpha) {
  const Floats root = alpha / MulAdd(complement(sine_squared), alpha * alpha, sine_squared);
  return root * root * splat(kPerPi);
}

/// The anisotropic GGX distribution, with `alpha_t` along x and `alpha_b` along y, for a half vector in tangent space
/// (Burley, 2012).
DURER_BRDF_INLINE Floats d_ggx_anisotropic(const Floats3& half, Floats alpha_t, Floats alpha_b) {
  const Floats3 scaled{half.x / alpha_t, half.y / alpha_b, half.z};
  const Floats square = dot(scaled, scaled);
  return splat(kPerPi) / (alpha_t * alpha_b * square * square);
}

/// Returns cos (1 + 2 Lambda), from which the Smith masking terms are built.
DURER_BRDF_INLINE Floats smith_root(Floats cosine, Floats alpha) {
  return Sqrt(MulAdd(cosine * cosine, complement(alpha * alpha), alpha * alpha));
}

DURER_BRDF_INLINE Floats smith_root_anisotropic(const Floats3& local, Floats alpha_t, Floats alpha_b) {
  const Floats3 scaled{local.x * alpha_t, local.y * alpha_b, local.z};
  return Sqrt(dot(scaled, scaled));
}

/// Height-correlated masking and shadowing, over 4 n.v n.l (Heitz, 2014).
DURER_BRDF_INLINE Floats v_smith_ggx(Floats n_v, Floats root_v, Floats n_l, Floats root_l) {
  return splat(0.5F) / MulAdd(n_l, root_v, n_v * root_l);
}

/// The Charlie sheen distribution, (2 + 1 / alpha) sin^(1 / alpha) / (2 pi) (Estevez and Kulla, "Production Friendly
/// Microfacet Sheen BRDF", 2017).
DURER_BRDF_INLINE Floats d_charlie(Floats sine_squared, Floats alpha) {
  const Floats power = splat(1.0F) / alpha;
  return (power + splat(2.0F)) * splat(kPerPi / 2) *
         fast_exp2(fast_log2(sine_squared + splat(1e-20F)) * power * splat(0.5F));
}

/// Estevez and Kulla's fit to the logarithm of the Charlie Lambda function, for cosines up to 0.5.
DURER_BRDF_INLINE Floats charlie_log_lambda(Floats x, Floats fraction) {
  const Floats power = fast_exp2(fast_log2(x + splat(1e-20F)) * polynomial(fraction, 0.19823F, -0.03022F));
  return polynomial(fraction, 21.5473F, 3.7772F) /
             MulAdd(polynomial(fraction, 3.82987F, -0.50552F), power, splat(1.0F)) +
         MulAdd(polynomial(fraction, -1.9776F, 0.70367F), x, polynomial(fraction, -4.32054F, -0.53913F));
}

DURER_BRDF_INLINE Floats charlie_lambda(Floats cosine, Floats alpha) {
  const Floats fraction = complement(alpha) * complement(alpha);
  const Floats near_end = charlie_log_lambda(Min(cosine, complement(cosine)), fraction);
  const Floats mirrored = charlie_log_lambda(splat(0.5F), fraction) * splat(2.0F) - near_end;
  return fast_exp2(select(cosine < splat(0.5F), near_end, mirrored) * splat(1.44269504F));
}

DURER_BRDF_INLINE Floats v_charlie(Floats n_v, Floats n_l, Floats alpha) {
  const Floats masking = splat(1.0F) + charlie_lambda(n_v, alpha) + charlie_lambda(n_l, alpha);
  return Min(splat(0.25F) / (masking * n_v * n_l), splat(1.0F));
}

/// A ratio of two polynomials, each quadratic in x and in y. scripts/fit-albedo finds the coefficients.
struct RationalFit {
  std::array<float, 9> above;
  std::array<float, 9> below;
};

DURER_BRDF_INLINE Floats biquadratic(const std::array<float, 9>& k, Floats x, Floats y) {
  return MulAdd(MulAdd(polynomial(y, k[6], k[7], k[8]), x, polynomial(y, k[3], k[4], k[5])), x,
                polynomial(y, k[0], k[1], k[2]));
}

DURER_BRDF_INLINE Floats fitted(const RationalFit& fit, Floats x, Floats y) {
  return saturate(biquadratic(fit.above, x, y) / biquadratic(fit.below, x, y));
}

/// The single-scattering directional albedo of GGX is f0 (whole - grazing) + f90 grazing (Karis, 2013).
struct GgxAlbedo {
  Floats whole;
  Floats grazing;
};

/// Approximates the directional albedo, with an error below 0.022.
DURER_BRDF_INLINE GgxAlbedo ggx_albedo(Floats cosine, Floats roughness) {
  static constexpr RationalFit kGgxAlbedo{
      {0.926909F, 101.955F, -93.1928F, 1.08354F, -136.615F, 320.761F, 189.713F, 82.2174F, -292.323F},
      {1.00000F, 107.641F, -99.4000F, -0.213743F, -63.2812F, 311.943F, 191.087F, -29.2208F, 155.686F}};
  static constexpr RationalFit kGgxGrazingAlbedo{
      {0.972669F, 4.27856F, -1.78867F, -2.42056F, -7.59709F, 1.33798F, 1.48237F, 3.21956F, 0.623778F},
      {1.00000F, 19.8673F, 71.7160F, 1.35368F, -96.4976F, 417.093F, 10.0595F, 198.448F, -579.634F}};
  const Floats alpha = roughness * roughness;
  return {fitted(kGgxAlbedo, cosine, alpha), fitted(kGgxGrazingAlbedo, cosine, alpha)};
}

/// Returns the cosine-weighted mean of the albedo over the hemisphere.
DURER_BRDF_INLINE GgxAlbedo mean_ggx_albedo(Floats roughness) {
  return {polynomial(roughness, 0.999932F, -0.0178029F, 0.370491F, -2.27305F, 1.32836F),
          polynomial(roughness, 0.0457039F, 0.0399296F, -0.402534F, 0.534608F, -0.215273F)};
}

/// Approximates the directional albedo of the sheen lobe, with an error below 0.07.
DURER_BRDF_INLINE Floats sheen_albedo(Floats cosine, Floats roughness) {
  static constexpr RationalFit kSheenAlbedo{
      {9.22675F, 62.8396F, -43.6213F, -73.5015F, 202.629F, 95.4657F, 79.5751F, -404.649F, 215.003F},
      {1.00000F, 114.676F, -78.7437F, -24.2145F, 498.837F, -181.101F, 847.050F, -1900.18F, 1567.70F}};
  return fitted(kSheenAlbedo, cosine, roughness);
}

/// Returns the fraction of the energy lost by single scattering that leaves after multiple scattering (Kulla and Conty,
/// "Revisiting Physically Based Shading at Imageworks", 2017).
DURER_BRDF_INLINE Floats multiple_scattering(Floats f0, Floats f90, Floats mean_albedo) {
  const Floats mean_fresnel = MulAdd(f90 - f0, splat(1 / 21.0F), f0);
  return mean_fresnel * mean_fresnel * mean_albedo / NegMulAdd(mean_fresnel, complement(mean_albedo), splat(1.0F));
}

/// Approximates cos(2 pi turns), with an error below 0.004.
DURER_BRDF_INLINE Floats cosine_of_turns(Floats turns) {
  const Floats from_half = turns - Floor(turns) - splat(0.5F);
  return polynomial(from_half * from_half, -0.998984F, 19.5903F, -61.5843F, 61.0427F);
}

/// Evaluates the Fourier transform of one Gaussian lobe of the colour matching functions, at an optical path difference
/// in nanometres.
DURER_BRDF_INLINE Floats response_lobe(Floats difference, Floats shift_in_turns, float size, float frequency,
                                       float variance) {
  // The constant is (2 pi / 1e9)^2 / ln 2.
  const Floats fading = fast_exp2(difference * difference * splat(variance * -5.6955e-17F));
  return splat(size) * fading * cosine_of_turns(MulAdd(difference, splat(frequency * 1e-9F), shift_in_turns));
}

/// Returns the spectral response in linear sRGB.
DURER_BRDF_INLINE Floats3 spectral_response(Floats difference, const Floats3& shift) {
  const Floats x = response_lobe(difference, shift.x, 0.846592F, 1.6810e6F, 4.3278e9F) +
                   response_lobe(difference, shift.x, 0.153868F, 2.2399e6F, 4.5282e9F);
  const Floats y = response_lobe(difference, shift.y, 1.000222F, 1.7953e6F, 9.3046e9F);
  const Floats z = response_lobe(difference, shift.z, 1.001123F, 2.2084e6F, 6.6121e9F);
  return mul_add(splat(vec3(3.2404542F, -0.9692660F, 0.0556434F)), x,
                 mul_add(splat(vec3(-1.5371385F, 1.8760108F, -0.2040259F)), y,
                         splat(vec3(-0.4985314F, 0.0415560F, 1.0572252F)) * z));
}

/// One channel of the series of reflections inside a film.
struct AirySeries {
  Floats constant;
  Floats first;
  Floats ratio;
  Floats shift_in_turns;
};

DURER_BRDF_INLINE AirySeries airy_series(Floats base_f0, Floats film_ior, Floats top, Floats inner_weight) {
  const Floats root = Sqrt(Min(base_f0, splat(0.9999F)));
  const Floats base_ior = (splat(1.0F) + root) / complement(root);
  const Floats contrast = (base_ior - film_ior) / (base_ior + film_ior);
  const Floats bottom = mix(contrast * contrast, splat(1.0F), inner_weight);
  const Floats both = Min(Max(top * bottom, splat(1e-5F)), splat(0.9999F));
  const Floats from_below = complement(top) * complement(top) * bottom / complement(both);
  return {top + from_below, (from_below - complement(top)) * splat(2.0F), Sqrt(both),
          select(base_ior < film_ior, splat(0.0F), splat(0.5F))};
}

/// The reflectance of a thin film on a base (Belcour and Barla, "A Practical Extension to Microfacet Theory for the
/// Modeling of Varying Iridescence", 2017), to two orders, as KHR_materials_iridescence has it.
inline void find_film_reflectance(const PbrPoint& point, const Floats3& base_f0, const Floats& cosine,
                                  Floats3& result) {
  constexpr float kThinnestFilm = 0.03F;  // This is in nanometres. A thinner film fades to the index of air.
  const Floats ior = mix(splat(1.0F), splat(point.layers->iridescence->ior),
                         saturate(point.film_thickness * splat(1 / kThinnestFilm)));
  const Floats inner_cosine = Sqrt(saturate(complement(complement(cosine * cosine) / (ior * ior))));
  const Floats contrast = (ior - splat(1.0F)) / (ior + splat(1.0F));
  const Floats top = mix(contrast * contrast, splat(1.0F), schlick_weight(cosine));
  const Floats weight = schlick_weight(inner_cosine);
  const AirySeries r = airy_series(base_f0.x, ior, top, weight);
  const AirySeries g = airy_series(base_f0.y, ior, top, weight);
  const AirySeries b = airy_series(base_f0.z, ior, top, weight);
  const Floats difference = ior * point.film_thickness * inner_cosine * splat(2.0F);
  const Floats3 shift{r.shift_in_turns, g.shift_in_turns, b.shift_in_turns};
  const Floats3 ratio{r.ratio, g.ratio, b.ratio};
  const Floats3 orders =
      spectral_response(difference, shift) + ratio * spectral_response(difference + difference, shift + shift);
  const Floats3 sum = Floats3{r.constant, g.constant, b.constant} + Floats3{r.first, g.first, b.first} * ratio * orders;
  result = {saturate(sum.x), saturate(sum.y), saturate(sum.z)};
}

/// KHR_materials_specular scales the reflectance that the index of refraction alone would give.
DURER_BRDF_INLINE void set_dielectric(float plain_f0, const Floats3& colour, Floats weight, PbrPoint& point) {
  const Floats3 tinted = colour * splat(plain_f0);
  point.f0 = Floats3{saturate(tinted.x), saturate(tinted.y), saturate(tinted.z)} * weight;
  point.f90 = weight;
}

/// The terms of the BRDF that depend only on the point and the view direction, which all lights share. Unless
/// `kLayered` is set, the material must have no layers.
template <bool kLayered>
struct PbrView {
  DURER_BRDF_INLINE PbrView(const PbrPoint& seen, const Floats3& toward_eye)
      : point(seen),
        eye(toward_eye),
        n_v(cosine_between(seen.normal, toward_eye)),
        roughness(Max(seen.roughness, splat(kMinRoughness))),
        f0(blend(seen.f0, seen.base, seen.metallic)),
        f90(mix(seen.f90, splat(1.0F), seen.metallic)),
        albedo(ggx_albedo(n_v, albedo_roughness())),
        mean_albedo(mean_ggx_albedo(albedo_roughness())),
        dielectric_scattering(multiple_scattering(largest(seen.f0), seen.f90, mean_albedo.whole)),
        coat_albedo(has_coat() ? coat_albedo_at(toward_eye) : splat(0.0F)),
        sheen_cover(has_sheen() ? sheen_cover_at(n_v) : splat(0.0F)) {
    const Floats one = splat(1.0F);
    const Floats3 metal{multiple_scattering(seen.base.x, one, mean_albedo.whole),
                        multiple_scattering(seen.base.y, one, mean_albedo.whole),
                        multiple_scattering(seen.base.z, one, mean_albedo.whole)};
    const Floats3 dielectric =
        kLayered ? seen.f0 * (dielectric_scattering / (largest(seen.f0) + splat(1e-6F))) : grey(dielectric_scattering);
    scattered = blend(dielectric, metal, seen.metallic);
    entering = complement(dielectric_albedo(albedo));
  }

  [[nodiscard]] DURER_BRDF_INLINE bool has_layers() const { return kLayered && point.layers != nullptr; }
  [[nodiscard]] DURER_BRDF_INLINE bool has_coat() const { return has_layers() && point.layers->clearcoat; }
  [[nodiscard]] DURER_BRDF_INLINE bool has_sheen() const { return has_layers() && point.layers->sheen; }
  [[nodiscard]] DURER_BRDF_INLINE bool has_film() const { return has_layers() && point.layers->iridescence; }
  [[nodiscard]] DURER_BRDF_INLINE bool is_anisotropic() const { return has_layers() && point.layers->anisotropy; }
  [[nodiscard]] DURER_BRDF_INLINE bool transmits() const { return has_layers() && point.layers->transmission; }

  [[nodiscard]] DURER_BRDF_INLINE Floats alpha_b() const { return roughness * roughness; }
  [[nodiscard]] DURER_BRDF_INLINE Floats alpha_t() const {
    return is_anisotropic() ? mix(alpha_b(), splat(1.0F), point.anisotropy * point.anisotropy) : alpha_b();
  }
  [[nodiscard]] DURER_BRDF_INLINE Floats coat_alpha() const { return coat_roughness() * coat_roughness(); }
  [[nodiscard]] DURER_BRDF_INLINE Floats coat_roughness() const {
    return Max(point.coat_roughness, splat(kMinRoughness));
  }
  [[nodiscard]] DURER_BRDF_INLINE Floats sheen_roughness() const {
    return Max(point.sheen_roughness, splat(kMinSheenRoughness));
  }
  /// Transforms a direction to the frame of the tangent, the bitangent and the normal.
  [[nodiscard]] DURER_BRDF_INLINE Floats3 local(const Floats3& direction) const {
    return {dot(direction, point.tangent), dot(direction, cross(point.normal, point.tangent)),
            dot(direction, point.normal)};
  }

  /// The directional albedo of each lobe, attenuated by the layers above it.
  struct Albedos {
    Floats3 specular;
    /// The diffuse lobe, further scatterings of the specular one, and sheen.
    Floats3 diffuse;
    Floats3 transmitted;
    Floats coat;
    /// The part of `diffuse` that comes from multiple scattering.
    Floats3 rescattered;
  };

  [[nodiscard]] DURER_BRDF_INLINE Albedos albedos() const {
    Floats3 specular = mul_add(f0, albedo.whole - albedo.grazing, grey(f90 * albedo.grazing));
    Floats inward = entering;
    if (has_film()) {
      Floats3 film;
      find_film_reflectance(point, f0, n_v, film);
      specular = blend(specular, film * albedo.whole, point.iridescence);
      inward = mix(inward, complement(largest(film)), point.iridescence);
    }
    const Floats3 below = point.base * (inward * complement(point.metallic));
    const Floats3 transmitted = transmits() ? below * point.transmission : grey(splat(0.0F));
    const Floats3 rescattered = scattered * complement(albedo.whole);
    Floats3 diffuse = rescattered + (transmits() ? below - transmitted : below);
    if (!has_layers()) return {specular, diffuse, transmitted, coat_albedo, rescattered};
    diffuse = diffuse * complement(sheen_cover);
    if (has_sheen()) diffuse = mul_add(point.sheen, sheen_albedo(n_v, sheen_roughness()), diffuse);
    const Floats under_both = complement(sheen_cover) * complement(coat_albedo);
    return {specular * under_both, diffuse * complement(coat_albedo), transmitted * under_both, coat_albedo,
            rescattered * under_both};
  }

  /// Each lobe's BRDF times the cosine.
  struct Reflection {
    Floats3 specular;
    Floats3 diffuse;
    Floats coat;
  };

  [[nodiscard]] DURER_BRDF_INLINE Reflection reflection(const Floats3& light) const {
    // This floor stops the fit's error from being amplified where it is as large as the energy that a smooth surface
    // loses.
    constexpr float kMinLoss = 0.02F;
    const Floats lit = Max(dot(point.normal, light), splat(0.0F));
    const Floats n_l = cosine_between(point.normal, light);
    const Floats3 half = normalize(light + eye);
    const Floats v_h = cosine_between(eye, half);
    const GgxAlbedo light_albedo = ggx_albedo(n_l, albedo_roughness());

    Floats3 fresnel = blend(f0, grey(f90), schlick_weight(v_h));
    Floats inward = entering * complement(dielectric_albedo(light_albedo)) /
                    Max(complement(dielectric_albedo(mean_albedo)), splat(kMinLoss));
    if (has_film()) {
      Floats3 film;
      find_film_reflectance(point, f0, v_h, film);
      fresnel = blend(fresnel, film, point.iridescence);
      inward = mix(inward, Min(inward, complement(largest(film))), point.iridescence);
    }
    const Floats diffuse =
        inward * complement(point.metallic) * (transmits() ? complement(point.transmission) : splat(1.0F));
    const Floats lost =
        complement(albedo.whole) * complement(light_albedo.whole) / Max(complement(mean_albedo.whole), splat(kMinLoss));
    Reflection result{fresnel * (specular_lobe(light, half, n_l) * lit),
                      mul_add(point.base, diffuse, scattered * lost) * (lit * splat(kPerPi)), splat(0.0F)};
    if (has_sheen()) add_sheen(half, n_l, lit, result);
    if (has_coat()) add_coat(light, half, v_h, result);
    return result;
  }

  /// Returns D times V for the specular lobe.
  [[nodiscard]] DURER_BRDF_INLINE Floats specular_lobe(const Floats3& light, const Floats3& half, Floats n_l) const {
    if (is_anisotropic()) {
      return d_ggx_anisotropic(local(half), alpha_t(), alpha_b()) *
             v_smith_ggx(n_v, smith_root_anisotropic(local(eye), alpha_t(), alpha_b()), n_l,
                         smith_root_anisotropic(local(light), alpha_t(), alpha_b()));
    }
    return d_ggx(sine_squared(point.normal, half), alpha_b()) *
           v_smith_ggx(n_v, smith_root(n_v, alpha_b()), n_l, smith_root(n_l, alpha_b()));
  }

  DURER_BRDF_INLINE static Floats sine_squared(const Floats3& a, const Floats3& b) {
    const Floats3 across = cross(a, b);
    return Min(dot(across, across), splat(1.0F));
  }

  /// A ray keeps its own copy; vectors of pixels are too large to copy.
  std::conditional_t<sizeof(Floats) == sizeof(float), PbrPoint, const PbrPoint&> point;
  Floats3 eye;
  Floats n_v;
  Floats roughness;
  /// The Fresnel reflectance of the metal and the dielectric, mixed together.
  Floats3 f0;
  Floats f90;
  GgxAlbedo albedo;
  GgxAlbedo mean_albedo;
  Floats dielectric_scattering;
  /// The fractions of light that the coat and the sheen take from the layers below.
  Floats coat_albedo;
  Floats sheen_cover;
  Floats3 scattered;
  /// The fraction of light that the dielectric does not reflect.
  Floats entering;

 private:
  /// An anisotropic lobe loses about as much as an isotropic one of the mean alpha.
  [[nodiscard]] DURER_BRDF_INLINE Floats albedo_roughness() const {
    return is_anisotropic() ? Sqrt((alpha_t() + alpha_b()) * splat(0.5F)) : roughness;
  }

  [[nodiscard]] DURER_BRDF_INLINE Floats dielectric_albedo(const GgxAlbedo& of) const {
    return saturate(MulAdd(largest(point.f0), of.whole - of.grazing,
                           MulAdd(point.f90, of.grazing, dielectric_scattering * complement(of.whole))));
  }

  [[nodiscard]] DURER_BRDF_INLINE Floats sheen_cover_at(Floats cosine) const {
    return largest(point.sheen) * sheen_albedo(cosine, sheen_roughness());
  }

  [[nodiscard]] DURER_BRDF_INLINE Floats coat_albedo_at(const Floats3& direction) const {
    const GgxAlbedo own = ggx_albedo(cosine_between(point.coat_normal, direction), coat_roughness());
    return point.coat * mix(own.grazing, own.whole, splat(kCoatF0));
  }

  /// Attenuates the lobes under a layer, given the layer's albedo toward the eye, toward the light and on average. Both
  /// formulas are reciprocal, and the second integrates to exactly the light that the layer transmits.
  DURER_BRDF_INLINE static void cover(Floats at_eye, Floats at_light, Floats mean, Reflection& result) {
    result.specular = result.specular * complement(Max(at_eye, at_light));
    result.diffuse = result.diffuse * (complement(at_eye) * complement(at_light) / complement(mean));
  }

  DURER_BRDF_INLINE void add_sheen(const Floats3& half, Floats n_l, Floats lit, Reflection& result) const {
    const Floats alpha = sheen_roughness() * sheen_roughness();
    // The mean is computed by two-point Gaussian quadrature with a cosine weight.
    cover(sheen_cover, sheen_cover_at(n_l),
          mix(sheen_cover_at(splat(0.35505F)), sheen_cover_at(splat(0.84495F)), splat(0.63608F)), result);
    const Floats lobe = d_charlie(sine_squared(point.normal, half), alpha) * v_charlie(n_v, n_l, alpha);
    result.diffuse = mul_add(point.sheen, lobe * lit, result.diffuse);
  }

  DURER_BRDF_INLINE void add_coat(const Floats3& light, const Floats3& half, Floats v_h, Reflection& result) const {
    const Floats alpha = coat_alpha();
    const Floats own_n_v = cosine_between(point.coat_normal, eye);
    const Floats n_l = cosine_between(point.coat_normal, light);
    const GgxAlbedo mean = mean_ggx_albedo(coat_roughness());
    cover(coat_albedo, coat_albedo_at(light), point.coat * mix(mean.grazing, mean.whole, splat(kCoatF0)), result);
    result.coat = point.coat * mix(splat(kCoatF0), splat(1.0F), schlick_weight(v_h)) *
                  d_ggx(sine_squared(point.coat_normal, half), alpha) *
                  v_smith_ggx(own_n_v, smith_root(own_n_v, alpha), n_l, smith_root(n_l, alpha)) *
                  Max(dot(point.coat_normal, light), splat(0.0F));
  }
};
