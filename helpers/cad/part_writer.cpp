#include "helpers/cad/part_writer.h"

#include <BRepAdaptor_Curve.hxx>
#include <BRepAdaptor_Surface.hxx>
#include <BRepBndLib.hxx>
#include <BRepMesh_IncrementalMesh.hxx>
#include <BRep_Tool.hxx>
#include <Bnd_Box.hxx>
#include <GCPnts_TangentialDeflection.hxx>
#include <Poly_Triangulation.hxx>
#include <Quantity_ColorRGBA.hxx>
#include <TDF_LabelSequence.hxx>
#include <TDF_Tool.hxx>
#include <TDataStd_Name.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Edge.hxx>
#include <TopoDS_Face.hxx>
#include <XCAFDoc_ColorTool.hxx>
#include <XCAFDoc_DocumentTool.hxx>
#include <XCAFDoc_ShapeTool.hxx>
#include <map>

#include "helpers/channel.h"

namespace durer::helper {
namespace {

/// Triangles lie within this fraction of their part's diagonal, which is about a pixel when it fills the screen.
constexpr double kDeflection = 5e-4;
/// Adjacent triangles differ by at most this many radians, so that small holes stay round.
constexpr double kLargestTurn = 0.35;

/// A linear colour with alpha.
using Colour = std::array<float, 4>;
constexpr Colour kUnpainted{0.55F, 0.57F, 0.6F, 1};

struct Triangles {
  std::vector<float> positions;
  std::vector<float> normals;
  std::vector<uint32_t> indices;

  /// Positions are from `origin`, so that a part far from its own keeps its precision as floats.
  void add(const TopoDS_Face& face, const Poly_Triangulation& mesh, const gp_Trsf& place, const gp_XYZ& origin) {
    const auto first = static_cast<uint32_t>(positions.size() / 3);
    const bool is_reversed = face.Orientation() == TopAbs_REVERSED;
    std::vector<gp_XYZ> sums(static_cast<size_t>(mesh.NbNodes()));
    const auto point = [&](int node) { return mesh.Node(node).Transformed(place).XYZ(); };
    for (int i = 1; i <= mesh.NbTriangles(); ++i) {
      std::array<int, 3> nodes{};
      mesh.Triangle(i).Get(nodes[0], nodes[is_reversed ? 2 : 1], nodes[is_reversed ? 1 : 2]);
      for (const int node : nodes) {
        sums[static_cast<size_t>(node - 1)] +=
            (point(nodes[1]) - point(nodes[0])) ^ (point(nodes[2]) - point(nodes[0]));
        indices.push_back(first + static_cast<uint32_t>(node - 1));
      }
    }
    const BRepAdaptor_Surface surface(face, false);
    for (int node = 1; node <= mesh.NbNodes(); ++node) {
      // The surface's analytic normal is used, except at a pole or an apex, where the triangles' normal is used.
      gp_XYZ normal = sums[static_cast<size_t>(node - 1)];
      gp_Pnt ignored;
      std::array<gp_Vec, 2> slopes;
      if (mesh.HasUVNodes() && !BRep_Tool::Surface(face).IsNull())
        surface.D1(mesh.UVNode(node).X(), mesh.UVNode(node).Y(), ignored, slopes[0], slopes[1]);
      if (const gp_XYZ exact = (slopes[0] ^ slopes[1]).XYZ(); exact.Modulus() > 1e-9)
        normal = exact * (exact.Dot(normal) < 0 ? -1 : 1);
      for (int axis = 1; axis <= 3; ++axis) {
        positions.push_back(static_cast<float>((point(node) - origin).Coord(axis)));
        normals.push_back(static_cast<float>(normal.Coord(axis) / (normal.Modulus() + 1e-300)));
      }
    }
  }
};

/// Appends an edge as pairs of positions from `origin`.
void add_segments(const TopoDS_Edge& edge, double deflection, const gp_XYZ& origin, std::vector<float>& positions) {
  if (BRep_Tool::Degenerated(edge) || !BRep_Tool::IsGeometric(edge)) return;
  const BRepAdaptor_Curve curve(edge);
  if (Precision::IsInfinite(curve.FirstParameter()) || Precision::IsInfinite(curve.LastParameter())) return;
  const GCPnts_TangentialDeflection points(curve, kLargestTurn, deflection);
  for (int i = 1; i < points.NbPoints(); ++i) {
    for (int k = 0; k < 6; ++k)
      positions.push_back(static_cast<float>((points.Value(i + k / 3).XYZ() - origin).Coord(k % 3 + 1)));
  }
}

std::string name_of(const TDF_Label& label) {
  Handle(TDataStd_Name) name;
  const std::string text =
      label.FindAttribute(TDataStd_Name::GetID(), name) ? TCollection_AsciiString(name->Get()).ToCString() : "";
  return text.starts_with("=>") ? "" : text;  // This marks a reference that has no name of its own.
}

json matrix_of(const gp_Trsf& place) {
  json numbers;
  for (int i = 0; i < 16; ++i) numbers.push_back(i % 4 < 3 ? place.Value(i % 4 + 1, i / 4 + 1) : i == 15 ? 1 : 0);
  return numbers;
}

class PartWriter {
 public:
  PartWriter(const Handle(TDocStd_Document) & document, GlbWriter& glb)
      : colours_(XCAFDoc_DocumentTool::ColorTool(document->Main())), glb_(glb) {}

