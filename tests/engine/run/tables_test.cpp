#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <deque>
#include <map>

#include "engine/run/event_list.h"
#include "engine/run/random.h"
#include "engine/run/tally.h"

namespace dpmn::run {
namespace {

TEST(EventList, GivesWhatAStableSortWouldAtAnySize) {
  Random random;
  random.seed(1);
  for (const std::size_t size : {5, 47, 60, 3000}) {
    EventList list;
    std::deque<Alarm> alarms;
    std::vector<std::pair<double, Alarm*>> expected;
    double now = 0;
    for (std::size_t step = 0; step < 4 * size + 200; ++step) {
      while (expected.size() < size) {
        const double time = now + static_cast<double>(random() % (step % 50 == 0 ? 5000 : 20));
        list.schedule(alarms.emplace_back(), time);
        const auto later = [](double a, const auto& b) { return a < b.first; };
        expected.insert(std::upper_bound(expected.begin(), expected.end(), time, later), {time, &alarms.back()});
      }
      const auto cancelled = expected.begin() + static_cast<std::ptrdiff_t>(random() % size);
      list.cancel(*cancelled->second);
      expected.erase(cancelled);
      now = list.first().time;
      ASSERT_EQ(list.first().alarm, expected.front().second);
      list.pop();
      expected.erase(expected.begin());
    }
    EXPECT_EQ(list.pending().size(), expected.size());
  }
}

TEST(EventList, AgreesWithAnOrderedSetThroughBurstsTiesAndCancellations) {
  Random random;
  random.seed(3);
  const std::array<double, 6> spans = {0, 1e-300, 1e-6, 1, 1e9, 1e100};
  EventList list;
  for (int round = 0; round < 4; ++round) {
    list.clear();
    std::vector<Alarm> alarms(5000);
    std::map<std::pair<double, std::uint64_t>, Alarm*> expected;
    std::vector<decltype(expected)::key_type> keys(alarms.size());
    double now = -0.0;
    for (int phase = 0; phase < 60; ++phase) {
      const double span = spans[random() % spans.size()];
      const bool tied = random() % 3 == 0;
      const bool cancels = random() % 4 == 0;
      for (std::uint64_t left = random() % (phase % 2 ? 100 : 6000); left > 0; --left) {
        const std::size_t i = random() % alarms.size();
        expected.erase(keys[i]);
        if (cancels) {
          list.cancel(alarms[i]);
          continue;
        }
        const double time = span == 0 ? now : now + span * (tied ? 1 : random.uniform());
        list.schedule(alarms[i], time);
        expected.emplace(keys[i] = {time, list.scheduled()}, &alarms[i]);
      }
      ASSERT_EQ(list.pending().size(), expected.size());
      for (std::uint64_t left = random() % 1500; left > 0 && !expected.empty(); --left) {
        ASSERT_EQ(list.first().alarm, expected.begin()->second);
        // The clock stays behind now and then, as when a shift ends before the next event.
        if (left == 1) break;
        if (round % 2) now = list.first().time;
        list.pop();
        expected.erase(expected.begin());
      }
      ASSERT_EQ(list.first().time, expected.empty() ? never : expected.begin()->first.first);
    }
  }
}

void expectPercentiles(Tally& tally, std::vector<double> sample) {
  std::sort(sample.begin(), sample.end());
  const std::array<std::size_t, 3> percents = {50, 90, 95};
  for (std::size_t i = 0; i < percents.size(); ++i) {
    const double exact = sample[(sample.size() * percents[i] + 99) / 100 - 1];
    EXPECT_NEAR(tally.percentiles()[i], exact, exact / 100);
  }
}

TEST(Tally, PercentilesFollowTimesThatDriftEitherWayOrAreMostlyZero) {
  for (const std::size_t size : {16, 511, 512, 513, 4000}) {
    for (const double growth : {0.99, 1.0, 1.01}) {
      for (const std::size_t everyNth : {1, 12, 700}) {
        Tally tally;
        std::vector<double> sample;
        for (std::size_t i = 0; i < size; ++i)
          tally.add(sample.emplace_back((size - i) % everyNth == 0 ? std::pow(growth, i) : 0));
        expectPercentiles(tally, sample);
      }
    }
  }
}

TEST(Tally, PercentilesAreWithinOnePerCentOfTheSortedSample) {
  Random random;
  random.seed(2);
  Tally tally;
  for (const std::size_t size : {1, 7, 100, 5000}) {
    std::vector<double> sample;
    tally.clear();
    while (sample.size() < size) tally.add(sample.emplace_back(random() % 3 ? 1e-3 / (random.uniform() + 1e-9) : 0));
    expectPercentiles(tally, sample);
  }
}

}  // namespace
}  // namespace dpmn::run
