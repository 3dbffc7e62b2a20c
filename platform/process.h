#pragma once

#include <string>
#include <vector>

namespace durer::platform {

/// Makes standard output carry bytes unchanged, and returns the arguments after the program's name, in UTF-8.
std::vector<std::string> start_process(int argc, char** argv);

/// Shows an error on standard error or, if a double click has left none, in a message box.
void show_fatal_error(const std::string& text);

/// Counts the processors that this process may run on. In a container that can be fewer than the machine has.
int usable_processors();

/// Returns false only in a web page that is not cross-origin isolated.
bool has_threads();

/// Lowers the calling thread's priority for the rest of its life, so that frames take precedence.
void lower_thread_priority();

/// Quotes an argument for the system's usual shell.
std::string quoted_for_shell(const std::string& argument);

}  // namespace durer::platform
