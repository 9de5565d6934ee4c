#include "io/output_file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>

#include "rotcert/error.hpp"

namespace rotcert::core {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void cannot_write(const fs::path& file, const std::string& cause) {
  throw InputError(fmt::format("{}: cannot write the file: {}", file.string(), cause));
}

bool is_special(const fs::path& file) {
  std::error_code ignored;
  return fs::is_other(file, ignored);
}

}  // namespace

OutputFile::OutputFile(const fs::path& file, int flags)
    : name_(file.string()), descriptor_(open(file.c_str(), flags | O_CLOEXEC, 0666)) {
  if (descriptor_ < 0) fail();
}

OutputFile::~OutputFile() { close(descriptor_); }

void OutputFile::fail() const { cannot_write(name_, std::generic_category().message(errno)); }

void OutputFile::write(std::string_view content) const {
  while (!content.empty()) {
    const ssize_t written = ::write(descriptor_, content.data(), content.size());
    if (written < 0 && errno != EINTR) fail();
    if (written > 0) content.remove_prefix(static_cast<std::size_t>(written));
  }
}

void OutputFile::truncate(std::size_t size) const {
  if (ftruncate(descriptor_, static_cast<off_t>(size)) != 0) fail();
}

void OutputFile::sync() const {
  if (fsync(descriptor_) != 0 && errno != EINVAL) fail();
}

// Some cluster file systems have no locks at all, which is no reason to refuse.
bool OutputFile::try_lock() const { return flock(descriptor_, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK; }

void check_writable(const fs::path& file) {
  std::error_code ignored;
  if (file.empty()) throw InputError("the name of an output file is empty");
  if (fs::is_directory(file, ignored)) cannot_write(file, "it is a folder");
  if (is_special(file)) return;
  const fs::path folder = fs::absolute(file, ignored).parent_path();
  if (!fs::is_directory(folder, ignored)) cannot_write(file, "its folder does not exist");
  if (access(folder.c_str(), W_OK) != 0) cannot_write(file, std::generic_category().message(errno));
}

void write_atomically(const fs::path& file, std::string_view content) {
  check_writable(file);
  if (is_special(file)) return OutputFile(file, O_WRONLY).write(content);
  static std::atomic<unsigned> serial = 0;
  std::error_code error;
  const fs::path target = fs::is_symlink(file, error) ? fs::weakly_canonical(file, error) : file;
  const fs::path draft = fmt::format("{}.{}-{}.tmp", target.string(), getpid(), serial++);
  try {
    const OutputFile output(draft, O_WRONLY | O_CREAT | O_EXCL);
    output.write(content);
    output.sync();
    fs::rename(draft, target, error);
    if (error) cannot_write(file, error.message());
  } catch (const InputError&) {
    fs::remove(draft, error);
    throw;
  }
}

}  // namespace rotcert::core
