#include <fmt/core.h>

#include <algorithm>

#include "importers/anylogic/interpreter.h"
#include "importers/anylogic/words.h"
#include "model/network/algebra.h"

namespace dpmn::alp {
namespace {

/// Methods of AnyLogic and Java that only give a value.
bool onlyAsks(std::string_view method) {
  return method.starts_with("get") || method.starts_with("is") || method.starts_with("contains") ||
         isOneOf(method,
                 "time date size count countArrivals queueSize delaySize idle busy utilization mean min max abs round "
                 "floor ceil sqrt pow ulp format toString equals millisecond second minute hour day week randomColor");
}

/// The name with which `a.b.c` begins, and the one after it.
std::pair<std::string_view, std::string_view> leadingNames(const Java& code) {
  if (code.kind == Java::Kind::Name) return {code.text, {}};
  if (code.kind == Java::Kind::Cast) return leadingNames(code.parts[0]);
  if (code.kind != Java::Kind::Member) return {};
  const auto names = leadingNames(code.parts[0]);
  return {names.first, names.second.empty() ? std::string_view(code.text) : names.second};
}

bool returns(const Java& code) { return code.kind == Java::Kind::Return || std::ranges::any_of(code.parts, returns); }

}  // namespace

bool Interpreter::changesNothing(const Java& code) const {
  if (code.kind == Java::Kind::Assign || code.kind == Java::Kind::Increment || code.kind == Java::Kind::New)
    return false;
  if (code.kind == Java::Kind::Call && (!onlyAsks(code.text) || project_.main->functions.contains(code.text)))
    return false;
  return std::ranges::all_of(code.parts, [this](const Java& part) { return changesNothing(part); });
}

bool Interpreter::onlyWatches(const Java& code) const {
  const auto watches = [this](const Java& part) { return onlyWatches(part); };
  switch (code.kind) {
    case Java::Kind::Nothing: return true;
    case Java::Kind::Declare: return changesNothing(code);
    case Java::Kind::Block: return std::ranges::all_of(code.parts, watches);
    case Java::Kind::If: return changesNothing(code.parts[0]) && watches(code.parts[1]) && watches(code.parts[2]);
    case Java::Kind::Call: break;
    default: return false;
  }
  const Java& receiver = code.parts[0];
  if (!std::ranges::all_of(code.parts, [this](const Java& part) { return changesNothing(part); })) return false;
  const auto [owner, part] = leadingNames(receiver);
  const auto shows = [name = part](const auto& type) { return type.second.displays.contains(name); };
  return isOneOf(code.text, "trace traceln setColor") || sketch(receiver) == "System.out" ||
         project_.main->displays.contains(owner) || isSupport(receiver, "Figures") ||
         (isOneOf(owner, "agent unit") && !part.empty() && std::ranges::any_of(project_.agentTypes, shows)) ||
         (isSupport(receiver, "Gates") && code.text != "hold") ||
         (stopEvents.contains(owner) && code.text == "restart");
}

void Interpreter::assign(const Java& target, Value value, Statements& into) {
  const auto local = locals_.find(target.text);
  const bool isFixed = target.kind == Java::Kind::Name && local != locals_.end() && !local->second.canChange;
  Value place = evaluate(target);
  if (isFixed || (place.expression.op != Op::Variable && place.expression.op != Op::Attribute)) {
    throw Unreadable(fmt::format("an assignment to `{}`", sketch(target)));
  }
  into.push_back(pn::assignment(std::move(place.expression), converted(std::move(value), place.type).expression));
}

void Interpreter::assignment(const Java& code, Statements& into) {
  const Java& target = code.parts[0];
  // Each case begins with shared attributes of its own.
  const bool isNewCase = code.parts[1].kind == Java::Kind::New && code.parts[1].text == "CaseData";
  if (isNewCase && place_.self != nullptr && place_.self->is("Source")) return;
  Value value;
  try {
    value = evaluate(code.parts[1]);
  } catch (const Unreadable& problem) {
    const auto variable = project_.main->variables.find(target.text);
    const bool isPlainVariable = target.kind == Java::Kind::Name && !locals_.contains(target.text) &&
                                 variable != project_.main->variables.end() &&
                                 dpmn::attribute(variable->second, "Class") == "PlainVariable" &&
                                 javaType(declaredType(variable->second));
    if (!isPlainVariable || place_.self == nullptr || !changesNothing(code.parts[1])) throw;
    unknownVariables.try_emplace(target.text,
                                 fmt::format("{} in {} '{}'", problem.what(), place_.self->type, place_.self->name));
    return;
  }
  if (code.text != "=") value = arithmetic(code.text[0], evaluate(target), value);
  assign(target, std::move(value), into);
}

void Interpreter::declare(const Java& code, Statements& into) {
  const Java& variable = code.parts[0];
  if (code.parts.size() == 2 && isAgent(code.parts[1])) {
    locals_[variable.text] = {};
    return;
  }
  const auto type = javaType(code.text);
  if (!type || !place_.hasAgent) throw Unreadable(fmt::format("the local variable `{} {}`", code.text, variable.text));
  // It becomes an attribute that stands for no field.
  locals_[variable.text] = {attribute(fmt::format("{}_{}", variable.text, attributes_.size()), *type, false), true};
  network_.attributes.back().element.clear();
  if (code.parts.size() == 2) assign(variable, evaluate(code.parts[1]), into);
}

void Interpreter::execute(const Java& code, Statements& into) {
  spend(1);
  if (code.kind != Java::Kind::Declare && onlyWatches(code)) return;
  switch (code.kind) {
    case Java::Kind::Block: {
      ByName<Local> outer = locals_;
      for (const Java& statement : code.parts) execute(statement, into);
      locals_ = std::move(outer);
      return;
    }
    case Java::Kind::Declare: return declare(code, into);
    case Java::Kind::If: {
      Statement choice = pn::when(logical(code.parts[0]), {});
      execute(code.parts[1], choice.then);
      execute(code.parts[2], choice.otherwise);
      return into.push_back(std::move(choice));
    }
    case Java::Kind::Increment:
      return assign(code.parts[0], arithmetic(code.text[0], evaluate(code.parts[0]), {pn::number(1), JavaType::Int}),
                    into);
    case Java::Kind::Assign: return assignment(code, into);
    default: break;
  }
  const auto function = project_.main->functions.find(code.text);
  if (!code.isCall("", code.text) || function == project_.main->functions.end()) cannotRead(code);
  const Call call(*this, code, function->second);
  execute(parseAction(textIn(function->second, "Body"), maxDepth_), into);
}

bool Interpreter::usePrivilege(const Java& code, Privilege privilege, Action& action) {
  const bool isCall = code.kind == Java::Kind::Call;
  const Java* value = code.kind == Java::Kind::Assign && code.text == "=" ? &code.parts[1] : nullptr;
  const auto calls = [&](std::string_view libraryClass, std::string_view method) {
    const auto object = isCall ? project_.positions.find(code.parts[0].text) : project_.positions.end();
    return object != project_.positions.end() && project_.objects[object->second].is(libraryClass) &&
           code.text == method;
  };
  switch (privilege) {
    case Privilege::None: return false;
    case Privilege::CountAtJoin: {
      if (value == nullptr || value->kind != Java::Kind::Call || sketch(*value) != "agent.caseData.joins.arrive(...)" ||
          value->argumentCount() != 3 || value->argument(0).kind != Java::Kind::String ||
          !project_.supportClasses.contains("Joins")) {
        return false;
      }
      const auto whole = [&](std::size_t position) {
        constexpr double mostInputs = 1e6;
        const double number = numeric(value->argument(position)).expression.constant().value_or(0);
        if (number < 1 || number > mostInputs) cannotRead(*value);
        return static_cast<std::uint32_t>(number);
      };
      action.joinArrival = {code.parts[0].text, stringValue(value->argument(0).text), whole(1) - 1, whole(2)};
      return true;
    }
    case Privilege::Hold:
      if (!isCall || !isSupport(code.parts[0], "Gates") || code.text != "hold" || code.argumentCount() != 3 ||
          !code.argument(0).isName("self") || !isAgent(code.argument(1)) ||
          code.argument(2).kind != Java::Kind::Lambda) {
        return false;
      }
      action.holdUntil = logical(code.argument(2).parts[0]);
      return true;
    case Privilege::HandOver:
      if (!calls("Enter", "take") || code.argumentCount() != 1 || !isAgent(code.argument(0))) return false;
      action.handedTo = code.parts[0].text;
      return true;
    case Privilege::Inject:
      if (!calls("Source", "inject") || code.argumentCount() > 1) return false;
      action.injections.push_back(
          {code.parts[0].text, code.argumentCount() == 0 ? pn::number(1) : numeric(code.argument(0)).expression});
      return true;
    case Privilege::Copy:
      if (value == nullptr || code.parts[0].kind != Java::Kind::Member || !isAgent(code.parts[0].parts[0]) ||
          sketch(*value) != "original." + code.parts[0].text || !action.statements.empty()) {
        return false;
      }
      action.copiedFields.insert(value->text);
      return true;
  }
  return false;
}

Action Interpreter::action(const std::string& code, const Place& place, Privilege privilege) {
  begin(place);
  const Java block = parseAction(code, maxDepth_);
  Action action;
  if (onlyWatches(block)) return action;
  for (const Java& statement : block.parts) {
    const bool isOver = action.joinArrival || action.holdUntil || !action.handedTo.empty();
    if (isOver && !onlyWatches(statement)) cannotRead(statement);
    if (!usePrivilege(statement, privilege, action)) execute(statement, action.statements);
  }
  return action;
}

Statements Interpreter::takeLeadingStatements(Java& code, const Place& place) {
  begin(place);
  const auto function = project_.main->functions.find(code.text);
  if (!code.isCall("", code.text) || function == project_.main->functions.end()) return {};
  const std::vector<pugi::xml_node> parameters = children(function->second, "Parameter");
  if (parameters.size() != 1 || code.argumentCount() != 1 || !isAgent(code.argument(0)) ||
      textIn(parameters[0], "Name") != "agent" || textIn(function->second, "ReturnType") != "double") {
    return {};
  }
  Java body = parseAction(textIn(function->second, "Body"), maxDepth_);
  const auto isPlain = [](const Java& statement) {
    return statement.kind != Java::Kind::Declare && !returns(statement);
  };
  if (body.parts.empty() || body.parts.back().kind != Java::Kind::Return ||
      !std::all_of(body.parts.begin(), body.parts.end() - 1, isPlain)) {
    return {};
  }
  code = std::move(body.parts.back().parts[0]);
  body.parts.pop_back();
  Statements statements;
  execute(body, statements);
  return statements;
}

}  // namespace dpmn::alp
