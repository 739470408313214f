#include <algorithm>
#include <array>
#include <cstdio>
#include <cstdlib>

#include "exporters/markup.h"
#include "importers/load.h"
#include "importers/results/name_map.h"
#include "importers/results/read.h"
#include "importers/results/shard.h"
#include "importers/schema/check.h"
#include "model/expressions/printer.h"

// The libFuzzer targets; FUZZ_TARGET names the one to run. Any input may be refused, but only with a diagnostic.

namespace dpmn {
namespace {

void require(bool holds, const char* what) {
  if (holds) return;
  std::fprintf(stderr, "%s\n", what);
  std::abort();
}

template <class Work>
void orRefusal(Work work) {
  try {
    work();
  } catch (const ModelError&) {
  } catch (const SyntaxError&) {
  }
}

void loadWith(const InputFile& file, ImportOptions options) {
  options.defaults = true;
  options.limits.poolSize = 1000;
  Diagnostics diagnostics;
  orRefusal([&] { loadModel(file, options, diagnostics); });
}

/// A small model in which `text` is a label of every kind.
InputFile labelled(const std::string& text) {
  const std::string label = escapedMarkup(text);
  return {"labels.bpmn",
          R"(<definitions xmlns="http://www.omg.org/spec/BPMN/20100524/MODEL" xmlns:dpmn="urn:dpmnkit:dpmn:1">)"
          R"(<resource id="trucks" name="trucks" dpmn:members="t1, t2"/>)"
          R"(<process id="P" dpmn:variables="n = 0; stock = [1, 2]" dpmn:objects="ws1:Station{status = IDLE}">)"
          R"(<laneSet><lane id="L" name=")" +
              label +
              R"("><flowNodeRef>B</flowNodeRef></lane></laneSet>)"
              R"(<startEvent id="S" dpmn:attributes="ws = ws1; x = 1"/><task id="A" dpmn:resources=":Truck"/>)"
              R"(<task id="B" name=")" +
              label +
              R"("/><sequenceFlow id="f" sourceRef="S" targetRef="A"/>)"
              R"(<sequenceFlow id="g" sourceRef="A" targetRef="B" name=")" +
              label +
              R"("/>)"
              R"(<dataObjectReference id="D" name=")" +
              label +
              R"("/><association id="d" sourceRef="D" targetRef="B"/>)"
              R"(<textAnnotation id="N"><text>)" +
              label +
              R"(</text></textAnnotation>)"
              R"(<association id="n" sourceRef="N" targetRef="A"/></process></definitions>)"};
}

void fuzzExpressions(const std::string& text) {
  bool parses = false;
  orRefusal([&] {
    parseExpression(text);
    parses = true;
  });
  orRefusal([&] {
    parseStatements(text);
    parses = true;
  });
  orRefusal([&] { toString(parseDeclarations(text)); });
  orRefusal([&] { toString(parseObjects(text)); });
  if (!parses) return;
  ImportOptions options;
  options.settings = {{"A", "duration", text, {}}, {"A", "do", text, {}}, {"g", "condition", text, {}}};
  loadWith(labelled(""), options);
}

void fuzzDiagramText(const std::string& text) { loadWith(labelled(text), {}); }

void fuzzCalendars(const std::string& text) {
  if (const auto moment = parseDateTime(text)) toString(*moment);
  parseIsoDuration(text);
  std::optional<Calendar> calendar;
  orRefusal([&] { calendar = parseCalendar(text); });
  if (calendar) require(parseCalendar(toString(*calendar)) == *calendar, "a printed calendar reads back differently");
}

/// The parts of an input between its form feeds.
std::vector<InputFile> filesIn(const std::string& text) {
  std::vector<InputFile> files;
  for (std::size_t begin = 0; begin <= text.size();) {
    const std::size_t end = std::min(text.find('\f', begin), text.size());
    files.push_back({"file", text.substr(begin, end - begin)});
    begin = end + 1;
  }
  return files;
}

/// Each file is tried as a shard, as the results of a further run, and as a name map for the runs before it.
void fuzzResults(const std::string& text) {
  const ResultOptions options{"", TimeUnit::Minute, {}};
  std::vector<Measurements> runs;
  for (const InputFile& file : filesIn(text)) {
    orRefusal([&] { readShard(file); });
    orRefusal([&] {
      Measurements joined = joinRuns(runs, "folder");
      applyNameMap(file, joined);
    });
    orRefusal([&] {
      Diagnostics diagnostics;
      if (auto run = readResults(file, options, diagnostics)) runs.push_back(std::move(*run));
    });
  }
}

/// A model, and then its parameter files.
void fuzzImporters(const std::string& text) {
  const std::vector<InputFile> files = filesIn(text);
  ImportOptions options;
  options.parameterFiles.assign(files.begin() + 1, files.end());
  loadWith(files.front(), options);
  Diagnostics diagnostics;
  checkSchema("model", files.front().bytes, diagnostics);
}

/// With `value` for each `@`.
InputFile filledIn(std::string_view form, const std::string& value) {
  InputFile file{"form", ""};
  for (const char c : form) file.bytes += c == '@' ? value : std::string(1, c);
  return file;
}

