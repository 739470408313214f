#pragma once

#include "engine/run/run.h"

// How tasks get their resources and are worked on.

namespace dpmn::run {

// activities.cpp: what surrounds a task.

void beginActivity(Run& run, Token& token);
/// After the lag.
void openActivity(Run& run, Token& token);
/// After the message of a receive task.
void beginPasses(Run& run, Token& token);
void endPass(Run& run, Token& token);
void closeActivity(Run& run, Token& token);
/// The token that stands for the whole activity.
Token& wholeActivity(Token& task);

// queues.cpp: from the enqueuing of a task until it has its units.

void enqueue(Run& run, Token& task);
/// Puts a task or a batch's carrier in a queue, or starts it at once.
void request(Run& run, Token& task, Queue& queue);
/// Starts the waiting tasks that can start.
void serve(Run& run);
/// Counts a task as waiting; whether it really has to shows when the others have been served.
void awaitService(Run& run, Token& task);
/// Rejects, or starts the timeouts of, the tasks that came in this step and were not served.
void confirmNewcomers(Run& run);
void stopWaiting(Run& run, Token& task);

// tasks.cpp: from then until it leaves.

/// The task has its units: it starts now, or when they are on duty.
void begin(Run& run, Token& task);
void start(Run& run, Token& task);
void countStart(Run& run, Token& task);
/// Counts the start, does what goes with it, and gives the duration.
double prepareWork(Run& run, Token& task);
void work(Run& run, Token& task, double duration);
void complete(Run& run, Token& task);
/// Counts a task that leaves without being completed.
void abandonTask(Run& run, Token& task, TaskOutcome outcome);
/// Ends the path of a task, or leads it to its timeout event.
void dropTask(Run& run, Token& task, TaskOutcome outcome);

// allocation.cpp

bool canStart(Queue& queue);
/// Whether free and preemptable units can fill all roles; `Choice::matched` then says how.
bool matchRoles(Queue& queue);
void allocate(Run& run, Token& task, Queue& queue);
Unit& takeUnit(Run& run, Pool& pool, Token& holder);
void release(Run& run, Unit& unit);
void releaseAll(Run& run, Token& token);
void nominate(Run& run, Queue& queue);
void nominateQueues(Run& run, Pool& pool);

// handover.cpp: units that stay with a path.

inline void hold(Token& token, Unit& unit) {
  unit.holder = &token;
  unit.nextHeld = token.units;
  token.units = &unit;
}

/// Frees the units that are not needed along this flow.
void carryAlong(Run& run, Token& token, const Flow& flow);
/// Moves the units that are needed along `flow`, or all if it is null.
void handOver(Token& from, Token& to, const Flow* flow);
/// Fills roles with the units that a task brings or can borrow, and gives the queue for the rest.
Queue& queueForRest(Run& run, Token& task);
void returnLoan(Run& run, Unit& unit);
/// Lets the tasks that wait within a sub-process or path borrow what has come back to it.
void offerLoans(Run& run, Token& lender);
/// Tells the queue's pools of it.
void registerQueue(Queue& queue);

/// Takes out the held units for which `select` holds, and passes each to `act`.
template <class Select, class Act>
void extractUnits(Token& token, Select select, Act act) {
  for (Unit** link = &token.units; *link;) {
    Unit& unit = **link;
    if (select(unit)) {
      *link = unit.nextHeld;
      act(unit);
    } else {
      link = &unit.nextHeld;
    }
  }
}

// units.cpp: duty hours, failures and the use of time.

inline void switchMeter(const Run& run, Unit& unit, double* meter) {
  *unit.meter += run.now - unit.since;
  unit.since = run.now;
  unit.meter = meter;
}

template <class Visit>
void forEachSeat(Unit& unit, Visit visit) {
  Unit* seat = &unit;
  do {
    visit(*seat);
    seat = seat->nextSeat;
  } while (seat && seat != &unit);
}

void resetPools(Run& run);
void addUnit(Run& run, Group& group);
/// Points the unit's meter at what it is now doing.
void updateMeter(Run& run, Unit& unit);
void updateMeters(Run& run, Token& holder);
/// Lists a unit as free, or takes it off the list, as its state demands.
void relist(Run& run, Unit& unit);
bool canWork(const Token& task);
void pause(Run& run, Token& task);
/// Does all upkeep that is due now.
void doUpkeep(Run& run);

// preemption.cpp

bool canPreempt(Run& run, Queue& queue);
void preempt(Run& run, Queue& queue);

// stations.cpp

/// Gives a token room at a station if there is any.
bool admit(Run& run, Token& token, Station& station);
void block(Token& token, Station& station, State state);
void vacate(Run& run, Token& token);
/// Turns the slot of a finished task into the berth that it blocks until it has left.
void occupyBerth(Run& run, Token& task);
void leaveBerth(Run& run, Token& token);

// batches.cpp

void gather(Run& run, Token& task);
void closeBatch(Run& run, Token& carrier);
void startBatch(Run& run, Token& carrier);
/// The carrier has worked up to the end of one or more tasks.
void continueBatch(Run& run, Token& carrier);
void leaveBatch(Run& run, Token& task);
void abortBatch(Run& run, Token& carrier);
/// Closes the batches that nothing can join any more. Returns whether there were any.
bool flushBatches(Run& run);

}  // namespace dpmn::run
