#include "tools/dpmn/model_files.h"

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <map>
#include <optional>
#include <set>
#include <sstream>
#include <utility>

#include "engine/refusal.h"
#include "importers/encoding.h"
#include "model/text.h"
#include "tools/dpmn/input.h"

namespace dpmn::cli {
namespace {

namespace fs = std::filesystem;

/// Parameter files and much else end in `.xml` too.
bool declaresBpmn(const fs::path& path) {
  constexpr std::size_t opening = 8192;
  std::string text(opening, '\0');
  std::ifstream(path, std::ios::binary).read(text.data(), opening);
  std::erase(text, '\0');  // As UTF-16 has them.
  return text.find("definitions") != std::string::npos && text.find("BPMN/20100524/MODEL") != std::string::npos;
}

bool isModelFile(const fs::path& path) {
  const std::string extension = lowerCase(path.extension().string());
  if (extension == ".xml") return declaresBpmn(path);
  return extension == ".bpmn" || extension == ".bpmn2" || extension == ".dpmn" || extension == ".alp";
}

std::vector<fs::path> modelsIn(const fs::path& folder, const fs::path& outputFolder) {
  std::vector<fs::path> models;
  std::error_code ignored;
  try {
    for (fs::recursive_directory_iterator entry(folder), end; entry != end; ++entry) {
      const bool hidden = entry->path().filename().string().starts_with('.');
      if (entry->is_directory(ignored)) {
        if (hidden || fs::equivalent(entry->path(), outputFolder, ignored)) entry.disable_recursion_pending();
      } else if (!hidden && !entry->is_other(ignored) && isModelFile(entry->path())) {
        models.push_back(entry->path());
      }
    }
  } catch (const fs::filesystem_error& error) {
    refuseRequest("unreadable-file", folder.string(), "cannot search all of this folder: " + error.code().message());
  }
  std::sort(models.begin(), models.end());
  return models;
}

/// Absolute, with no `..` and no last slash.
fs::path fullPath(const fs::path& path) {
  const fs::path full = fs::absolute(path.empty() ? "." : path).lexically_normal();
  return full.has_filename() ? full : full.parent_path();
}

fs::path commonFolder(const fs::path& a, const fs::path& b) {
  fs::path common;
  const auto parting = std::mismatch(a.begin(), a.end(), b.begin(), b.end()).first;
  std::for_each(a.begin(), parting, [&](const fs::path& part) { common /= part; });
  return common;
}

/// Gives their extensions back to `a.bpmn` and `a.alp` in one folder. False if no stem had to change.
bool separateStems(std::vector<ModelFile>& files) {
  std::map<std::pair<std::string, std::string>, std::size_t> uses;
  for (const ModelFile& file : files) {
    ++uses[{file.folder, file.stem}];
    // The picture of `a.network.bpmn` would have the name of the network picture of `a.bpmn`.
    ++uses[{file.folder, file.stem + ".network"}];
  }
  bool hasChanged = false;
  for (ModelFile& file : files) {
    if (uses[{file.folder, file.stem}] == 1 || file.path == "-") continue;
    const std::string name = fs::path(file.path).filename().string();
    hasChanged |= std::exchange(file.stem, name) != name;
  }
  return hasChanged;
}

std::string stemOf(const std::string& path) {
  if (path == "-") return "stdin";
  const std::string stem = fs::path(path).stem().string();
  // An exporter may name a folder after the stem.
  return stem.find_first_not_of('.') == std::string::npos ? "model" : stem;
}

/// Such a list is exact, so spaces at the ends of a name belong to it. An editor may have added a last line end.
std::vector<std::string> namesBetweenNuls(const std::string& list) {
  std::vector<std::string> names;
  std::istringstream stream(list);
  for (std::string name; std::getline(stream, name, '\0');) {
    if (!trimmed(name).empty()) names.push_back(name);
  }
  return names;
}

}  // namespace

std::vector<ModelFile> findModelFiles(const std::vector<std::string>& paths, const std::string& outputFolder) {
  std::vector<ModelFile> files;
  std::set<fs::path> seen;
  std::optional<fs::path> root;
  for (const std::string& path : paths) {
    const bool folder = isFolder(path);
    for (const fs::path& model : folder ? modelsIn(path, outputFolder) : std::vector<fs::path>{path}) {
      if (seen.insert(fullPath(model)).second) files.push_back({model.string(), "", stemOf(model.string())});
    }
    if (path == "-") continue;
    const fs::path top = folder ? fullPath(path) : fullPath(path).parent_path();
    root = commonFolder(root.value_or(top), top);
  }
  for (ModelFile& file : files) {
    if (root && file.path != "-") file.folder = fullPath(file.path).lexically_relative(*root).parent_path().string();
  }
  // `a.bpmn` as a stem is also that of `a.bpmn.xml`, so one round may call for another.
  while (separateStems(files)) {
  }
  return files;
}

std::vector<std::string> readPathList(const std::string& path) {
  InputFile list = readInput(path);
  constexpr std::string_view utf8Mark = "\xEF\xBB\xBF";
  // Without a byte-order mark the bytes are the file system's own, whatever their encoding.
  if (list.bytes.starts_with(utf8Mark) || list.bytes.starts_with("\xFF\xFE") || list.bytes.starts_with("\xFE\xFF")) {
    Diagnostics ignored;
    list.bytes = toUtf8(list, ignored);
  }
  if (list.bytes.find('\0') != std::string::npos) return namesBetweenNuls(list.bytes);
  std::replace(list.bytes.begin(), list.bytes.end(), '\r', '\n');
  const auto paths = split(list.bytes, '\n');
  return {paths.begin(), paths.end()};
}

bool isFolder(const std::string& path) {
  std::error_code ignored;
  return path != "-" && fs::is_directory(path, ignored);
}

}  // namespace dpmn::cli