  size_t add_node(const TDF_Label& label, Colour colour) {
    TDF_Label part = label;
    XCAFDoc_ShapeTool::GetReferredShape(label, part);
    colour = colour_of(label, colour_of(part, colour));
    json node{{"name", name_of(part).empty() ? name_of(label) : name_of(part)}};
    gp_Trsf place = part == label ? gp_Trsf() : XCAFDoc_ShapeTool::GetLocation(label).Transformation();
    if (TDF_LabelSequence components; XCAFDoc_ShapeTool::GetComponents(part, components)) {
      for (const TDF_Label& component : components) node["children"].push_back(add_node(component, colour));
    } else if (const std::optional<Mesh>& mesh = mesh_of(part, colour)) {
      gp_Trsf from_origin;
      from_origin.SetTranslation(gp_Vec(mesh->origin));
      place *= from_origin;
      node["mesh"] = mesh->index;
    }
    node["matrix"] = matrix_of(place);
    return glb_.add("nodes", node);
  }

  size_t faces_lost = 0;

 private:
  struct Mesh {
    size_t index;
    gp_XYZ origin;
  };

  [[nodiscard]] Colour colour_of(const TDF_Label& label, const Colour& fallback,
                                 XCAFDoc_ColorType type = XCAFDoc_ColorSurf) const {
    Quantity_ColorRGBA own;
    if (!colours_->GetColor(label, type, own) && !colours_->GetColor(label, XCAFDoc_ColorGen, own)) return fallback;
    const NCollection_Vec4<float>& value = own;
    return {value.r(), value.g(), value.b(), value.a()};
  }

  /// A face's own colour comes before its shell's, and that before its solid's. The same holds for edges.
  [[nodiscard]] std::map<const TopoDS_TShape*, Colour> own_colours(const TDF_Label& part, TopAbs_ShapeEnum kind) const {
    TDF_LabelSequence labels;
    XCAFDoc_ShapeTool::GetSubShapes(part, labels);
    std::multimap<TopAbs_ShapeEnum, TDF_Label> largest_first;
    for (const TDF_Label& label : labels) {
      if (const TopoDS_Shape shape = XCAFDoc_ShapeTool::GetShape(label); !shape.IsNull())
        largest_first.emplace(shape.ShapeType(), label);
    }
    std::map<const TopoDS_TShape*, Colour> colours;
    for (const auto& [type, label] : largest_first) {
      const Colour colour = colour_of(label, {-1}, kind == TopAbs_EDGE ? XCAFDoc_ColorCurv : XCAFDoc_ColorSurf);
      for (TopExp_Explorer piece(XCAFDoc_ShapeTool::GetShape(label), kind); colour[0] >= 0 && piece.More();
           piece.Next())
        colours[piece.Current().TShape().get()] = colour;
    }
    return colours;
  }

  size_t material_of(const Colour& colour) {
    const auto [known, is_new] = materials_.try_emplace(colour);
    if (!is_new) return known->second;
    return known->second = glb_.add(
               "materials", {{"doubleSided", true},
                             {"alphaMode", colour[3] < 1 ? "BLEND" : "OPAQUE"},
                             {"pbrMetallicRoughness",
                              {{"baseColorFactor", colour}, {"metallicFactor", 0}, {"roughnessFactor", 0.45}}}});
  }

