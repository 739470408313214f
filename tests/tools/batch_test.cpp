#include "tests/tools/command.h"

namespace dpmn::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

class Batches : public CommandTest {
 protected:
  Batches() {
    write("in/a/order.bpmn", oneTask());
    write("in/b/order.bpmn", oneTask(R"x(dpmn:duration="7")x"));
    write("in/b/broken.bpmn", "<definitions");
    write("in/top.bpmn20.xml", oneTask());
    write("in/pom.xml", "<project/>");
    write("in/.git/hidden.bpmn", oneTask());
  }

  /// A line for each input: its path, outcome and outputs.
  std::string manifest(const std::string& path) const {
    return run("python3 -c 'import json, sys\nfor i in json.load(sys.stdin)[\"inputs\"]: "
               "print(i[\"path\"], i[\"outcome\"], *i[\"outputs\"])' < " +
               path)
        .out;
  }
};

TEST_F(Batches, TheOutputMirrorsTheInputAndABadFileStopsNothing) {
  const ShellResult result = run("dpmn simulate in --format csv -o out");
  EXPECT_EQ(result.status, 1);
  EXPECT_THAT(result.err, HasSubstr("3 of 4 inputs are fine, 1 failed"));
  EXPECT_THAT(files("out"),
              ElementsAre("a/order.results.csv", "b/order.results.csv", "manifest.json", "top.bpmn20.results.csv"));
  EXPECT_EQ(read("out/b/order.results.csv"), run("dpmn simulate in/b/order.bpmn --format csv").out);
  EXPECT_EQ(manifest("out/manifest.json"),
            "in/a/order.bpmn ok a/order.results.csv\nin/b/broken.bpmn failed\nin/b/order.bpmn ok b/order.results.csv\n"
            "in/top.bpmn20.xml ok top.bpmn20.results.csv\n");
}

TEST_F(Batches, TheStatusIsTheWorst) {
  EXPECT_EQ(run("dpmn validate in/a in/top.bpmn20.xml").status, 0);
  EXPECT_EQ(run("dpmn validate in").status, 1);
  EXPECT_EQ(run("dpmn validate nowhere.bpmn in/b --manifest m.json").status, 2);
  EXPECT_EQ(manifest("m.json"), "nowhere.bpmn error\nin/b/broken.bpmn failed\nin/b/order.bpmn ok\n");
  EXPECT_THAT(run("mkdir empty; dpmn validate empty").err, HasSubstr("no model was found"));
}

TEST_F(Batches, EqualNamesNeverCollideAndNothingLeavesTheOutputFolder) {
  write("in/a/order.dpmn", oneTask());
  EXPECT_EQ(run("cd in/a; dpmn simulate . order.bpmn ../b/order.bpmn -o ../../out").status, 0);
  EXPECT_THAT(files("out"), ElementsAre("a/order.bpmn.results.txt", "a/order.dpmn.results.txt", "b/order.results.txt",
                                        "manifest.json"));
}

TEST_F(Batches, ANameThatContinuesAnotherDoesNotCollideEither) {
  for (const std::string name : {"a.bpmn", "a.dpmn", "a.bpmn.xml", "b.bpmn", "b.network.bpmn"})
    write("like/" + name, oneTask());
  EXPECT_EQ(
      run("for i in 1 2; do dpmn convert like --to svg,network-svg -o out --shard $i/2; done; ls out/*.svg | wc -l")
          .out,
      "10\n");
}

TEST_F(Batches, AFindingOnAnOptionNamesItsModel) {
  EXPECT_THAT(run("dpmn validate in/a pizza.bpmn --set ovens.size=5").err,
              HasSubstr("--set: error: for in/a/order.bpmn: "));
}

TEST_F(Batches, AKillIsOnRecordInPlaceOfAnEarlierManifest) {
  const ShellResult result = run(R"x(dpmn simulate in/a -o out --shard 1/1
    dpmn simulate in/a -o out --shard 1/1 --cases 1e12 &
    for i in $(seq 600); do grep -q interrupted out/manifest-* && break; sleep 0.05; done
    kill -KILL $!; wait $!; dpmn merge out/manifest-*)x");
  EXPECT_THAT(result.err, HasSubstr("[shard-partial]"));
  EXPECT_EQ(manifest("out/manifest-1-of-1.json"), "in/a/order.bpmn interrupted\n");
}

TEST_F(Batches, TheManifestKnowsOfResultsThatFoundNoRoom) {
  EXPECT_EQ(run("dpmn simulate pizza.bpmn --manifest m.json > /dev/full").status, 2);
  EXPECT_EQ(manifest("m.json"), "pizza.bpmn error\n");
}

TEST_F(Batches, ShardsWhoseParameterFileChangedAreForeign) {
  const ShellResult result = run(R"x(for i in 1 2; do
      printf '[Work]\nduration = %s\n' $i > p.toml; dpmn simulate in --params p.toml -o out --shard $i/2
    done; dpmn merge out/manifest-*)x");
  EXPECT_THAT(result.err, HasSubstr("[shard-foreign]"));
}

