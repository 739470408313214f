#pragma once

#include "engine/run/run.h"

// How tokens move. A function that returns a boolean for a token says whether that token goes on at once; otherwise
// it waits for something or has gone.

namespace dpmn::run {

// arrivals.cpp

void openSources(Run& run);
void fireSource(Run& run, Source& source);
void scheduleArrival(Run& run, Source& source);
/// A calendar that the recurrence depends on has opened or closed.
void redrawArrival(Run& run, Source& source);
/// A new case with one token at its start event.
Token& openCase(Run& run, Node& start, const Scope& scope);

// routing.cpp

/// Moves a token on from the node that it has finished, until it has to wait.
void advance(Run& run, Token& token);
/// Takes a token into its `node`, and on from there.
void enter(Run& run, Token& token);
/// Puts a token on a flow.
bool follow(Run& run, Token& token, Flow& flow);
/// Starts the delay of the token's flow.
void travel(Run& run, Token& token);

// splits.cpp

/// Chooses among the outgoing flows, where that takes more than one draw.
bool split(Run& run, Token& token);
/// Starts the paths of a `forEach` flow.
void startPaths(Run& run, Token& token, Flow& flow);

// joins.cpp

bool joinParallel(Run& run, Token& token);
void joinInclusive(Run& run, Token& token);
/// Notes that a token of the instance has moved or gone, which may open an inclusive join.
void touch(Run& run, Instance& instance);
void testInclusiveJoins(Run& run, Instance& instance);
void dropJoins(Run& run, Instance& instance);
void findUpstreamNodes(Run& run);

// instances.cpp

Token& newToken(Run& run, Node& node, Purpose purpose);
/// A token on a path of its own.
Token& spawn(Run& run, Instance& instance, Node& node);
/// A second token where the first stands.
Token& duplicate(Run& run, Token& token);
void freeToken(Run& run, Token& token);
/// Removes a token that waits for nothing, and ends its instance if it was the last.
void retire(Run& run, Token& token);
/// Undoes whatever a token waits for or works on, and leaves it idle.
void withdraw(Run& run, Token& token, TaskOutcome outcome = TaskOutcome::Aborted);
/// Removes all tokens but `spared`, without ending the instance.
void cancelTokens(Run& run, Instance& instance, const Token* spared = nullptr);
/// Cancels what a token hosts.
void cancelChild(Run& run, Token& host);
/// An empty instance that `host` waits for in `state`.
Instance& openChild(Run& run, Token& host, State state);
/// Gives an instance attributes of its own, which start as `values`.
void copyAttributes(Run& run, Instance& instance, const double* values);
/// A further process of a case.
Instance& openProcess(Run& run, Case& owner, const Scope& scope);
void openContent(Run& run, Token& token);
/// The run of a process or sub-process that an instance is part of.
Instance& enclosingScope(Instance& instance);

// events.cpp

bool reachEvent(Run& run, Token& token);
/// The event happens.
bool occur(Run& run, Token& token);
/// What a throw event does once it has occurred and compensated.
bool throwResult(Run& run, Token& token);
/// Runs a node's costs, statements, messages and signals.
void applyEffects(Run& run, Token& token);
void countEvent(Run& run, Token& token);
void countEnd(Run& run, Token& token);
/// Starts the path of a boundary event, and cancels its activity if it interrupts.
void raiseBoundaryEvent(Run& run, Token& host, Node& event);
void startEventSubProcess(Run& run, Instance& instance, Node& start);

// watchers.cpp

/// Makes a token wait for its node's timer, condition, message or signal. False if the node has none.
bool await(Run& run, Token& token);
/// What the token waited for has happened.
void trigger(Run& run, Token& token);
void startRace(Run& run, Token& token);
void armBoundaryEvents(Run& run, Token& token);
void startBoundaryTimers(Run& run, Token& token);
void armEventSubProcesses(Run& run, Instance& instance);
/// Fires the events that were drawn to occur as the work ends. Returns whether one of them interrupted it.
bool fireDeferred(Run& run, Token* watchers);
void disarm(Run& run, Token*& watchers);

// conditions.cpp

/// When a comparison that involves `time` turns, if it is linear in the time.
OptionalExpression crossingTime(const Expression& comparison);
void watchStartConditions(Run& run);
void watchCondition(Token& token);
/// Returns whether any came true.
bool testConditions(Run& run);

// messages.cpp

void listen(Run& run, Token& token);
void sendMessagesAndSignals(Run& run, Token& sender);

// compensation.cpp

void recordCompensable(Run& run, Token& token);
/// Hands the records of an instance that has ended to the one around it.
void liftCompensables(Run& run, Instance& instance);
/// Starts the next handler for a compensation or cancel event. False if none is left.
bool compensateNext(Run& run, Token& token);
/// A handler has ended: starts the next, or lets the event go on.
bool endCompensation(Run& run, Token& token);

}  // namespace dpmn::run
