#include "tests/tools/command.h"

namespace dpmn::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

using Output = CommandTest;

TEST_F(Output, NeverReplacesAnInputUnderAnyName) {
  write("p.toml", "[ovens]\nsize = 4\n");
  const std::string before = read("pizza.bpmn");
  for (const std::string command :
       {"dpmn simulate pizza.bpmn -o ./pizza.bpmn", "dpmn simulate pizza.bpmn --log pizza.bpmn",
        "dpmn init pizza.bpmn --params p.toml -o p.toml", "ln -s pizza.bpmn link; dpmn validate pizza.bpmn -o link",
        "dpmn validate . --manifest pizza.bpmn", "dpmn init - -o pizza.bpmn < pizza.bpmn"}) {
    const ShellResult result = run(command);
    EXPECT_EQ(result.status, 2) << command;
    EXPECT_THAT(result.err, HasSubstr("[overwrites-input]")) << command;
  }
  EXPECT_EQ(read("pizza.bpmn"), before);
  EXPECT_EQ(read("p.toml"), "[ovens]\nsize = 4\n");
}

TEST_F(Output, InitKeepsAFileThatWasFilledIn) {
  EXPECT_EQ(run("dpmn init pizza.bpmn -o p.toml && dpmn init pizza.bpmn -o p.toml").status, 0);
  const ShellResult result = run("echo '[ovens]' > p.toml; dpmn init pizza.bpmn -o p.toml");
  EXPECT_EQ(result.status, 2);
  EXPECT_THAT(result.err, HasSubstr("[overwrites-parameters]"));
  EXPECT_EQ(read("p.toml"), "[ovens]\n");
}

TEST_F(Output, ReplacesAFileButKeepsItsLinkAndPermissions) {
  const ShellResult result = run(R"x(echo old > file; chmod 640 file; ln -s file link
    dpmn validate pizza.bpmn --format json -o link; test -L link && stat -c %a file)x");
  EXPECT_EQ(result.out, "640\n");
  EXPECT_THAT(read("file"), HasSubstr("pizza.bpmn"));
  EXPECT_THAT(files(), ElementsAre("file", "link", "pizza.bpmn"));
}

TEST_F(Output, NeverReplacesAnotherOutput) {
  for (const std::string command :
       {"dpmn simulate pizza.bpmn -o a.txt --log $PWD/a.txt", "dpmn validate pizza.bpmn -o b.json --manifest b.json",
        "dpmn convert pizza.bpmn --to svg -o out --manifest out/pizza.svg"}) {
    const ShellResult result = run(command);
    EXPECT_EQ(result.status, 2) << command;
    EXPECT_THAT(result.err, HasSubstr("[output-collision]")) << command;
  }
}

TEST_F(Output, GetsNoDiagnosticsIfStandardErrorIsClosed) {
  write("one.bpmn", oneTask());
  const ShellResult open = run("dpmn simulate one.bpmn");
  ASSERT_THAT(open.err, HasSubstr("[unused-pool]"));
  EXPECT_EQ(run("dpmn simulate one.bpmn -o results.txt 2>&-").status, 0);
  EXPECT_EQ(read("results.txt"), open.out);
  EXPECT_EQ(run("dpmn simulate one.bpmn >&-").status, 2);
}

TEST_F(Output, NoRoomIsReportedAndLeavesTheOldFilesWhole) {
  write("out/log.csv", "old");
  for (const std::string command :
       {"simulate pizza.bpmn --log out/log.csv", "convert pizza.bpmn --to network -o out"}) {
    const ShellResult result = run("ulimit -f 2; dpmn " + command);
    EXPECT_EQ(result.status, 2) << command;
    EXPECT_THAT(result.err, HasSubstr("[unwritable-file]"));
  }
  EXPECT_THAT(files("out"), ElementsAre("log.csv"));
  EXPECT_EQ(read("out/log.csv"), "old");

  const ShellResult full = run("dpmn simulate pizza.bpmn > /dev/full");
  EXPECT_EQ(full.status, 2);
  EXPECT_THAT(full.err, HasSubstr("No space left"));
}

TEST_F(Output, AKillLeavesNoHalfFile) {
  write("one.bpmn", oneTask());
  const ShellResult result = run(R"x(dpmn simulate one.bpmn --cases 1e12 --log out/log.csv &
    until find -L /proc/$!/fd -maxdepth 1 -type f -size +4k | grep -q .; do sleep 0.05; done
    kill -KILL $!; wait $!)x");
  EXPECT_EQ(result.status, 137);
  // Where the file system has no nameless files, a hidden draft stays.
  EXPECT_THAT(files("out"), testing::Each(testing::EndsWith(".part")));
}

TEST_F(Output, AFolderThatCannotBeMadeGivesStatus2) {
  const ShellResult result = run("dpmn convert pizza.bpmn --to network -o pizza.bpmn/out");
  EXPECT_EQ(result.status, 2);
  EXPECT_THAT(result.err, HasSubstr("[unwritable-file]"));
}

TEST_F(Output, NoNameInAModelSteersAFile) {
  std::string model = oneTask(R"x(name="../../task" dpmn:duration="2")x");
  model.replace(model.find(R"x(id="P")x"), 6, R"x(id="../../process" name="../../name")x");
  write("in/model.bpmn", model);
  EXPECT_EQ(run("dpmn convert in/model.bpmn --to anylogic,simio,jaamsim,network,svg,classes,dpmn -o a/b/out").status,
            0);
  for (const std::string& file : files()) {
    EXPECT_TRUE(file.starts_with("a/b/out/model") || file == "in/model.bpmn" || file == "pizza.bpmn") << file;
  }
}

}  // namespace
}  // namespace dpmn::test
