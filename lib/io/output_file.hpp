#pragma once

#include <filesystem>
#include <string_view>

namespace rotcert::core {

/// Throws InputError now if `write_atomically` is sure to fail later, so that no work is wasted.
void check_writable(const std::filesystem::path& file);

/// Afterwards the file holds all of `content`, or is as it was and InputError is thrown.
/// A device or a pipe is simply written to.
void write_atomically(const std::filesystem::path& file, std::string_view content);

/// An open file, closed with its owner. Each member throws InputError, which names the file, if it fails.
class OutputFile {
 public:
  /// `flags` are those of POSIX open.
  OutputFile(const std::filesystem::path& file, int flags);
  ~OutputFile();
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;

  void write(std::string_view content) const;
  void truncate(std::size_t size) const;
  /// Waits until what was written is on the disk.
  void sync() const;
  /// Returns false if another process has locked the file.
  [[nodiscard]] bool try_lock() const;

 private:
  [[noreturn]] void fail() const;

  std::string name_;
  int descriptor_;
};

}  // namespace rotcert::core
