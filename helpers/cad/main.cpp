// durer-cad: STEP and IGES.
#include <sys/mman.h>
#include <unistd.h>

#include <IGESCAFControl_Reader.hxx>
#include <STEPCAFControl_Reader.hxx>
#include <Standard_Version.hxx>
#include <sstream>

#include "helpers/cad/comments.h"
#include "helpers/cad/part_writer.h"
#include "helpers/channel.h"
#include "helpers/confinement.h"

namespace durer::helper {
namespace {

bool read_step(const std::string& bytes, Handle(TDocStd_Document) & document) {
  STEPCAFControl_Reader reader;
  std::istringstream stream(without_step_comments(bytes));
  forbid_opening();
  if (reader.ChangeReader().ReadStream("model.step", stream) != IFSelect_RetDone || !reader.Transfer(document))
    return false;
  if (!reader.ExternFiles().IsEmpty()) warn("the parts that it keeps in other files are not read");
  return true;
}

/// The IGES reader accepts only a file name, so the bytes go into an in-memory file if the system has those.
bool read_iges(const std::string& bytes, Handle(TDocStd_Document) & document) {
#ifdef __linux__
  const int file = memfd_create("model", 0);
#else
  const int file = fileno(std::tmpfile());
#endif
  if (write(file, bytes.data(), bytes.size()) != std::ssize(bytes) || lseek(file, 0, SEEK_SET) != 0)
    throw std::bad_alloc();
  IGESCAFControl_Reader reader;
  reader.SetReadVisible(true);
  if (reader.ReadFile(("/dev/fd/" + std::to_string(file)).c_str()) != IFSelect_RetDone) return false;
  forbid_opening();
  return reader.Transfer(document);
}

std::string convert(const std::string& extension) try {
  Handle(TDocStd_Document) document = new TDocStd_Document("MDTV-XCAF");
  const std::string bytes = request_file("").value_or("");
  const bool is_step = extension == "step";
  const bool is_read = is_step ? read_step(bytes, document) : read_iges(without_iges_comments(bytes), document);
  GlbWriter glb;
  if (is_read) write_parts(document, glb);
  if (OCC_VERSION_HEX < 0x070700 && is_step && bytes.find("TESSELLATED_") != std::string::npos) {
    const std::string cause =
        "its tessellated shapes (STEP AP242) need Open CASCADE 7.7, and this is " OCC_VERSION_STRING;
    if (!glb.root.contains("meshes"))
      throw std::runtime_error(cause + "; export it with exact surfaces, or as STL or glTF");
    warn(cause + ", so only its exact shapes are drawn");
  }
  if (!is_read) throw std::runtime_error("it is damaged, cut short, or holds no shapes");
  return glb.finish({0, 0, 1}, "mm");
} catch (const Standard_Failure& failure) {
  throw std::runtime_error(failure.GetMessageString());
}

}  // namespace
}  // namespace durer::helper

int main(int argc, char** argv) { return durer::helper::run(argc, argv, durer::helper::convert); }
