#pragma once

#include <string>
#include <vector>

namespace durer::platform {

/// Makes standard output carry bytes unchanged, and returns the arguments after the program's name, in UTF-8.
std::vector<std::string> start_process(int argc, char** argv);

/// On standard error or, where a double click has left none, in a message box.
void show_fatal_error(const std::string& text);

/// The processors that this process may run on, which in a container can be fewer than the machine has.
int usable_processors();

/// False only in a web page that is not isolated.
bool has_threads();

/// Lets frames go before the calling thread, for the rest of its life.
void lower_thread_priority();

/// As one word of a command for the system's usual shell.
std::string quoted_for_shell(const std::string& argument);

}  // namespace durer::platform
