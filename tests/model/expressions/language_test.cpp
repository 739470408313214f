#include <gmock/gmock.h>

#include <random>

#include "tests/model/expressions/bound.h"

namespace dpmn::test {
namespace {

using testing::HasSubstr;
using TextPairs = std::vector<std::pair<std::string_view, std::string_view>>;

void expectMeanings(const TextPairs& pairs) {
  for (const auto& [text, meaning] : pairs) {
    ASSERT_EQ(faultOf(text), "") << text;
    EXPECT_EQ(toString(bound(text)), meaning) << text;
    EXPECT_EQ(toString(bound(meaning)), meaning) << text;
  }
}

void expectFaults(const TextPairs& pairs) {
  for (const auto& [text, fault] : pairs) EXPECT_THAT(faultOf(text), HasSubstr(std::string(fault))) << text;
}

TEST(Expressions, FollowTheUsualPrecedence) {
  expectMeanings({{"1 + 2 * 3", "7"},
                  {"10 - 4 - 3", "3"},
                  {"2 ^ 3 ^ 2", "512"},
                  {"-2 ^ 2", "-4"},
                  {"2 ^ -1", "0.5"},
                  {"7 % 4", "3"},
                  {"5--3", "8"},
                  {"not 1 = 2 and 2 <> 3", "true"},
                  {"false && true || true", "true"},
                  {"1 > 2 ? 3 : 2 >= 2 ? 4 : 5", "4"},
                  {"[10, 20, 30][1]", "20"},
                  {"min(3, 1, 2) + MAX(1, 2) + floor(1.5) + ceil(1.5) + round(2.5) + abs(-1) + sqrt(4)", "12"},
                  {"log(exp(2))", "2"},
                  {"x - (1 - x)", "x - (1 - x)"},
                  {"b and true", "b"}});
}

TEST(Expressions, TimesComeOutInTheModelsUnit) {
  expectMeanings({{"90 s", "1.5"},
                  {"2h", "120"},
                  {"1 Hour 30 MINUTES", "90"},
                  {"1h30min", "90"},
                  {"PT5M", "5"},
                  {"P1DT0.5H", "1470"},
                  {"1 week", "10080"},
                  {"30/h", "0.5"},
                  {"(1/2) h", "30"},
                  {"60/2/h", "0.5"},
                  {"x h", "x * 60"},
                  {"Tri(3,4,6) h", "Tri(180, 240, 360)"},
                  {"U(30 s, 2)", "U(0.5, 2)"},
                  {"Gamma(2, 3) h", "Gamma(2, 180)"},
                  {"N(1, 2, min=0.5) h", "N(60, 120, min=30)"},
                  {"DU(1, 2) h", "DU(1, 2) * 60"},
                  {"Poisson(2, max=4) h", "Poisson(2, max=4) * 60"},
                  {"Freq({1: 2, 3: 4}) h", "Freq({60: 2, 180: 4})"}});
  expectFaults({{"U(1 h, 2 h) min", "unit twice"}, {"5 months", "time unit"}, {"time > 1/2 h", "a time or a rate"}});
}

TEST(Expressions, DistributionsHaveTheirCommonNames) {
  expectMeanings({{"uniform(1, 2)", "U(1, 2)"},
                  {"TRIANGULAR(3,6,4)", "Tri(3, 4, 6)"},
                  {"Tri(min=1, max=9, mode=2)", "Tri(1, 2, 9)"},
                  {"Normal(sd=1, mean=5)", "N(5, 1)"},
                  {"Exp(1/4)", "Exp(mean=4)"},
                  {"exp(mean=6)", "Exp(mean=6)"},
                  {"Exp(6 min)", "Exp(mean=6)"},
                  {"Exp(MAX(6 min, 2 min))", "Exp(mean=6)"},
                  {"Exp(abs(-6 min))", "Exp(mean=6)"},
                  {"Exp([2 min, 6 min][1])", "Exp(mean=6)"},
                  {"Exp(2/h)", "Exp(mean=30)"},
                  {"Exp(mean = b ? 1 : 2)", "Exp(mean=b ? 1 : 2)"},
                  {"U(1, 9, max=5)", "U(1, 9, max=5)"},
                  {"Seq([1, 2])", "Seq(1, 2)"},
                  {"chance(30%)", "chance(0.3)"},
                  {"U(x = 1 ? 2 : 3, 4)", "U(x == 1 ? 2 : 3, 4)"},
                  {"Freq({A: 1, B: 2})", "Freq({A: 1, B: 2})"},
                  {"N(5, 0)", "5"},
                  {"U(2, 2)", "2"}});
}

TEST(Expressions, ParametersAreChecked) {
  expectFaults({{"U(2, 1)", "min to be at most its max"},
                {"Tri(1, 2)", "lacks its max"},
                {"Exp(0)", "rate above 0"},
                {"Tri(min=1, mode=9, max=2)", "at most"},
                {"N(1, -1)", "sd to be 0 or more"},
                {"DU(1, 2.5)", "whole"},
                {"Gamma(0, 1)", "shape to be above 0"},
                {"Binomial(3, 2)", "from 0 to 1"},
                {"LogN(0, 1)", "above 0"},
                {"U(1, 2, min=3)", "no value between"},
                {"N(1, 2, mode=3)", "no further parameter"},
                {"Freq({1: 0})", "weight above 0"},
                {"Freq(1, 2)", "with weights"},
                {"Seq(1, true)", "one type"}});
}

TEST(Expressions, TextMayComeFromAWordProcessor) {
  expectMeanings({{"5\u00A0min \u2212 1", "4"},
                  {"2 \u00D7 3 \u2264 6", "true"},
                  {"U\uFF081\uFF0C2\uFF09", "U(1, 2)"},
                  {"status = \u201Cit's\u201D", "status == \"it's\""},
                  {"status != 'a''b'", "status != \"a'b\""}});
}

TEST(Expressions, DecimalCommaIsReadOrRefusedByName) {
  expectMeanings({{"2,5 min", "2.5"},
                  {"0,125", "0.125"},
                  {"(1,5 + 1) * 2", "5"},
                  {"U(1,5; 2,5)", "U(1.5, 2.5)"},
                  {"U(1,5)", "U(1, 5)"},
                  {"[0,5; 1,5]", "[0.5, 1.5]"},
                  {"[1,2,3]", "[1, 2, 3]"}});
  for (const char* text : {"1,500", "U(1,5, 2,5)", "Exp(0,5)", "[0,5, 1,5]", "Seq(1,5, 2)", "Freq({1: 0,7, 5: 0,3})"}) {
    EXPECT_THAT(faultOf(text), HasSubstr("decimal comma")) << text;
  }
}

TEST(Expressions, AreTypeChecked) {
  expectMeanings({{"status = BUSY", "status == BUSY"}, {"BUSY = status", "BUSY == status"}});
  expectFaults({{"x + b", "'b' is a truth value, but a number"},
                {"1 < x < 3", "truth value"},
                {"x ? 1 : 2", "'x' is a number"},
                {"status = 1", "symbol"},
                {"WIP + 1", "'WIP' is not declared"},
                {"STATE = BUSY", "'STATE' is not declared"},
                {"[1, 2][2]", "count from 0"},
                {"x / 0", "divides by zero"},
                {"sqrt(-1)", "no finite value"},
                {"statsu", "did you mean 'status'"},
                {"Triangluar(1,2,3)", "did you mean 'Triangular'"},
                {"caseNumber", "no case"},
                {"count(a)", "holds its resources"},
                {"(1", "expected ')'"},
                {"1 +", "expected a value"},
                {"\"a", "closing"},
                {"1 $", "no meaning"},
                {"1e999", "out of range"}});
}

TEST(Expressions, DepthIsLimited) {
  const auto repeated = [](std::string_view part) {
    std::string text;
    for (int i = 0; i < 20'000; ++i) text += part;
    return text;
  };
  for (const char* part : {"(", "-", "1+", "not ", "abs(", "[", "1^", "b?1:", "1 h "}) {
    EXPECT_THAT(faultOf(repeated(part) + "1"), HasSubstr("--limit expressionDepth")) << part;
  }
  EXPECT_THAT(faultOf("x" + repeated(".a")), HasSubstr("--limit expressionDepth"));
  EXPECT_THROW(parseStatements(repeated("if (b) {")), SyntaxError);
  Limits raised;
  raised.expressionDepth = 400;
  EXPECT_EQ(parseExpression(std::string(300, '(') + "1" + std::string(300, ')'), raised).constant(), 1);
}

TEST(Statements, HaveShortForms) {
  EXPECT_EQ(toString(parseStatements("x++; a.b -= 1 + 2\nlet y = 2,5\nif (x > 1) {\n  s[0]--\n}\nelse if (b) x *= 2")),
            "x := x + 1; a.b := a.b - (1 + 2); let y := 2.5; if (x > 1) {s[0] := s[0] - 1} else {if (b) {x := x * 2}}");
  EXPECT_THROW(parseStatements("x := 1 y := 2"), SyntaxError);
}

TEST(Declarations, ReadBack) {
  EXPECT_EQ(toString(parseDeclarations("a = 1,5, Truck.capacity = 15\n`my pool` = U(1,2) h")),
            "a = 1.5; Truck.capacity = 15; `my pool` = U(1, 2) h");
  EXPECT_EQ(toString(parseObjects("ws1:WorkStation{status = AVAILABLE, n = 0}\nws2:WorkStation")),
            "ws1:WorkStation{status = AVAILABLE, n = 0}; ws2:WorkStation");
}

TEST(Names, AreQuotedWhereNeeded) {
  EXPECT_EQ(quoteName("Gr\u00F6\u00DFe_2"), "Gr\u00F6\u00DFe_2");
  for (const char* name : {"a b", "2a", "and", "PT5M", "a`b", "a\u2013b"}) {
    EXPECT_TRUE(quoteName(name).starts_with('`')) << name;
    EXPECT_EQ(parseExpression(quoteName(name)).text, name);
  }
}

std::string randomSum(std::mt19937& random, int depth) {
  if (depth == 0) return std::to_string(1 + random() % 4);
  const std::string left = '(' + randomSum(random, depth - 1) + ')';
  const std::string right = '(' + randomSum(random, static_cast<int>(random() % static_cast<unsigned>(depth))) + ')';
  const auto shape = random() % 8;
  if (shape == 6) return '-' + left;
  if (shape == 7) return "not " + left + '<' + right + '?' + right + ':' + left;
  return left + "+-*/%^"[shape] + right;
}

TEST(Printer, LeavesOutOnlyBracketsThatDoNotMatter) {
  std::mt19937 random(1);
  int compared = 0;
  for (int i = 0; i < 200; ++i) {
    const std::string text = randomSum(random, 4);
    if (!faultOf(text).empty()) continue;
    EXPECT_EQ(bound(toString(parseExpression(text))).number, bound(text).number) << text;
    ++compared;
  }
  EXPECT_GT(compared, 100);
}

}  // namespace
}  // namespace dpmn::test