  /// Adds the edges that belong to no face, as lines.
  void add_free_curves(const TDF_Label& part, const Colour& inherited, double deflection, const gp_XYZ& origin,
                       json& primitives) {
    constexpr int kLines = 1;
    TopExp_Explorer edges(XCAFDoc_ShapeTool::GetShape(part), TopAbs_EDGE, TopAbs_FACE);
    if (!edges.More()) return;
    const std::map<const TopoDS_TShape*, Colour> own = own_colours(part, TopAbs_EDGE);
    const Colour colour = colour_of(part, inherited, XCAFDoc_ColorCurv);
    std::map<Colour, std::vector<float>> by_colour;
    for (; edges.More(); edges.Next()) {
      const auto found = own.find(edges.Current().TShape().get());
      add_segments(TopoDS::Edge(edges.Current()), deflection, origin,
                   by_colour[found != own.end() ? found->second : colour]);
    }
    for (const auto& [paint, positions] : by_colour) {
      if (positions.empty()) continue;
      primitives.push_back({{"attributes", {{"POSITION", glb_.add_floats(positions, "VEC3", 3)}}},
                            {"mode", kLines},
                            {"material", material_of(paint)}});
    }
  }

  const std::optional<Mesh>& mesh_of(const TDF_Label& part, const Colour& colour) {
    TCollection_AsciiString entry;
    TDF_Tool::Entry(part, entry);
    const auto [known, is_new] = meshes_.try_emplace({entry.ToCString(), colour});
    if (!is_new) return known->second;
    const TopoDS_Shape shape = XCAFDoc_ShapeTool::GetShape(part);
    Bnd_Box box;
    if (!shape.IsNull()) BRepBndLib::Add(shape, box);
    if (box.IsOpen()) box = box.FinitePart();
    if (box.IsVoid()) return known->second;
    const gp_XYZ origin = (box.CornerMin().XYZ() + box.CornerMax().XYZ()) / 2;
    const double deflection = std::max(kDeflection * std::sqrt(box.SquareExtent()), 1e-6);
    const BRepMesh_IncrementalMesh tessellation(shape, deflection, false, kLargestTurn, true);
    const std::map<const TopoDS_TShape*, Colour> own = own_colours(part, TopAbs_FACE);
    std::map<Colour, Triangles> by_colour;
    for (TopExp_Explorer faces(shape, TopAbs_FACE); faces.More(); faces.Next()) {
      const TopoDS_Face& face = TopoDS::Face(faces.Current());
      TopLoc_Location place;
      const Handle(Poly_Triangulation) triangles = BRep_Tool::Triangulation(face, place);
      faces_lost += triangles.IsNull() ? 1 : 0;
      const auto found = own.find(face.TShape().get());
      if (!triangles.IsNull())
        by_colour[found != own.end() ? found->second : colour].add(face, *triangles, place.Transformation(), origin);
    }
    json primitives;
    for (const auto& [paint, triangles] : by_colour) {
      const json attributes{{"POSITION", glb_.add_floats(triangles.positions, "VEC3", 3)},
                            {"NORMAL", glb_.add_floats(triangles.normals, "VEC3", 3)}};
      primitives.push_back({{"attributes", attributes},
                            {"indices", glb_.add_indices(triangles.indices)},
                            {"extras", {{"separate_faces", true}}},
                            {"material", material_of(paint)}});
    }
    add_free_curves(part, colour, deflection, origin, primitives);
    if (!primitives.empty()) known->second = {glb_.add("meshes", {{"primitives", primitives}}), origin};
    return known->second;
  }

  Handle(XCAFDoc_ColorTool) colours_;
  GlbWriter& glb_;
  std::map<Colour, size_t> materials_;
  std::map<std::pair<std::string, Colour>, std::optional<Mesh>> meshes_;
};

}  // namespace

void write_parts(const Handle(TDocStd_Document) & document, GlbWriter& glb) {
  TDF_LabelSequence roots;
  XCAFDoc_DocumentTool::ShapeTool(document->Main())->GetFreeShapes(roots);
  PartWriter writer(document, glb);
  json nodes = json::array();
  for (const TDF_Label& root : roots) nodes.push_back(writer.add_node(root, kUnpainted));
  glb.add("scenes", {{"nodes", nodes}});
  if (writer.faces_lost > 0)
    warn(std::to_string(writer.faces_lost) + " of its faces could not be made into triangles, and are missing");
}

}  // namespace durer::helper
