"""Faults of the proposal protocol."""

from collections.abc import Callable
from fractions import Fraction

from metricgov import Real, Submit

from .fault import Fault
from .model import Model, Numbered, Play, Point, Row


def _same_winner(play: Play) -> bool:
    return play.results[-1].winner == play.results[-2].winner


def _avoiding(submissions: Callable[[Play, int], list[Submit[Point]]]) -> Model:
    return Model(avoided=lambda play, member: play.known(submissions(play, member)))


def _skipping(reason: str) -> Model:
    return Model(reasons=lambda failed: [other for other in failed if other != reason])


def _last_of_each(actions: Numbered) -> Numbered:
    last = {action.member: place for place, action in actions}
    return [(place, action) for place, action in actions if last[action.member] == place]


def _restored(play: Play, member: int) -> list[Submit[Point]]:
    own = [s for s in play.admitted if s.member == member and s not in play.withdrawn]
    return play.others(member) + own[-1:]


def _not_of_twins(play: Play, member: int) -> list[Submit[Point]]:
    votes = play.scenario.votes
    return [held for held in play.held if votes[held.member] != votes[member]]


def _best_so_far(play: Play) -> Real:
    return max([play.results[-1].score, *(play.assess(s.proposal).score for s in play.fresh)])


def _last_winning_score(play: Play) -> Real:
    return next((result.score for result in play.results[::-1] if result.winners), Fraction(0))


def _beats_winner(play: Play, member: int, row: Row) -> bool:
    standing = [winner.utilities[member] for winner in play.results[-1].winners[:1]]
    return row.utilities[member] > (standing or [Fraction(0)])[0]


def _literally_ended(play: Play) -> bool:
    supported = any(row.supported for result in play.results[-2:] for row in result.rows)
    return _same_winner(play) and bool(play.results[-1].winners or not supported)


