"""Random epochs and amendments, against the protocol's invariants."""

from dataclasses import replace
from fractions import Fraction
from itertools import combinations, pairwise

from engine_strategies import SPACES, thresholds
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, precondition, rule

import metricgov as engine
from metricgov import Corpus, Law, Line, Rule, Submit, Withdraw, mean, median

# Two members across the origin and one opposite leave room for public proposals.
ROOMY = [(3, 1), (1, 3), (-3, -3)]
near_origin = st.tuples(*[st.integers(0, 6).map(lambda n: Fraction(n, 4))] * 2)


class Epochs(RuleBasedStateMachine):
    """Keeps its own record of each epoch, and starts the next from the outcome."""

    @initialize(data=st.data(), roomy=st.booleans(), aggregator=st.sampled_from([median, mean]))
    def found(self, data, roomy, aggregator):
        self.roomy = roomy
        kind = data.draw(st.sampled_from(["manhattan", "euclidean"] if roomy else list(SPACES)))
        self.space, self.points = SPACES[kind]
        sigma = Fraction(1, 2) if roomy else data.draw(thresholds)
        self.rule = Rule(self.space, sigma, aggregator)
        self.vote(data, data.draw(self.points))

    def vote(self, data, status_quo):
        votes = data.draw(st.lists(self.points, min_size=1, max_size=5))
        if self.roomy:
            status_quo, votes, self.points = (0, 0), ROOMY, near_origin
        epsilon = data.draw(st.sampled_from([Fraction(1, 4), Fraction(1, 2)]))
        box = engine.BallotBox(self.rule, status_quo, len(votes), epsilon=epsilon)
        for member, vote in enumerate(votes):
            box = box.seal(member, vote)
        self.epoch = self.first = box.reveal()
        self.held, self.admitted = {}, []

    def is_open(self):
        return not self.epoch.quiescent

    def member(self, data):
        return data.draw(st.integers(0, len(self.first.votes) - 1))

    @precondition(is_open)
    @rule(data=st.data(), again=st.booleans())
    def submit(self, data, again):
        member, start, d = self.member(data), self.first, self.space.distance
        point = data.draw(
            st.sampled_from(self.admitted) if again and self.admitted else self.points
        )
        gains = [d(vote, start.status_quo) - d(vote, point) for vote in start.votes]
        winner = self.epoch.rounds[-1].result.adopted
        score = self.rule.aggregator(gains, start.rounds[0].result.quorum)
        fails = {
            "proposer-preference": gains[member] <= 0,
            "support": sum(gain > 0 for gain in gains) < self.rule.sigma * len(gains),
            "novelty": any(d(point, p) < start.epsilon for p in [*start.votes, *self.admitted]),
            "improvement": score <= (winner.score if winner else 0),
        }
        self.epoch = self.epoch.act(Submit(member, point))
        assert list(self.epoch.steps[-1].failed) == [name for name in fails if fails[name]]
        if not any(fails.values()):
            self.held[member] = point
            self.admitted.append(point)

    @precondition(is_open)
    @rule(data=st.data())
    def withdraw(self, data):
        member = self.member(data)
        self.epoch = self.epoch.act(Withdraw(member))
        self.held.pop(member, None)

    @precondition(is_open)
    @rule()
    def close_round(self):
        self.epoch = self.epoch.close_round()
        scored = {a.proposal for a in self.epoch.rounds[-1].result.assessments}
        assert scored == {*self.first.votes, *self.held.values()}

    @precondition(lambda self: self.epoch.quiescent)
    @rule(data=st.data())
    def replay_and_vote_again(self, data):
        done = self.epoch
        assert done == engine.run_epoch(
            self.rule, done.status_quo, done.votes, epsilon=done.epsilon, rounds=done.trace
        )
        if done.outcome != done.status_quo:
            final = engine.assess(self.rule, done.status_quo, done.votes, done.outcome)
            assert final.supported
            assert final.score >= max(self.first.score_to_beat, 0)
        self.vote(data, done.outcome)

    @invariant()
    def the_state_matches_the_record(self):
        epoch = self.epoch
        assert (
            replace(epoch, rounds=epoch.rounds[:1], steps=(), current=(), admitted=()) == self.first
        )
        assert sorted((h.member, h.proposal) for h in epoch.current) == sorted(self.held.items())
        assert list(epoch.admitted) == self.admitted

    @invariant()
    def admitted_proposals_stay_apart(self):
        for a, b in combinations(self.epoch.admitted, 2):
            assert self.space.distance(a, b) >= self.epoch.epsilon

    @invariant()
    def the_epoch_ends_at_the_first_repeat(self):
        winners = [closed.result.winners[:1] for closed in self.epoch.rounds]
        repeats = [a == b for a, b in pairwise(winners)]
        assert not any(repeats[:-1])
        assert self.epoch.quiescent == any(repeats)
        assert len(winners) <= 2 * len(self.admitted) + 2


