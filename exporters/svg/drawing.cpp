#include "exporters/svg/drawing.h"

#include <fmt/format.h>

#include <unordered_set>

#include "exporters/markup.h"
#include "exporters/svg/arrows.h"
#include "exporters/svg/labels.h"
#include "exporters/svg/routing.h"
#include "exporters/svg/symbols.h"
#include "model/roles.h"

namespace dpmn::svg {
namespace {

Bounds boxOf(const Element& element) { return element.bounds.value_or(Bounds{}); }

/// The ids of the lanes and pools that stand side by side, with their names on top.
std::unordered_set<std::string_view> uprightFrames(const Model& sheet) {
  std::unordered_map<std::string_view, const Lane*> firstLanes;
  std::unordered_map<std::string_view, bool> upright;
  for (const Lane& lane : sheet.lanes) {
    const Lane& first = *firstLanes.emplace(lane.process, &lane).first->second;
    if (&first == &lane || first.parentLane != lane.parentLane) continue;
    const Point step = {centre(boxOf(lane)).x - centre(boxOf(first)).x, centre(boxOf(lane)).y - centre(boxOf(first)).y};
    upright.emplace(lane.process, std::abs(step.x) > std::abs(step.y));
  }
  std::unordered_set<std::string_view> ids;
  const auto judge = [&](const auto& frame) {
    const auto known = upright.find(frame.process);
    if (known != upright.end() ? known->second : boxOf(frame).height > 1.5 * boxOf(frame).width) ids.insert(frame.id);
  };
  std::for_each(sheet.participants.begin(), sheet.participants.end(), judge);
  std::for_each(sheet.lanes.begin(), sheet.lanes.end(), judge);
  return ids;
}

class SheetPainter {
 public:
  SheetPainter(const Model& sheet, const RoleBoxes& roles, const DiagramOptions& options)
      : sheet_(sheet),
        roles_(roles),
        options_(options),
        open_(openSubProcesses(sheet)),
        upright_(uprightFrames(sheet)) {
    for (const Node& node : sheet.nodes) {
      nodes_.emplace(node.id, &node);
      populated_.insert(node.parent);
      if (node.properties.has(Key::WaitingTimeout))
        timingOut_.insert(node.attachedTo.empty() ? node.id : node.attachedTo);
      if (!node.attachedTo.empty()) boundaryBoxes_[node.attachedTo].push_back(boxOf(node));
    }
    for (const Artifact& artifact : sheet.artifacts) artifacts_.emplace(artifact.id, &artifact);
  }

  Drawing paint() {
    reserveShapes();
    for (const Participant& pool : sheet_.participants) drawFrame(pool, !populated_.contains(pool.process));
    for (const Lane& lane : sheet_.lanes) drawFrame(lane, false);
    for (const Flow& flow : sheet_.flows) {
      drawArrow(flow, "flow", styleOf(flow, node(flow.source), node(flow.target), timingOut_.contains(flow.target)));
    }
    for (const Flow& message : sheet_.messageFlows) drawArrow(message, "message", {Arrow::Message});
    for (const Flow& link : sheet_.associations) drawAssociation(link);
    for (const Node* shape : backToFront()) drawNode(*shape);
    for (const Artifact& artifact : sheet_.artifacts) drawArtifact(artifact);
    for (const Flow& flow : sheet_.flows) labelArrow(flow);
    for (const Flow& message : sheet_.messageFlows) labelArrow(message);

    for (const Node& shape : sheet_.nodes) {
      if (isActivity(shape.kind) && !open_.contains(shape.id)) drawTask(shape);
    }
    for (const Node& shape : sheet_.nodes) drawBadge(shape);
    return {frames_ + arrows_ + tasks_ + shapes_ + labels_, extent_.value_or(Bounds{})};
  }

 private:
  const Node* node(std::string_view id) const {
    const auto found = nodes_.find(id);
    return found == nodes_.end() ? nullptr : found->second;
  }

  std::string group(const Element& element, std::string_view kind, std::string_view content) const {
    const auto highlight = options_.highlights.find(element.id);
    const std::string extra = highlight == options_.highlights.end() ? "" : ' ' + highlight->second.classes;
    const std::string id =
        options_.anchorPrefix.empty() ? "" : fmt::format(R"( id="{}")", anchor(options_.anchorPrefix, element.id));
    return fmt::format("<g class=\"{}{}\"{} data-id=\"{}\"><title>{}</title>{}</g>\n", kind, extra, id,
                       escapedMarkup(element.id), escapedMarkup(tooltip(element)), content);
  }

