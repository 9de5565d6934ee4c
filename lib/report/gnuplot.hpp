#pragma once

#include <filesystem>
#include <span>
#include <string>

namespace rotcert::core {

/// Throws InputError unless the file's ending names a format that can be drawn, and the file can be written.
void check_plot_file(const std::filesystem::path& file);

/// Runs a script, which sets neither terminal nor output, and writes the picture atomically.
void run_gnuplot(std::string_view script, const std::filesystem::path& file);

/// A string for the script of this file, which appears in the picture as it stands.
std::string gnuplot_text(std::string_view text, const std::filesystem::path& file);

/// The title, with any assumptions, and the axes' labels.
std::string gnuplot_frame(std::string_view name, std::span<const std::string> assumptions,
                          std::string_view x_label, std::string_view y_label,
                          const std::filesystem::path& file);

/// A formula with typographic signs.
std::string typeset(std::string_view formula);

}  // namespace rotcert::core
