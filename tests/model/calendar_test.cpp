#include "model/calendar.h"

#include <gtest/gtest.h>

#include "model/calendar_algebra.h"
#include "model/expressions/expression.h"
#include "model/time.h"

namespace dpmn {
namespace {

bool opensAt(const Calendar& calendar, const char* moment) {
  return isOpenAt(calendar, parseDateTime(moment).value_or(DateTime()).utcSeconds);
}

TEST(Calendar, RepeatsWindowsOnTheirDays) {
  const Calendar office = parseCalendar("Mon-Fri 09:00-17:00; Sat 09:00-12:00");
  EXPECT_DOUBLE_EQ(openShare(office), 43.0 / 168);
  EXPECT_TRUE(opensAt(office, "2024-01-06T09:00"));
  EXPECT_FALSE(opensAt(office, "2024-01-06T12:00"));
}

TEST(Calendar, IsTheSameHoweverItIsTyped) {
  for (const char* text :
       {"monday \u2013 FRIDAY\u00A09:00\u201317:00", "Mo-Fr 9-17", "weekdays 9am-5pm", "weekdays 9-5pm",
        "09:00-17:00 except Sat, Sun", "Mon, Tue, Wed 09.00-17.00, Thu-Fri 09:00-12:00 12:00-17:00",
        "09:00-17:00\nexcept Sat, Sun"}) {
    EXPECT_EQ(parseCalendar(text), parseCalendar("Mon-Fri 09:00-17:00")) << text;
  }
}

TEST(Calendar, NightShiftWrapsRoundTheWeek) {
  const std::vector<Interval> expected = {{0, 6 * 3600}, {secondsPerWeek - 2 * 3600, secondsPerWeek}};
  EXPECT_EQ(parseCalendar("Sun 22:00-06:00").weekly, expected);
  EXPECT_EQ(parseCalendar("Sat-Mon"), parseCalendar("Mon, Sat, Sun 00:00-24:00"));
}

TEST(Calendar, DatesOpenAndClose) {
  const Calendar shop = parseCalendar("Mon-Fri 09:00-17:00; 2024-01-07 10:00-12:00; except 2024-12-24..2024-12-26");
  EXPECT_TRUE(opensAt(shop, "2024-01-07T11:00"));
  EXPECT_FALSE(opensAt(shop, "2024-12-26T11:00"));
  EXPECT_TRUE(opensAt(shop, "2024-12-27T11:00"));
  EXPECT_EQ(openShare(parseCalendar("except 2024-12-25")), 1);
}

TEST(Calendar, PrintsWhatItReads) {
  for (const char* text : {"never", "Mon-Fri 09:00-12:00, 13:00-17:00", "Sun 00:00-23:59:59.999",
                           "Tue 08:00-09:00:05; 2024-01-07 10:00-12:00; except 2024-12-24..2024-12-26"}) {
    EXPECT_EQ(toString(parseCalendar(text)), text);
  }
  const Calendar nights = parseCalendar("Fri-Sun 22:00-06:00; 2024-03-01 23:00-01:00");
  EXPECT_EQ(parseCalendar(toString(nights)), nights);
}

TEST(Calendar, RefusesWhatIsUnclear) {
  for (const char* text :
       {"", "Mon-Fri 9-5", "Mon 09:00", "Mon 09:00-25:00", "Montag 09:00-17:00", "2024-02-30", "2024-02-02..2024-02-01",
        "Mon-", "except", "09:00-17:00 Mon-Fri", "10:00-12:00 2024-01-07", "Mon-Fri 1-5pm"}) {
    EXPECT_THROW(parseCalendar(text), SyntaxError) << text;
  }
}

TEST(Calendar, CombinesDatedAndWeeklyHours) {
  const Calendar both =
      combined({parseCalendar("Mon-Fri 09:00-17:00; except 2024-01-02"), parseCalendar("12:00-20:00")},
               [](const std::vector<bool>& open) { return open[0] && open[1]; });
  EXPECT_EQ(both, parseCalendar("Mon-Fri 12:00-17:00; except 2024-01-02 12:00-17:00"));
}

TEST(Calendar, RefusesWhatItCouldNotReadAgain) {
  EXPECT_THROW(parseCalendar("2010-10-03..4048-09-07 14:00-09:00"), SyntaxError);
  EXPECT_THROW(parseCalendar("9999-12-31 22:00-06:00"), SyntaxError);
  EXPECT_EQ(toString(parseCalendar("9999-12-31")), "9999-12-31");
}

}  // namespace
}  // namespace dpmn
