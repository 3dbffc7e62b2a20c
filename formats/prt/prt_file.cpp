#include "formats/prt/prt_file.h"

#include "renderer/core/error.h"
#include "renderer/core/hash.h"
#include "renderer/core/text.h"

namespace durer {
namespace {

constexpr std::string_view kPrtSignature = "DURERPRT";
constexpr float kNormalsTolerance = 0.005F;

struct PrtHeader {
  std::array<char, 8> signature;
  uint32_t version;
  uint32_t triangles;
  uint64_t file_bytes;
  uint64_t geometry;
  uint64_t materials;
  float normals;
  uint32_t nodes;
  uint32_t channels;
  uint32_t has_emission;
};
static_assert(sizeof(PrtHeader) == 56 && sizeof(Patch) == 16 && sizeof(Transfer::Block) == 512);

class PrtDecoder {
 public:
  PrtDecoder(std::string_view bytes, const std::string& file) : rest_(bytes), file_(file) {}

  PrtHeader read_header() {
    const std::string_view whole = rest_;
    if (whole.empty() || !kPrtSignature.starts_with(whole.substr(0, kPrtSignature.size())))
      throw FileError(file_, "it is not a baked transfer file");
    PrtHeader header{};
    if (whole.size() < sizeof header + sizeof(uint64_t)) refuse("it is cut short");
    read(&header, 1);
    if (header.version > kPrtVersion)
      refuse("it has version " + std::to_string(header.version) + " of the format, from a newer Durer");
    if (whole.size() < header.file_bytes)
      refuse("it is cut short, at " + with_thousands(whole.size()) + " of " + with_thousands(header.file_bytes) +
             " bytes");
    const uint64_t checksum = hash_with(0, whole.substr(0, whole.size() - sizeof(uint64_t)));
    if (!whole.ends_with(bytes_of(&checksum))) refuse("it is damaged: its checksum is wrong");
    rest_.remove_suffix(sizeof checksum);
    return header;
  }

  Transfer read_body(const PrtHeader& header, const Fingerprint& scene) {
    if (header.geometry != scene.geometry || header.triangles != scene.order.size())
      refuse("it was baked for other geometry");
    if (!(std::abs(header.normals - scene.normals) < kNormalsTolerance)) refuse("it was baked for other normals");
    if (header.materials != scene.materials) refuse("it was baked for other materials or textures");
    // No lattice has more nodes than this, which bounds the memory that a small file can ask for.
    const uint64_t max_nodes = 3 * uint64_t{header.triangles} + (1 << 20);
    require(header.nodes % Lattice::kNodesPerBlock == 0 && header.nodes > 0 && header.nodes <= max_nodes &&
            (header.channels == 1 || header.channels == 3));

    const auto lattice = std::make_shared<Lattice>();
    lattice->set_node_count(header.nodes);
    lattice->patches.resize(header.triangles);
    for (const uint32_t triangle : scene.order) {
      Patch& patch = lattice->patches[triangle];
      read(&patch, 1);
      require(patch.rows() > 0 && patch.columns() > 0 && patch.apex() < 3 &&
              *std::max_element(patch.nodes.begin(), patch.nodes.end()) < header.nodes &&
              patch.nodes[0] + patch.grid_nodes() <= header.nodes);
    }
    Transfer transfer{lattice};
    transfer.is_lit.resize(lattice->side_count() / Lattice::kNodesPerBlock);
    read(transfer.is_lit.data(), transfer.is_lit.size());
    for (uint32_t channel = 0; channel < header.channels; ++channel) {
      Buffer<Transfer::Block>& blocks = transfer.channels.emplace_back(transfer.is_lit.size(), Transfer::Block{});
      for (size_t i = 0; i < blocks.size(); ++i) read(&blocks[i], transfer.is_lit[i] != 0 ? 1 : 0);
    }
    transfer.emission.resize(header.has_emission != 0 ? lattice->side_count() : 0);
    read(transfer.emission.data(), transfer.emission.size());
    for (const vec3& emission : transfer.emission) require(emission == glm::clamp(emission, 0.0F, 1e30F));
    require(rest_.empty());
    return transfer;
  }

 private:
  [[noreturn]] void refuse(const std::string& cause) const { throw FileError(file_, cause + "; bake it again"); }
  void require(bool is_sound) const {
    if (!is_sound) refuse("it is damaged: its parts do not fit together");
  }

  template <class T>
  void read(T* objects, size_t count) {
    require(rest_.size() / sizeof(T) >= count);
    if (count > 0) std::memcpy(static_cast<void*>(objects), rest_.data(), count * sizeof(T));
    rest_.remove_prefix(count * sizeof(T));
  }

  std::string_view rest_;
  const std::string& file_;
};

}  // namespace

std::string encode_prt(const Transfer& transfer, const Fingerprint& scene) {
  std::string bytes(sizeof(PrtHeader), '\0');
  for (const uint32_t triangle : scene.order) bytes += bytes_of(&transfer.lattice->patches[triangle]);
  bytes += bytes_of(transfer.is_lit.data(), transfer.is_lit.size());
  for (const Buffer<Transfer::Block>& blocks : transfer.channels) {
    for (size_t i = 0; i < blocks.size(); ++i) bytes += bytes_of(&blocks[i], transfer.is_lit[i] != 0 ? 1 : 0);
  }
  bytes += bytes_of(transfer.emission.data(), transfer.emission.size());

  PrtHeader header{.version = kPrtVersion,
                   .triangles = static_cast<uint32_t>(scene.order.size()),
                   .file_bytes = bytes.size() + sizeof(uint64_t),
                   .geometry = scene.geometry,
                   .materials = scene.materials,
                   .normals = scene.normals,
                   .nodes = transfer.lattice->node_count,
                   .channels = static_cast<uint32_t>(transfer.channels.size()),
                   .has_emission = transfer.emission.empty() ? 0U : 1U};
  kPrtSignature.copy(header.signature.data(), header.signature.size());
  bytes.replace(0, sizeof header, bytes_of(&header));
  const uint64_t checksum = hash_with(0, bytes);
  return bytes.append(bytes_of(&checksum));
}

Transfer decode_prt(std::string_view bytes, const std::string& file, const Fingerprint& scene) {
  PrtDecoder decoder(bytes, file);
  const PrtHeader header = decoder.read_header();
  return decoder.read_body(header, scene);
}

}  // namespace durer
