#include "importers/pipeline.h"

#include <fmt/core.h>

#include <algorithm>

#include "importers/bpmn/reader.h"
#include "importers/encoding.h"
#include "importers/parameters.h"
#include "importers/toml/reader.h"
#include "model/defaults.h"
#include "model/diagram/text_settings.h"
#include "model/text.h"

namespace dpmn {
namespace {

[[noreturn]] void refuseFormat(const std::string& file, std::string message) {
  throw ModelError({Severity::Error, "unknown-format", "", {file, 1, 1}, std::move(message)});
}

std::string decoded(const InputFile& file, const Limits& limits, Diagnostics& diagnostics) {
  if (file.bytes.size() > limits.fileSize) throw tooLarge(file.name, limits);
  if (file.bytes.starts_with("PK\3\4") || file.bytes.starts_with("\x1F\x8B")) {
    refuseFormat(file.name, "this is a compressed archive; unpack it, or export the diagram as BPMN 2.0 XML");
  }
  return toUtf8(file, diagnostics);
}

XmlDocument parseModelFile(const InputFile& file, const Limits& limits, Diagnostics& diagnostics) {
  Diagnostics ofEncoding;
  std::string text = decoded(file, limits, ofEncoding);
  if (trimmed(text).empty()) refuseFormat(file.name, "the file is empty; save the diagram again as BPMN 2.0 XML");
  if (!looksLikeXml(text)) {
    refuseFormat(file.name, "this is not XML, so it is no BPMN model; a file of parameters goes after --params");
  }
  diagnostics.add(ofEncoding);
  return {file.name, std::move(text), limits, diagnostics};
}

/// For each of `Readers::parameters`, the files that it knows.
using FilesByReader = std::vector<std::vector<ParameterFile>>;

/// Reads the TOML files into `typed`, and finds the reader of each other file.
FilesByReader sortParameterFiles(const Readers& readers, const ImportOptions& options, TypedSettings& typed,
                                 Diagnostics& diagnostics) {
  FilesByReader files(readers.parameters.size());
  for (const InputFile& input : options.parameterFiles) {
    ParameterFile file{input.name, decoded(input, options.limits, diagnostics), nullptr};
    if (looksLikeXml(file.text))
      file.xml = std::make_shared<XmlDocument>(file.name, file.text, options.limits, diagnostics);
    const auto reader = std::find_if(readers.parameters.begin(), readers.parameters.end(),
                                     [&](const ParameterReader& each) { return each.accepts(file); });
    if (reader != readers.parameters.end()) {
      files[static_cast<std::size_t>(reader - readers.parameters.begin())].push_back(std::move(file));
    } else if (file.xml || trimmed(file.text).starts_with('{')) {
      refuseFormat(
          file.name,
          fmt::format("this {} holds no parameters in a known format; give TOML, Prosimos JSON, BPSim or Scylla XML",
                      file.xml ? "XML" : "JSON"));
    } else {
      TomlParameters toml = readToml(file.name, file.text, options.limits, diagnostics);
      std::move(toml.settings.begin(), toml.settings.end(), std::back_inserter(typed.parameterFiles));
      std::move(toml.scenarios.begin(), toml.scenarios.end(), std::back_inserter(typed.scenarios));
    }
  }
  return files;
}

/// Another simulator's file replaces the data embedded in the model, which that simulator would not read either.
void readSimulationData(const Readers& readers, const FilesByReader& files, const ImportContext& context) {
  const auto isEmpty = [](const std::vector<ParameterFile>& ofReader) { return ofReader.empty(); };
  if (context.model.source && std::all_of(files.begin(), files.end(), isEmpty)) {
    for (const EmbeddedReader read : readers.embedded) read(context);
  }
  for (std::size_t i = 0; i < files.size(); ++i) {
    if (!files[i].empty()) readers.parameters[i].read(files[i], context);
  }
}

}  // namespace

Model importWith(const Readers& readers, const InputFile& file, const ImportOptions& options,
                 Diagnostics& diagnostics) {
  const XmlDocument document = parseModelFile(file, options.limits, diagnostics);
  const auto foreign = std::find_if(readers.models.begin(), readers.models.end(),
                                    [&](const ModelReader& reader) { return reader.accepts(document); });
  const bool isBpmn = foreign == readers.models.end();
  Model model = isBpmn ? readBpmn(document, diagnostics) : foreign->read(document, options, diagnostics);
  TypedSettings typed;
  if (isBpmn) {
    for (TextSetting& found : takeTextSettings(model, diagnostics))
      typed.diagramText.push_back(std::move(found.setting));
  }
  const FilesByReader files = sortParameterFiles(readers, options, typed, diagnostics);
  const auto typedFor = [&](Key key, const std::string& option) {
    return option.empty() ? typedOnProcess(key, model, typed, options) : option;
  };
  const TypedRun run{typedFor(Key::Start, options.start), typedFor(Key::RunLength, options.runLength)};
  readSimulationData(readers, files, {document, model, options, run, diagnostics});
  applyParameters(model, typed, options, diagnostics);
  if (options.defaults) applyDefaults(model, diagnostics, options.limits, options.cases);
  return model;
}

}  // namespace dpmn
