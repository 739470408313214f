#include "tools/dpmn/output.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <filesystem>
#include <mutex>
#include <set>
#include <system_error>
#include <utility>

#include "engine/refusal.h"

namespace dpmn::cli {
namespace {

constexpr mode_t readableAndWritable = 0666;
constexpr mode_t permissionBits = 0777;

template <class Key>
class SharedSet {
 public:
  /// False if it was there already.
  bool insert(Key key) {
    const std::scoped_lock lock(mutex_);
    return keys_.insert(std::move(key)).second;
  }
  bool contains(const Key& key) {
    const std::scoped_lock lock(mutex_);
    return keys_.contains(key);
  }

 private:
  std::mutex mutex_;
  std::set<Key> keys_;
};

/// Inputs are known by device and inode, so that no other spelling or link gets past.
SharedSet<std::pair<dev_t, ino_t>>& inputFiles() {
  static SharedSet<std::pair<dev_t, ino_t>> files;
  return files;
}

std::filesystem::path folderOf(const std::string& path) {
  const std::filesystem::path folder = std::filesystem::path(path).parent_path();
  return folder.empty() ? "." : folder;
}

std::string draftNameBeside(const std::string& path) {
  static std::atomic<unsigned> serial = 0;
  return folderOf(path) / fmt::format(".dpmn-{}-{}.part", getpid(), serial++);
}

/// A file with no name leaves nothing behind even if the program is killed. Not every file system has them.
int openNameless([[maybe_unused]] const std::filesystem::path& folder) {
#ifdef O_TMPFILE
  static const bool canBeNamed = access("/proc/self/fd", X_OK) == 0;
  if (canBeNamed) return open(folder.c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, readableAndWritable);
#endif
  return -1;
}

bool giveName(int descriptor, const std::string& name) {
  const std::string handle = fmt::format("/proc/self/fd/{}", descriptor);
  return linkat(AT_FDCWD, handle.c_str(), AT_FDCWD, name.c_str(), AT_SYMLINK_FOLLOW) == 0;
}

}  // namespace

void protectInputs(const std::vector<std::string>& paths) {
  for (const std::string& path : paths) {
    struct stat file = {};
    if ((path == "-" ? fstat(STDIN_FILENO, &file) : stat(path.c_str(), &file)) == 0) {
      inputFiles().insert({file.st_dev, file.st_ino});
    }
  }
}

void reserveClosedStreams() {
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    // Opened the wrong way round, so that its use still fails.
    if (fcntl(stream, F_GETFD) < 0) open("/dev/null", stream == STDIN_FILENO ? O_WRONLY : O_RDONLY);
  }
}

AtomicFile::AtomicFile(std::string path) : path_(std::move(path)) {
  struct stat existing = {};
  const bool exists = path_ != "-" && stat(path_.c_str(), &existing) == 0;
  if (path_ == "-" || path_ == "/dev/stdout") {
    descriptor_ = dup(STDOUT_FILENO);
  } else if (path_ == "/dev/stderr") {
    descriptor_ = dup(STDERR_FILENO);
  } else if (!exists) {
    destination_ = path_;
    claimDestination();
    openDraft();
  } else if (!S_ISREG(existing.st_mode)) {
    descriptor_ = open(path_.c_str(), O_WRONLY | O_CLOEXEC);
  } else if (inputFiles().contains({existing.st_dev, existing.st_ino})) {
    refuseRequest("overwrites-input", path_,
                  "this file is an input and will not be replaced; choose another place for the output");
  } else if (access(path_.c_str(), W_OK) == 0) {
    destination_ = std::filesystem::is_symlink(path_) ? std::filesystem::canonical(path_).string() : path_;
    claimDestination();
    openDraft();
    fchmod(descriptor_, existing.st_mode & permissionBits);
  }
  if (descriptor_ < 0) fail();
}

AtomicFile::~AtomicFile() {
  if (descriptor_ >= 0) close(descriptor_);
  if (!draft_.empty()) unlink(draft_.c_str());
}

void AtomicFile::claimDestination() const {
  static SharedSet<std::string> destinations;
  std::error_code error;
  const std::filesystem::path full =
      std::filesystem::weakly_canonical(std::filesystem::absolute(destination_, error), error);
  if (!destinations.insert(error ? destination_ : full.string())) {
    refuseRequest("output-collision", path_, "two outputs would go to this file; each needs a file of its own");
  }
}

void AtomicFile::openDraft() {
  const std::filesystem::path folder = folderOf(destination_);
  descriptor_ = openNameless(folder);
  if (descriptor_ >= 0) return;

  std::error_code error;
  std::filesystem::create_directories(folder, error);
  if (error) {
    errno = error.value();
    fail();
  }
  descriptor_ = openNameless(folder);
  while (descriptor_ < 0) {
    draft_ = draftNameBeside(destination_);
    descriptor_ = open(draft_.c_str(), O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, readableAndWritable);
    if (descriptor_ < 0 && errno != EEXIST) fail();
  }
}

void AtomicFile::write(std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = ::write(descriptor_, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) fail();
    if (written > 0) bytes.remove_prefix(static_cast<std::size_t>(written));
  }
}

void AtomicFile::commit() {
  // A link cannot replace a file, but a renaming can.
  if (!destination_.empty() && draft_.empty() && !giveName(descriptor_, destination_)) {
    std::string name = draftNameBeside(destination_);
    if (!giveName(descriptor_, name)) fail();
    draft_ = std::move(name);
  }
  if (close(std::exchange(descriptor_, -1)) != 0) fail();
  if (!draft_.empty() && rename(draft_.c_str(), destination_.c_str()) != 0) fail();
  draft_.clear();
}

void AtomicFile::putPlaceholder(std::string_view bytes) {
  if (destination_.empty()) return;
  struct stat draft = {};
  if (fstat(descriptor_, &draft) != 0) fail();
  write(bytes);
  commit();
  openDraft();
  fchmod(descriptor_, draft.st_mode & permissionBits);
}

void AtomicFile::fail() const {
  const std::string reason = std::generic_category().message(errno);
  const std::string file = path_ == "-" ? "<stdout>" : path_;
  refuseRequest("unwritable-file", file, "cannot write this file: " + reason);
}

void writeOutput(const std::string& path, std::string_view bytes) {
  AtomicFile file(path);
  file.write(bytes);
  file.commit();
}

}  // namespace dpmn::cli
