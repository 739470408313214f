#pragma once

#include <cstddef>

#include "model/expressions/expression.h"

namespace dpmn {

/// Syntax trees are walked by recursion, so `Limits::expressionDepth` counts only up to what a stack can hold.
constexpr std::size_t greatestExpressionDepth = 2000;

/// Text that may be well-formed, but passes one of the `Limits`.
class LimitError : public SyntaxError {
 public:
  using SyntaxError::SyntaxError;
};

}  // namespace dpmn
