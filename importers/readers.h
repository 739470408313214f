#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>

#include "importers/import.h"
#include "importers/xml.h"

// What a format offers to `importModel`. The tables of readers are in `import.cpp`.

namespace dpmn {

/// Reads a whole model from a document that it knows by its root.
struct ModelReader {
  bool (*accepts)(const XmlDocument& document);
  Model (*read)(const XmlDocument& document, const ImportOptions& options, Diagnostics& diagnostics);
};

/// What the user has typed for the run, which will outrank any imported value.
struct TypedRun {
  std::optional<std::string> start;
  std::optional<std::string> runLength;
};

/// A model whose structure, plain BPMN properties and `dpmn:` attributes have been read, and to which simulation data
/// is now added at `Rank::Imported`. An activity whose `resources` are set so, even to nothing, gets no role from its
/// lane. A scenario added at that rank is applied if `options.scenario` names it.
struct ImportContext {
  const XmlDocument& document;  ///< The model's file.
  Model& model;
  const ImportOptions& options;
  const TypedRun& typedRun;  ///< Calendars depend on it.
  Diagnostics& diagnostics;
};

/// Reads the data that a simulator keeps inside a BPMN file; does nothing if there is none.
using EmbeddedReader = void (*)(const ImportContext& context);

/// A `--params` file.
struct ParameterFile {
  std::string name;
  std::string text;                        ///< As UTF-8.
  std::shared_ptr<const XmlDocument> xml;  ///< Null if it is not XML.
};

/// Reads the parameter files that it knows by content. It gets them all at once, in the order given.
struct ParameterReader {
  bool (*accepts)(const ParameterFile& file);
  void (*read)(std::span<const ParameterFile> files, const ImportContext& context);
};

}  // namespace dpmn
