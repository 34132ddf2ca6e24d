"""HiGHS runs on one thread, whatever the user's own program does with it."""

import highspy

from certify.engines.highs import silent_highs


def solved(highs):
    highs.addVar(0, 3)
    highs.changeColCost(0, -1)
    highs.run()
    return highs.getModelStatus() == highspy.HighsModelStatus.kOptimal


def users(threads):
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", threads)
    return highs


def test_our_solves_and_the_users_each_get_their_own_threads():
    ours = silent_highs()
    assert ours.getOptions().threads == 1
    assert solved(users(3))
    assert not solved(users(1))  # as ours would be, in the pool of three
    assert solved(ours)
    assert solved(users(2))
    assert solved(silent_highs())
