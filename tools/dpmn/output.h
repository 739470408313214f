#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace dpmn::cli {

/// Notes files that the command reads, so that no output replaces one. `readInput` does so itself.
void protectInputs(const std::vector<std::string>& paths);

/// Takes the numbers of the standard streams that are closed. A file that got one would get what is printed there.
void reserveClosedStreams();

/// A file that appears whole, on `commit`, or not at all. Missing folders are made. `-` is standard output; that, a
/// pipe or a device is written directly. All members throw `UsageError` if they fail, and so does naming an input or
/// the file of another output.
class AtomicFile {
 public:
  explicit AtomicFile(std::string path);
  AtomicFile(const AtomicFile&) = delete;
  AtomicFile& operator=(const AtomicFile&) = delete;
  ~AtomicFile();

  /// Unbuffered, so write large pieces.
  void write(std::string_view bytes);
  void commit();
  /// Before the first `write`: makes the file hold this until `commit`. Does nothing if it is written directly.
  void putPlaceholder(std::string_view bytes);

 private:
  [[noreturn]] void fail() const;
  void claimDestination() const;
  void openDraft();

  std::string path_;
  std::string destination_;  ///< `path_` with links followed. Empty if it is written directly.
  std::string draft_;        ///< The name that it has until `commit`. Empty while it has none.
  int descriptor_ = -1;
};

/// Writes a whole `AtomicFile`.
void writeOutput(const std::string& path, std::string_view bytes);

}  // namespace dpmn::cli
