# Writes OUTPUT, a C++ file in which durer::embedded::NAME() returns the bytes of INPUT.
#   cmake -DNAME=... -DINPUT=... -DOUTPUT=... -P Embed.cmake
file(READ ${INPUT} digits HEX)
string(REGEX REPLACE "(................................................................)" "\\1\n" digits "${digits}")
string(REGEX REPLACE "([0-9a-f][0-9a-f])" "0x\\1," bytes "${digits}")
file(WRITE ${OUTPUT} "#include \"assets/embedded.h\"
static const unsigned char kBytes[] = {\n${bytes}};
std::string_view durer::embedded::${NAME}() { return {reinterpret_cast<const char*>(kBytes), sizeof kBytes}; }
")
