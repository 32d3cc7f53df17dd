import unittest
from array import array

from recount import Counter, Sampler, pyapproxmc, pyunigen


def total(pair):
    return pair[0] * 2 ** pair[1]


class Compatible(unittest.TestCase):
    def test_a_counter_counts_again_and_again(self):
        counter = Counter(seed=2, epsilon=0.5, delta=0.1)
        counter.add_clause([1, 2, 3])
        counter.add_clause([3, 20])
        self.assertEqual(total(counter.count()), 11 * 2**16)
        self.assertEqual(total(counter.count(range(1, 10))), 7 * 2**6)
        self.assertEqual(total(counter.count([-3, 20])), 3)
        counter.add_clauses(array("i", [-3, 0, -1, 0]))
        self.assertEqual(total(counter.count()), 2**16)
        self.assertEqual(counter.count(projection=[]), (1, 0))
        counter.add_clauses([[-2]])
        self.assertEqual(counter.count(), (0, 0))

    def test_mistakes_raise_at_once_and_add_nothing(self):
        counter = Counter()
        counter.add_clause([1, 2])
        self.assertRaises(ValueError, counter.add_clause, [1, 0])
        self.assertRaises(ValueError, counter.add_clause, [2**30])
        self.assertRaises(TypeError, counter.add_clause, ["a"])
        self.assertRaises(ValueError, counter.add_clauses, array("q", [1, 0, 2]))
        self.assertRaises(ValueError, counter.add_clauses, array("f", [1, 0]))
        self.assertRaises(ValueError, counter.count, [3])
        self.assertRaises(ValueError, Counter, verbosity=-1)
        self.assertRaises(ValueError, Counter, epsilon=-1)
        self.assertEqual(counter.count(), (3, 0))

    def test_a_sampler_samples_again_and_again(self):
        sampler = Sampler()
        sampler.add_clause([1, 5])
        sampler.add_clause([10, 11, 12])
        cells, hashes, samples = sampler.sample(num=200, sampling_set=[5, 1])
        self.assertEqual(total((cells, hashes)), 3)
        self.assertEqual({tuple(sample) for sample in samples}, {(5, 1), (5, -1), (-5, 1)})
        sampler.add_clause([-1])
        *_, samples = sampler.sample()
        self.assertEqual([(len(sample), sample[0], sample[4]) for sample in samples], [(12, -1, 5)] * 5)
        sampler.add_clause([-5])
        self.assertEqual(sampler.sample(), (0, 0, []))


class StandIns(unittest.TestCase):
    def test_cells_are_small_and_nearly_exact(self):
        for clauses, count in [([[v, v + 1] for v in range(1, 20000, 2)], 3**10000),
                               ([range(1, 100)], 2**99 - 1), ([range(1, 32)], 2**31 - 1), ([[1], [-1]], 0)]:
            counter, sampler, unrounded = pyapproxmc.Counter(), pyunigen.Sampler(), Counter()
            for formula in counter, sampler, unrounded:
                formula.add_clauses(clauses)
            self.assertTrue(total(unrounded.count()) == count)
            for pair in counter.count(), sampler.sample(1)[:2]:
                self.assertLess(pair[0], 2**31)
                self.assertTrue(abs(total(pair) - count) <= count >> 31)

    def test_versions(self):
        for module in pyapproxmc, pyunigen:
            self.assertRegex(module.__version__, r"\A\d+\.\d+\.\d+\Z")
            self.assertEqual(module.VERSION, module.__version__)