class Amendments(RuleBasedStateMachine):
    """Each decision changes only its own component, with enough support, once ratified."""

    @initialize(sigma=thresholds)
    def found(self, sigma):
        laws = {name: Law(space=Line(), value=0, epsilon=1) for name in ("rate", "fee")}
        self.corpus = Corpus(members=tuple("ABC"), sigma=sigma, laws=laws)

    def votes(self, data, values):
        return [data.draw(values) for _ in self.corpus.members]

    def carries(self, votes, favours, sigma=None):
        return sum(map(favours, votes)) >= (sigma or self.corpus.sigma) * len(votes)

    def ratify(self, data, amendment, **change):
        assert amendment.prevailing == self.corpus
        assert amendment.proposed == replace(self.corpus, **change)
        accepted = data.draw(st.booleans())
        expected = replace(self.corpus, epoch=self.corpus.epoch + 1, **(change if accepted else {}))
        self.corpus = engine.next_epoch(amendment, ratify=lambda _: accepted)
        assert self.corpus == expected

    def ratify_law(self, data, amendment, **change):
        laws = {**self.corpus.laws, "rate": replace(self.corpus.laws["rate"], **change)}
        self.ratify(data, amendment, laws=laws)

    @rule(data=st.data(), field=st.sampled_from(["value", "sigma", "epsilon"]))
    def amend_a_number(self, data, field):
        law = self.corpus.laws["rate"]
        amend, values, sigma = {
            "value": (engine.amend_law, st.integers(-3, 3), law.sigma),
            "sigma": (engine.amend_sigma, thresholds, None),
            "epsilon": (engine.amend_epsilon, st.integers(1, 4), None),
        }[field]
        votes = self.votes(data, values)
        amendment = amend(self.corpus, "rate", votes)
        old, new = getattr(law, field), getattr(amendment.proposed.laws["rate"], field)
        if new != old:
            assert self.carries(votes, lambda v: abs(v - new) < abs(v - old), sigma)
        elif field != "value" or law.aggregator is median:
            assert not self.carries(votes, lambda v: v > old, sigma)
            assert not self.carries(votes, lambda v: v < old, sigma)
        self.ratify_law(data, amendment, **{field: new})

    @rule(data=st.data(), field=st.sampled_from(["aggregator", "space"]))
    def swap_an_alternative(self, data, field):
        amend, both = {
            "aggregator": (engine.amend_aggregator, [median, mean]),
            "space": (engine.amend_space, [Line(), Line(-3, 3)]),
        }[field]
        other = both[getattr(self.corpus.laws["rate"], field) == both[0]]
        votes = self.votes(data, st.sampled_from(["other", None]))
        amendment = amend(self.corpus, "rate", votes, options={"other": other})
        self.ratify_law(data, amendment, **({field: other} if self.carries(votes, bool) else {}))

    @rule(data=st.data(), person=st.sampled_from("BCDE"), consents=st.booleans())
    def hold_a_referendum(self, data, person, consents):
        votes, members = self.votes(data, st.sampled_from(["in", "out"])), self.corpus.members
        amendment = engine.amend_membership(self.corpus, person, votes, consents=consents)
        if person in members and self.carries(votes, "out".__eq__):
            members = tuple(member for member in members if member != person)
        elif person not in members and consents and self.carries(votes, "in".__eq__):
            members = (*members, person)
        self.ratify(data, amendment, members=members)

    @rule(data=st.data())
    def amend_the_constitutional_threshold(self, data):
        votes = self.votes(data, thresholds)
        amendment = engine.amend_constitutional_sigma(self.corpus, votes)
        old, new = self.corpus.sigma, amendment.proposed.sigma
        assert new <= old or self.carries(votes, lambda v: v >= new, new)
        assert new >= old or self.carries(votes, lambda v: v <= new, old)
        self.ratify(data, amendment, sigma=new)


TestEpochs = Epochs.TestCase
TestAmendments = Amendments.TestCase
TestEpochs.settings = TestAmendments.settings = settings(max_examples=40, stateful_step_count=25)
