#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

// The text of roles and of lists of names. A name may have spaces and be in any script; one with any of `,;|:[]` or a
// line end stands in backticks.

namespace dpmn {

/// One role as written: `pizzaMakers[2]:PizzaMaker`, `:Oven`, `Clerk`, `seniors|juniors[2..*]`.
struct RoleText {
  static constexpr std::uint64_t any = std::numeric_limits<std::uint64_t>::max();

  std::vector<std::string> names;  ///< The role's or pool's name, or several pools to draw on. None in `:Oven`.
  std::string type;
  std::uint64_t min = 1;
  std::uint64_t max = 1;  ///< `any` for `*`.
  bool operator==(const RoleText&) const = default;
};

/// The value of `resources`; `none` gives no roles. Throws `SyntaxError`.
std::vector<RoleText> parseRoles(std::string_view text);
/// The role that a lane gives: its label as a role if it is written as one, or else as one pool's name with its white
/// space collapsed. None for an empty label.
std::optional<RoleText> laneRole(std::string_view label);
/// The role that a data object gives, if the first line of its label is `:Type` or `name[n]:Type`.
std::optional<RoleText> objectRole(std::string_view label);

std::string toString(const RoleText& role);
std::string toString(const std::vector<RoleText>& roles);

/// Its first name, or else its type with a small first letter.
std::string roleName(const RoleText& role);
/// `orderTakers` for `OrderTaker`.
std::string defaultPoolName(std::string_view type);
/// `OrderTaker` for `orderTakers`.
std::string defaultPoolType(std::string_view pool);

/// The value of `members`, `alternatives` or `keep`. Throws `SyntaxError`.
std::vector<std::string> parseNames(std::string_view text);
/// As `parseNames`, but empty if the text is at fault, which `resolve` reports.
std::vector<std::string> namesOrNone(std::string_view text);
/// Text that `parseNames` reads back.
std::string joinNames(const std::vector<std::string>& names);
/// A pool's name as these lists and roles spell it.
std::string quotePoolName(std::string_view name);

}  // namespace dpmn
