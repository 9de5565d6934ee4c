#pragma once

#include <filesystem>
#include <string>

namespace rotcert::core {

/// Throws InputError unless the file's ending names a format that can be drawn, and the file can be written.
void check_plot_file(const std::filesystem::path& file);

/// Runs a script, which sets neither terminal nor output, and writes the picture atomically.
void run_gnuplot(std::string_view script, const std::filesystem::path& file);

/// A string in which gnuplot expands nothing.
std::string gnuplot_text(std::string_view text);

}  // namespace rotcert::core