FAULTS = (
    *(
        Fault(f"{reason}-unchecked", f"it never tests {reason}", _skipping(reason))
        for reason in ("proposer-preference", "support", "novelty", "improvement")
    ),
    Fault(
        "first-reason",
        "it stops at the first failed condition",
        Model(reasons=lambda failed: failed[:1]),
    ),
    Fault(
        "indifferent-proposer",
        "a member may submit a proposal to which they are indifferent",
        Model(proposer_gains=lambda _, member, row: row.utilities[member] >= 0),
    ),
    Fault(
        "proposer-beats-winner",
        "the submitter must prefer the proposal to the last winner, not to the status quo",
        Model(proposer_gains=_beats_winner),
    ),
    Fault(
        "support-from-score",
        "it takes a positive score for support, which holds only for the median",
        Model(is_supported=lambda row: row.score > 0),
    ),
    Fault(
        "strict-novelty",
        "a proposal exactly epsilon away is not novel",
        Model(far_enough=lambda distance, epsilon: distance > epsilon),
    ),
    Fault(
        "novelty-by-equality",
        "it ignores epsilon and bars only exact repeats",
        Model(far_enough=lambda distance, _: distance > 0),
    ),
    Fault(
        "novelty-ignores-votes",
        "it tests novelty against proposals but not votes",
        Model(avoided=lambda play, _: [submission.proposal for submission in play.admitted]),
    ),
    Fault(
        "novelty-counts-status-quo",
        "it also tests novelty against the status quo",
        Model(avoided=lambda play, _: [*play.known(play.admitted), play.scenario.status_quo]),
    ),
    Fault(
        "novelty-forgets-withdrawn",
        "its novelty test forgets withdrawn proposals",
        _avoiding(lambda play, _: [s for s in play.admitted if s not in play.withdrawn]),
    ),
    Fault(
        "novelty-forgets-replaced",
        "its novelty test forgets replaced proposals",
        _avoiding(lambda play, _: play.held + play.withdrawn),
    ),
    Fault(
        "novelty-current-only",
        "its novelty test forgets withdrawn and replaced proposals",
        _avoiding(lambda play, _: play.held),
    ),
    Fault(
        "novelty-spares-own",
        "its novelty test skips the submitter's own earlier proposals",
        _avoiding(lambda play, member: [s for s in play.admitted if s.member != member]),
    ),
    Fault(
        "novelty-lags-a-round",
        "novelty ignores proposals admitted in the same round, which reading 4 counts",
        _avoiding(lambda play, _: play.admitted[: len(play.admitted) - len(play.fresh)]),
        reading=True,
    ),
    Fault(
        "novelty-counts-rejected",
        "novelty counts rejected submissions, which reading 4 does not",
        _avoiding(lambda play, _: play.admitted + play.rejected),
        reading=True,
    ),
    Fault(
        "weak-improvement",
        "a score equal to the last winner's counts as an improvement",
        Model(improves=lambda score, bar: score >= bar),
    ),
    Fault(
        "improvement-within-round",
        "a submission must also beat those admitted earlier in its round",
        Model(bar=_best_so_far),
    ),
    Fault(
        "improvement-over-record",
        "a submission must beat the best score of the whole epoch",
        Model(bar=lambda play: max(result.score for result in play.results)),
    ),
    Fault(
        "improvement-over-last-winner",
        "the score to beat does not return to 0 after a round with no winner",
        Model(bar=_last_winning_score),
    ),
    Fault(
        "improvement-after-withdrawal",
        "a withdrawal lowers the score to beat before the round has closed",
        Model(bar=lambda play: min(play.results[-1].score, play.decide().score)),
    ),
    Fault(
        "improvement-over-votes",
        "the score to beat stays that of the voting round",
        Model(bar=lambda play: play.results[0].score),
    ),
    Fault(
        "improvement-over-unsupported",
        "the score to beat is the best of the last round, even if it did not win",
        Model(bar=lambda play: max(row.score for row in play.results[-1].rows)),
    ),
    Fault(
        "withdrawal-ignored",
        "it ignores withdrawals",
        Model(kept_on_withdrawal=lambda play, _: play.held),
    ),
    Fault(
        "withdrawal-clears-all",
        "a withdrawal removes every member's proposal",
        Model(kept_on_withdrawal=lambda play, _: []),
    ),
    Fault(
        "withdrawal-takes-latest",
        "a withdrawal removes the latest proposal, whoever made it",
        Model(kept_on_withdrawal=lambda play, _: play.held[:-1]),
    ),
    Fault(
        "withdrawal-restores",
        "a withdrawal brings back the member's replaced proposal",
        Model(kept_on_withdrawal=_restored),
    ),
    Fault(
        "proposals-accumulate",
        "a new proposal does not replace the member's current one",
        Model(kept_on_admission=lambda play, _: play.held),
    ),
    Fault(
        "twins-share-a-proposal",
        "members with the same vote share one current proposal",
        Model(kept_on_admission=_not_of_twins),
    ),
    Fault(
        "rejection-withdraws",
        "a rejected submission removes the member's current proposal",
        Model(kept_on_rejection=Play.others),
    ),
    Fault(
        "proposals-expire",
        "a proposal stands only in the round of its submission",
        Model(on_the_table=lambda play: [s.proposal for s in play.held if s in play.fresh]),
    ),
    Fault(
        "withdrawals-last",
        "it plays a round's withdrawals after its submissions",
        Model(arrange=lambda actions: sorted(actions, key=lambda a: not isinstance(a[1], Submit))),
    ),
    Fault(
        "actions-by-member",
        "it plays actions in order of member, not as listed",
        Model(arrange=lambda actions: sorted(actions, key=lambda action: action[1].member)),
    ),
    Fault(
        "one-action-each",
        "it plays only a member's last action in a round",
        Model(arrange=_last_of_each),
    ),
    Fault(
        "index-skips-withdrawals",
        "it numbers actions without counting withdrawals",
        Model(index=lambda play, at: sum(isinstance(a, Submit) for _, a in play.actions[:at])),
    ),
    Fault(
        "index-is-member",
        "it reports the member in place of the action's index",
        Model(index=lambda play, place: play.actions[place][1].member),
    ),
    Fault(
        "plays-after-quiescence",
        "it plays rounds that are listed after quiescence",
        Model(ended=lambda p: _same_winner(p) and len(p.results) > len(p.scenario.rounds)),
    ),
    Fault(
        "activity-prolongs",
        "a round with any action in it cannot end the epoch",
        Model(ended=lambda play: _same_winner(play) and not play.actions),
    ),
    Fault(
        "ends-with-the-list",
        "it adds no empty rounds after the listed ones",
        Model(ended=lambda p: _same_winner(p) or len(p.results) > len(p.scenario.rounds)),
    ),
    Fault(
        "any-repeat-ends",
        "the epoch ends when any earlier winner wins again",
        Model(ended=lambda p: any(r.winner == p.results[-1].winner for r in p.results[:-1])),
    ),
    Fault(
        "same-score-ends",
        "the epoch ends on the same winning score, not the same winner",
        Model(ended=lambda play: play.results[-1].score == play.results[-2].score),
    ),
    Fault(
        "same-co-winners-end",
        "the epoch ends only when all co-winners repeat, where reading 3 takes the adopted one",
        Model(ended=lambda play: play.results[-1].winners == play.results[-2].winners),
        reading=True,
    ),
    Fault(
        "literal-quiescence",
        "an epoch goes on while a proposal is supported, where reading 3 asks for a winner",
        Model(ended=_literally_ended),
        reading=True,
    ),
    Fault(
        "round-limit",
        "it stops after a fixed number of rounds",
        Model(ended=lambda play: _same_winner(play) or len(play.results) >= 100),
    ),
)