  void reserveShapes() {
    for (const Node& shape : sheet_.nodes) {
      open_.contains(shape.id) ? taken_.addFrame(boxOf(shape)) : taken_.addSolid(boxOf(shape));
    }
    for (const Artifact& artifact : sheet_.artifacts) {
      artifact.kind == ArtifactKind::Group ? taken_.addFrame(boxOf(artifact)) : taken_.addSolid(boxOf(artifact));
    }
    forEachElement(sheet_, [&](const Element& element) {
      if (element.bounds) cover(extent_, *element.bounds);
      for (const Point& point : element.waypoints) cover(extent_, {point.x, point.y});
    });
  }

  /// Larger sub-processes lie behind smaller ones. Closed activities are drawn last, when their resource boxes are
  /// known.
  std::vector<const Node*> backToFront() const {
    std::vector<const Node*> order;
    for (const Node& shape : sheet_.nodes) {
      if (!isActivity(shape.kind) || open_.contains(shape.id)) order.push_back(&shape);
    }
    std::stable_sort(order.begin(), order.end(), [](auto* a, auto* b) { return boxOf(*a).width > boxOf(*b).width; });
    return order;
  }

  void drawFrame(const Element& frame, bool blackBox) {
    const Bounds box = boxOf(frame);
    const bool upright = upright_.contains(frame.id);
    Bounds strip = blackBox  ? box
                   : upright ? Bounds{box.x, box.y, box.width, std::min(headerWidth, box.height)}
                             : Bounds{box.x, box.y, std::min(headerWidth, box.width), box.height};
    // Some editors let a lane begin under the name of its pool.
    if (!blackBox && strips_.cost(grown(strip, -headerWidth / 3)) > 0) (upright ? strip.y : strip.x) += headerWidth;
    taken_.addFrame(box);
    std::string content;
    if (!frame.name.empty()) {
      const bool turned = strip.height > strip.width;
      const Size room = turned ? Size{strip.height, strip.width} : Size{strip.width, strip.height};
      const TextBlock text = fit({frame.name}, room.width - 2 * textPadding, room.height);
      content = fmt::format(R"svg({}<g transform="rotate({} {} {})">{}</g>)svg", printRectangle(strip, "header"),
                            turned ? -90 : 0, tenths(centre(strip).x), tenths(centre(strip).y), printText(text, strip));
      taken_.addSolid(strip);
      strips_.addSolid(strip);
    }
    frames_ += group(frame, "frame", content + printRectangle(box, "line thin body"));
  }

  void drawArrow(const Flow& flow, std::string_view kind, const ArrowStyle& style, bool backwards = false) {
    std::vector<Point> line = flow.waypoints;
    if (line.size() < 2) return;
    if (backwards) std::reverse(line.begin(), line.end());
    taken_.addLine(line);
    if (style.arrow != Arrow::Association) taken_.addSolid(headRoom(line, style));
    cover(extent_, headRoom(line, style));
    arrows_ += group(flow, kind, printArrow(line, style));
  }

  void drawAssociation(const Flow& link) {
    const bool fromArtifact = artifacts_.contains(link.source);
    const auto found = artifacts_.find(fromArtifact ? link.source : link.target);
    const Artifact* artifact = found == artifacts_.end() ? nullptr : found->second;
    const bool note = artifact && artifact->kind == ArtifactKind::Annotation;
    if (artifact && !note && objectRole(artifact->name)) {
      drawArrow(link, "association", {Arrow::Association, Tail::Role}, fromArtifact);
    } else {
      drawArrow(link, "association", {note ? Arrow::Association : Arrow::Data});
    }
  }

  void addLabel(const Label& label, std::string_view classes = "label", const std::string& ground = "") {
    cover(extent_, label.box);
    labels_ +=
        fmt::format("<g class=\"{}\">{}{}{}</g>\n", classes, label.clear ? "" : printRectangle(label.box, "backing"),
                    ground, printText(label.text, label.box));
  }