/// Models and parameter files that hold Java, XPath, iCalendar, a timer, a performer, a Scylla condition or Python.
constexpr std::string_view anylogicForm = R"(<AnyLogicWorkspace><Model><ModelTimeUnit>Minute</ModelTimeUnit>
<ActiveObjectClasses><ActiveObjectClass><Id>1</Id><Name>Main</Name><Variables><Variable Class="PlainVariable">
<Name>x</Name><Properties><Type>int</Type></Properties></Variable></Variables><Functions><Function><Name>f</Name>
<ReturnType>double</ReturnType><Body>if (x > 0) return x; return 1;</Body></Function></Functions>
<Connectors><Connector>
<SourceEmbeddedObjectReference><ItemName>source</ItemName></SourceEmbeddedObjectReference>
<SourceConnectableItemReference><ItemName>out</ItemName></SourceConnectableItemReference>
<TargetEmbeddedObjectReference><ItemName>sink</ItemName></TargetEmbeddedObjectReference>
<TargetConnectableItemReference><ItemName>in</ItemName></TargetConnectableItemReference></Connector></Connectors>
<EmbeddedObjects><EmbeddedObject><Name>source</Name><ActiveObjectClass><ClassName>Source</ClassName>
<PackageName>com.anylogic.libraries.processmodeling</PackageName></ActiveObjectClass><Parameters>
<Parameter><Name>onAtExit</Name><Value><Code>@</Code></Value></Parameter></Parameters></EmbeddedObject>
<EmbeddedObject><Name>sink</Name><ActiveObjectClass><ClassName>Sink</ClassName>
<PackageName>com.anylogic.libraries.processmodeling</PackageName></ActiveObjectClass></EmbeddedObject>
</EmbeddedObjects></ActiveObjectClass></ActiveObjectClasses><Experiments><SimulationExperiment ActiveObjectClassId="1">
<ModelTimeProperties><StopOption>Never</StopOption><InitialDate>0</InitialDate><InitialTime>0</InitialTime>
</ModelTimeProperties></SimulationExperiment></Experiments></Model></AnyLogicWorkspace>)";

constexpr std::string_view bpmnForm = R"(<definitions xmlns="http://www.omg.org/spec/BPMN/20100524/MODEL">
<resource id="r"/><process id="P"><dataObject id="D" name="d"/>
<startEvent id="S"><timerEventDefinition><timeCycle>@</timeCycle></timerEventDefinition></startEvent>
<exclusiveGateway id="G"/><task id="A"/><task id="B"><performer><resourceAssignmentExpression>
<expression>@</expression></resourceAssignmentExpression></performer></task>
<sequenceFlow id="f" sourceRef="S" targetRef="G"/><sequenceFlow id="g" sourceRef="G" targetRef="A" name="@"/>
<sequenceFlow id="h" sourceRef="G" targetRef="B"/></process></definitions>)";

constexpr std::string_view bpsimForm = R"(<BPSimData><Scenario id="s"><ScenarioParameters>
<Duration><DurationParameter value="P40D"/></Duration></ScenarioParameters><ElementParameters elementRef="A">
<TimeParameters><ProcessingTime><ExpressionParameter value="@"/></ProcessingTime></TimeParameters>
<ResourceParameters><Selection><ExpressionParameter value="@"/></Selection></ResourceParameters></ElementParameters>
<ElementParameters elementRef="r"><ResourceParameters><Quantity><NumericParameter value="2" validFor="C"/></Quantity>
</ResourceParameters></ElementParameters><Calendar id="C">@</Calendar></Scenario></BPSimData>)";

constexpr std::string_view scyllaForm = R"(<definitions>
<simulationConfiguration processRef="P" startDateTime="2024-01-01T00:00:00Z"><dataObject id="D"><field name="n">
<poissonDistribution><mean>2</mean></poissonDistribution></field></dataObject></simulationConfiguration></definitions>)";

constexpr std::string_view prosimosForm = R"({"resource_profiles": [],
"event_attributes": [{"event_id": "A", "attributes": [{"name": "n", "type": "expression", "values": "@"}]}]})";

/// The small languages inside other tools' files, which changes to a whole file seldom get far into.
void fuzzLanguages(const std::string& text) {
  const std::string markup = escapedMarkup(text);
  loadWith(filledIn(anylogicForm, markup), {});
  ImportOptions options;
  options.parameterFiles = {filledIn(bpsimForm, markup)};
  loadWith(filledIn(bpmnForm, ""), options);
  options.parameterFiles = {filledIn(prosimosForm, text)};
  loadWith(filledIn(bpmnForm, ""), options);
  options.parameterFiles = {filledIn(scyllaForm, "")};
  loadWith(filledIn(bpmnForm, markup), options);
}

using Target = void (*)(const std::string&);

Target chosenTarget() {
  const std::array<std::pair<std::string_view, Target>, 6> targets = {{{"expressions", fuzzExpressions},
                                                                       {"diagram-text", fuzzDiagramText},
                                                                       {"calendars", fuzzCalendars},
                                                                       {"results", fuzzResults},
                                                                       {"importers", fuzzImporters},
                                                                       {"languages", fuzzLanguages}}};
  const char* name = std::getenv("FUZZ_TARGET");
  const auto* found =
      std::find_if(targets.begin(), targets.end(), [&](const auto& row) { return name && row.first == name; });
  require(found != targets.end(), "FUZZ_TARGET names no target");
  return found->second;
}

}  // namespace
}  // namespace dpmn

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  static const dpmn::Target target = dpmn::chosenTarget();
  target(std::string(data, size));
  return 0;
}
