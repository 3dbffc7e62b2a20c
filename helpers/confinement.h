// What a helper asks of the system.
#pragma once

#include <cstdio>

namespace durer::helper {

/// Libraries print to standard output, so Durer is answered on this copy of it, and the rest goes to standard error.
/// Null if a person has started the program at a terminal.
std::FILE* take_standard_output();

/// To half of the machine's memory, and to ending quietly if it crashes.
void limit_own_process();

/// From here on, no library can open a file or a socket of its own accord. Windows has no such limit; there, assimp
/// keeps to the files that it is handed because all its readers go through one interface.
void forbid_opening();

}  // namespace durer::helper