  void drawNode(const Node& shape) {
    const Bounds box = boxOf(shape);
    const bool open = open_.contains(shape.id);
    (open ? frames_ : shapes_) += group(shape, open ? "node open" : "node", printSymbol(shape, box, open));
    Caption caption = captionOf(shape);
    if (open) addRoles(shape, caption);
    if (caption.empty()) return;
    addLabel(open ? placer_.insideFrame(caption, box) : placer_.besideShape(caption, box, shape.labelBounds));
  }

  /// As a resource box, or else as details of the caption.
  void addRoles(const Node& activity, Caption& caption) {
    const auto roles = roles_.find(activity.id);
    if (roles == roles_.end()) return;
    const Bounds box = boxOf(activity);
    const std::optional<Label> label = placer_.onStem(roles->second, box);
    if (!label) {
      caption.details.insert(caption.details.end(), roles->second.details.begin(), roles->second.details.end());
      return;
    }
    const bool above = label->box.y < box.y;
    const double x = (std::max(box.x, label->box.x) + std::min(right(box), right(label->box))) / 2;
    const std::array<Point, 2> stem = {
        {{x, above ? box.y : bottom(box)}, {x, above ? bottom(label->box) : label->box.y}}};
    addLabel(*label, "role",
             printArrow(stem, {Arrow::Association, Tail::Role}) + printRectangle(label->box, "shape thin"));
  }

  void drawTask(const Node& task) {
    const Bounds box = boxOf(task);
    Caption caption = captionOf(task);
    addRoles(task, caption);
    Bounds area = textArea(task, box);
    for (const Bounds& event : boundaryBoxes_[task.id]) {
      if (overlap(area, event) == 0) continue;
      if (event.y > centre(box).y) area.height = event.y - area.y;
      if (bottom(event) < centre(box).y) area = spanning({area.x, bottom(event)}, {right(area), bottom(area)});
    }
    tasks_ += group(task, "node task",
                    printSymbol(task, box, false) + printText(fit(caption, area.width, area.height), area));
  }

  void drawArtifact(const Artifact& artifact) {
    const Bounds box = boxOf(artifact);
    std::string content = printSymbol(artifact, box);
    if (artifact.kind == ArtifactKind::Annotation) {
      const Bounds area = {box.x + textPadding, box.y, box.width - textPadding, box.height};
      content += printText(fit({artifact.name}, area.width, area.height), area, Align::Left);
    } else if (!artifact.name.empty()) {
      addLabel(artifact.kind == ArtifactKind::Group ? placer_.insideFrame({artifact.name}, box)
                                                    : placer_.besideShape({artifact.name}, box, artifact.labelBounds));
    }
    shapes_ += group(artifact, "artifact", content);
  }

  void labelArrow(const Flow& flow) {
    const Caption caption = captionOf(flow);
    if (!caption.empty() && flow.waypoints.size() > 1)
      addLabel(placer_.besideLine(caption, flow.waypoints, flow.labelBounds));
  }

  void drawBadge(const Node& shape) {
    const auto highlight = options_.highlights.find(shape.id);
    if (highlight == options_.highlights.end() || highlight->second.badge.empty()) return;
    addLabel(placer_.besideShape({highlight->second.badge}, boxOf(shape), {}),
             "label badge " + highlight->second.classes);
  }

  const Model& sheet_;
  const RoleBoxes& roles_;
  const DiagramOptions& options_;
  std::unordered_set<std::string_view> open_;
  std::unordered_set<std::string_view> upright_;
  std::unordered_set<std::string_view> populated_;
  std::unordered_set<std::string_view> timingOut_;
  std::unordered_map<std::string_view, const Node*> nodes_;
  std::unordered_map<std::string_view, const Artifact*> artifacts_;
  std::unordered_map<std::string_view, std::vector<Bounds>> boundaryBoxes_;
  Occupancy taken_;
  Occupancy strips_;
  LabelPlacer placer_{taken_};
  std::optional<Bounds> extent_;
  std::string frames_;
  std::string arrows_;
  std::string tasks_;
  std::string shapes_;
  std::string labels_;
};

}  // namespace

Drawing drawSheet(const Model& sheet, const RoleBoxes& roles, const DiagramOptions& options) {
  return SheetPainter(sheet, roles, options).paint();
}

}  // namespace dpmn::svg