TEST_F(Batches, AListIsReadHoweverItWasSaved) {
  write("in/with space.bpmn", oneTask());
  for (const std::string list :
       {R"x(printf 'in/a/order.bpmn\nin/with space.bpmn')x", R"x(printf 'in/a/order.bpmn\0in/with space.bpmn\0')x",
        R"x(printf '\xef\xbb\xbfin/a/order.bpmn\r\n\r\nin/with space.bpmn\r\n')x",
        R"x(printf 'in/a/order.bpmn\r\nin/with space.bpmn\r\n' | iconv -t UTF-16)x"}) {
    EXPECT_EQ(run(list + " | dpmn validate --files-from -").out, "no problems in 2 files\n") << list;
  }
  write(" edge.bpmn ", oneTask());
  EXPECT_EQ(run(R"x(printf ' edge.bpmn \0' | dpmn validate --files-from -)x").status, 0);
}

TEST_F(Batches, AnOutputFolderAmongTheInputsIsNotSearched) {
  EXPECT_EQ(run("dpmn convert in/a --to dpmn -o in/a/out").status, 0);
  const auto first = files("in/a");
  EXPECT_EQ(run("dpmn convert in/a --to dpmn -o in/a/out").status, 0);
  EXPECT_EQ(files("in/a"), first);
}

TEST_F(Batches, BytesDependNeitherOnThreadsNorOnTheTime) {
  const ShellResult result = run(R"x(convert() { dpmn convert in pizza.bpmn --to anylogic,simio,jaamsim,svg,dpmn "$@"; }
    convert --threads 1 -o one 2> one.err; sleep 1; TZ=Asia/Tokyo convert --threads 5 -o five 2> five.err
    diff -r one five && diff one.err five.err)x");
  EXPECT_EQ(result.status, 0) << result.out;
  EXPECT_THAT(files("one"), testing::Contains("pizza.simio.xlsx"));
}

TEST_F(Batches, ShardsMergeToTheUnsplitBatch) {
  for (const std::string count : {"3", "7"}) {
    const ShellResult result = run("n=" + count + R"x(; rm -rf split
      dpmn convert in --to network -o whole
      for i in $(seq $n); do dpmn convert in --to network -o split --shard $i/$n; done
      dpmn merge $(ls -r split/manifest-*) > merged.json; echo $?
      cmp merged.json whole/manifest.json && diff -r -x 'manifest*' whole split)x");
    EXPECT_EQ(result.status, 0) << result.err;
    EXPECT_EQ(result.out, "1\n");
  }
}

TEST_F(Batches, MergeRefusesMissingRepeatedAndForeignShards) {
  run(R"x(for i in 1 2 3; do dpmn validate in --shard $i/3 --manifest $i.json; done
    dpmn validate in --shard 2/3 --strict --manifest strict.json; dpmn validate in/b --shard 2/3 --manifest other.json
    sed '/"inputs"/,$c "inputs": []}' 1.json > emptied.json
    dpmn validate in --manifest whole.json; head -c 200 2.json > cut.json)x");
  const std::pair<std::string, std::string> cases[] = {
      {"1.json", "shards 2-3 of 3 are missing"},        {"1.json 2.json 2.json 3.json", "[shard-repeated]"},
      {"1.json strict.json 3.json", "[shard-foreign]"}, {"1.json other.json 3.json", "[shard-foreign]"},
      {"1.json whole.json 3.json", "[shard-foreign]"},  {"1.json cut.json 3.json", "[shard-broken]"},
      {"emptied.json 2.json 3.json", "[shard-broken]"},
  };
  for (const auto& [shards, message] : cases) {
    const ShellResult result = run("dpmn merge " + shards);
    EXPECT_EQ(result.status, 2) << shards;
    EXPECT_THAT(result.err, HasSubstr(message)) << shards;
    EXPECT_EQ(result.out, "");
  }
}

TEST_F(Batches, TheRecipeForGnuParallelRerunsOnlyTheShardsThatFailed) {
  if (run("command -v parallel").status != 0) GTEST_SKIP() << "needs GNU parallel";
  // A stand-in for a machine that fails once.
  write("bin/dpmn", R"x(#!/bin/bash
    echo "$*" >> calls
    if [[ $* == *2/4* ]] && mkdir failed 2> /dev/null; then exit 137; fi
    PATH=${PATH#*:} exec dpmn "$@")x");
  const ShellResult result = run(R"x(chmod +x bin/dpmn; export HOME=$PWD
    experiment=(simulate pizza.bpmn --replications 10 --format json)
    recipe() { PATH=$PWD/bin:$PATH "$PROJECT/examples/clusters/parallel-shards" 4 shards "${experiment[@]}"; }
    recipe > first && echo "the failure went unnoticed"
    recipe > second
    dpmn "${experiment[@]}" | cmp - second; grep -c -e --shard calls)x");
  EXPECT_EQ(result.out, "5\n") << result.err;
}

}  // namespace
}  // namespace dpmn::test
