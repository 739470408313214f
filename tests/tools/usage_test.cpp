#include "tests/tools/command.h"

namespace dpmn::test {
namespace {

using testing::HasSubstr;
using testing::IsEmpty;
using testing::StartsWith;

using Usage = CommandTest;

TEST_F(Usage, VersionAndHelpGoToStandardOutput) {
  EXPECT_THAT(run("dpmn --version").out, testing::MatchesRegex("dpmn [0-9]+\\.[0-9]+\\.[0-9]+\n"));
  for (const std::string verb : {"simulate", "validate", "convert", "compare", "sweep", "report", "init", "merge"}) {
    EXPECT_THAT(run("dpmn --help").out, HasSubstr("  " + verb + " "));
    const ShellResult help = run("dpmn " + verb + " --help");
    EXPECT_EQ(help.status, 0);
    EXPECT_THAT(help.out, HasSubstr("Usage: dpmn " + verb));
    EXPECT_EQ(run("dpmn help " + verb).out, help.out);
  }
}

TEST_F(Usage, WrongUsageIsNamedAndGivesStatus2) {
  const std::pair<std::string, std::string> cases[] = {
      {"", "Usage: dpmn COMMAND"},
      {"pizza.bpmn", "'pizza.bpmn' is not a command"},
      {"simulate", "no model is given"},
      {"simulate pizza.bpmn --replicatons 3", "did you mean --replications?"},
      {"simulate pizza.bpmn --replications 0", "--replications takes a whole number of at least 1, not '0'"},
      {"simulate pizza.bpmn --replications 1.000", "not '1.000'"},
      {"simulate pizza.bpmn --replications", "--replications"},
      {"simulate pizza.bpmn --seed -1", "--seed takes a whole number"},
      {"simulate pizza.bpmn --format xml", "one of table, json, csv"},
      {"simulate pizza.bpmn --time-unit weeks", "--time-unit takes"},
      {"simulate pizza.bpmn --set ovens=5", "--set takes Target.key=value"},
      {"simulate pizza.bpmn --limit tokens=5", "liveTokens"},
      {"simulate pizza.bpmn --shard 3/2", "--shard"},
      {"simulate pizza.bpmn --log a.csv --trace ./a.csv", "a file of its own"},
      {"convert pizza.bpmn", "--to is required"},
      {"convert pizza.bpmn --to arena", "not 'arena'"},
      {"convert pizza.bpmn --to simio --strict --allow-loss", "contradict"},
      {"convert pizza.bpmn --to simio,network -o -", "one model and one format"},
      {"init pizza.bpmn pizza.bpmn", "one operand too many"},
      {"validate - --params -", "only once"},
  };
  for (const auto& [arguments, message] : cases) {
    const ShellResult result = run("dpmn " + arguments);
    EXPECT_EQ(result.status, 2) << arguments;
    EXPECT_THAT(result.err, HasSubstr(message)) << arguments;
  }
  EXPECT_THAT(files(), testing::ElementsAre("pizza.bpmn"));
}

TEST_F(Usage, AMissingFileGivesStatus2) {
  for (const std::string verb : {"simulate", "validate", "convert --to network", "init"}) {
    const ShellResult result = run("dpmn " + verb + " nowhere.bpmn");
    EXPECT_EQ(result.status, 2) << verb;
    EXPECT_THAT(result.err, StartsWith("nowhere.bpmn: error: cannot read"));
  }
  EXPECT_EQ(run("dpmn simulate pizza.bpmn --params nowhere.toml").status, 2);
}

TEST_F(Usage, AFaultOfTheModelIsLocatedAndGivesStatus1) {
  const std::pair<std::string, std::string> cases[] = {
      {R"x(dpmn:duration="2" <)x", "xml-syntax"},
      {R"x(dpmn:duration="2" dpmn:resources="cooks")x", "cooks"},
      {R"x(dpmn:duration="Tri(1,2")x", "Tri(1,2"},
      {R"x(dpmn:duration="2" dpmn:resources="clerks[3]")x", "clerks"},
  };
  for (const auto& [attributes, culprit] : cases) {
    write("bad.bpmn", oneTask(attributes));
    for (const std::string verb : {"simulate", "validate", "convert --to simio"}) {
      const ShellResult result = run("dpmn " + verb + " bad.bpmn");
      EXPECT_EQ(result.status, 1) << verb << ' ' << attributes;
      EXPECT_THAT(result.err, testing::ContainsRegex("bad.bpmn:4:[0-9]+: error: .* \\[[a-z-]+\\]\n"));
      EXPECT_THAT(result.err, HasSubstr(culprit));
    }
  }
  EXPECT_THAT(files(), testing::ElementsAre("bad.bpmn", "pizza.bpmn"));
}

TEST_F(Usage, AModelWithNoWayToStopIsRefusedButConverts) {
  write("endless.bpmn", oneTask());
  const ShellResult result = run("dpmn simulate endless.bpmn --set Start.maxCount=");
  EXPECT_EQ(result.status, 1);
  EXPECT_THAT(result.err, HasSubstr("--run-length"));
  EXPECT_THAT(result.out, IsEmpty());
  EXPECT_EQ(run("dpmn convert endless.bpmn --set Start.maxCount= --to network").status, 0);
}

TEST_F(Usage, EachLimitRefusesAndCanBeRaised) {
  write("model.bpmn", oneTask(R"x(dpmn:duration="((((9+time*0))))" dpmn:resources="clerks")x"));
  const std::string simulate = "dpmn simulate model.bpmn --set Start.batchSize=50 --set Start.recurrence=0 --limit ";
  for (const std::string limit :
       {"fileSize", "nesting", "expressionDepth", "poolSize", "liveTokens", "eventsPerInstant"}) {
    const ShellResult refused = run(simulate + limit + "=1");
    EXPECT_EQ(refused.status, 1) << limit;
    EXPECT_THAT(refused.err, HasSubstr("--limit " + limit));
    EXPECT_EQ(run(simulate + limit + "=1e4").status, 0) << limit;
  }
}

TEST_F(Usage, CompletionOffersCommandsOptionsAndChoices) {
  const std::string script = R"x(source <(dpmn completion bash)
    offer() { COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _dpmn; echo "${COMPREPLY[*]}"; }
    offer dpmn va; offer dpmn simulate --rep; offer dpmn convert x --to sim; offer dpmn convert piz)x";
  EXPECT_EQ(run(script).out, "validate\n--replications\nsimio\n\n");
}

TEST_F(Usage, TheManualPageAndTheDocumentationHaveEveryOption) {
  const std::string script = R"x(dpmn manual | tr -d '\\' > page
    for verb in simulate validate convert compare sweep report init merge; do dpmn $verb --help; done |
      grep -oE '^  (-., )?--[a-z-]+' | grep -oE -- '--.*' | sort -u > options
    test "$(wc -l < options)" -gt 25 || echo too few
    while read -r option; do
      grep -qe "$option" page || echo "manual page: $option"
      grep -rqe "$option" "$PROJECT/docs" || echo "docs: $option"
    done < options)x";
  EXPECT_EQ(run(script).out, "");
}

}  // namespace
}  // namespace dpmn::test
