#include "importers/scylla/activities.h"

#include <fmt/core.h>

#include <set>

#include "importers/dialect/value_text.h"
#include "importers/scylla/distribution.h"
#include "model/text.h"

namespace dpmn::scylla {
namespace {

void readRoles(const DataElement& resources, Node& activity, const Global& global, DataImport& importer) {
  std::vector<std::string> roles;
  std::set<double> priorities;
  for (const DataElement& resource : resources.children("resource")) {
    resource.expectOnly({"amount", "assignmentDefinition"}, importer);
    const std::string_view id = resource.required("id");
    if (!global.resources.contains(id)) {
      refuseData(resource.where(),
                 fmt::format("the resource '{}' is not defined; give the global configuration that has "
                             "it with a further `--params`",
                             id));
    }
    const std::uint64_t amount = readCount(resource.required("amount"), "amount", resource.where());
    if (amount > 0) roles.push_back(roleText({std::string(id)}, amount));
    const DataElement assignment = resource.child("assignmentDefinition");
    assignment.expectOnly({"priority"}, importer);
    if (assignment.child("priority")) priorities.insert(assignment.childNumber("priority"));
  }
  if (roles.empty()) return;
  const Location where = resources.where();
  importer.set(activity, Key::Resources, joined(roles, ", "), where);
  if (priorities.empty()) return;
  if (!global.ordersByPriority) {
    return importer.ignored("a priority that <resourceAssignmentOrder> does not ask for", where, activity.id);
  }
  if (priorities.size() > 1) {
    importer.approximated("a task has one priority, the highest of those that its resources give it", where,
                          activity.id);
  }
  // Scylla's default is -1, and ours 0.
  importer.set(activity, Key::Priority, formatNumber(*priorities.rbegin() + 1), where);
}

void readBoundaryEvent(const DataElement& entry, DataImport& importer) {
  entry.expectOnly({"eventProbability", "arrivalRate"}, importer);
  const Location where = entry.where();
  Node* event = importer.node(entry.required("id"), where);
  if (event == nullptr) return;
  if (!event->definitions.empty() && event->definitions.front().trigger == Trigger::Timer) {
    return importer.ignored("an entry for a boundary timer (the BPMN file gives its time)", where, event->id);
  }
  const double probability = entry.childNumber("eventProbability");
  importer.set(*event, Key::Probability, formatNumber(probability), where);
  importer.set(*event, Key::Condition, "", where);
  if (const DataElement delay = entry.child("arrivalRate"))
    importer.set(*event, Key::Duration, readTime(delay, importer), where);
  if (!event->interrupting && probability > 0) {
    importer.approximated(
        "a non-interrupting event occurs at most once per task, whatever the others do; Scylla picks one event at a "
        "time, and picks again after it",
        where, event->id);
  }
}

}  // namespace

void readActivity(const DataElement& entry, Node& activity, const Global& global, DataImport& importer) {
  const Location where = entry.where();
  bool configuresContent = false;
  for (const DataElement& inner : entry.children()) configuresContent = configuresContent || !inner["id"].empty();
  if (!configuresContent) entry.expectOnly({"duration", "setUpDuration", "resources", "boundaryEvents"}, importer);

  const DataElement duration = entry.child("duration");
  if (importer.hasContent(activity) && (configuresContent || !duration)) {
    importer.peerDiffers(
        "the content of a sub-process is run; Scylla as shipped skips it, so its numbers will differ. Set `asTask` to "
        "skip it too",
        where, activity.id);
  } else if (importer.hasContent(activity)) {
    importer.set(activity, Key::AsTask, "true", where);
  }
  if (duration && !configuresContent)
    importer.set(activity, Key::Duration, readTime(duration, importer), duration.where());
  if (duration && configuresContent)
    importer.ignored("a duration beside the content of a sub-process", where, activity.id);
  if (const DataElement setUp = entry.child("setUpDuration")) {
    importer.set(activity, Key::BatchSetup, readTime(setUp, importer), setUp.where());
  }
  readRoles(entry.child("resources"), activity, global, importer);
  for (const DataElement& event : entry.child("boundaryEvents").children("boundaryEvent")) {
    importer.attempt(event["id"], [&] { readBoundaryEvent(event, importer); });
  }
}

}  // namespace dpmn::scylla
