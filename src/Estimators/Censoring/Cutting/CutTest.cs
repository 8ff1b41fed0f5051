using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Censoring;

/// <summary>
/// Runs a <see cref="LifeTest"/> on given lifetimes, unit by unit. Ties are broken by lot, except that a discrete
/// family sees them together, as in <see cref="DiscreteTest"/>.
/// </summary>
internal sealed class CutTest
{
    private readonly LifeTest test;
    private readonly bool isDiscrete;
    private readonly List<CutUnit>[] seen;
    private readonly Item[] byLot;
    private readonly List<Item> untimed = [];
    private readonly List<int> removals = [];
    private double now = double.NegativeInfinity, lastTimed = double.NegativeInfinity;
    private int nextLot;

    private CutTest(LifeTest test, Item[] byLot, int groups, bool isDiscrete) =>
        (this.test, this.byLot, this.isDiscrete, seen) =
            (test, byLot, isDiscrete, [.. Enumerable.Range(0, groups).Select(_ => new List<CutUnit>())]);

    /// <param name="lives">Of each group that shares the test.</param>
    /// <param name="units">How many of each group are put on test.</param>
    public static CutGroup[] Run(
        LifeTest test,
        IReadOnlyList<IReadOnlyList<double>> lives,
        IReadOnlyList<int> units,
        RandomLanes random,
        bool isDiscrete)
    {
        if (isDiscrete && test.Missing.Count > 0)
        {
            throw new DefinitionException("ranks cannot be left out of data whose family is discrete.");
        }

        Item[] items =
        [
            .. from own in lives.Index()
               from set in random.Units(own.Item, units[own.Index]).Chunk(test.GroupSize)
               let sorted = set.OrderBy(unit => own.Item[unit]).ToArray()
               select new Item(own.Index, sorted, own.Item[sorted[0]]),
        ];
        var planned = new LaneBuffer(1);
        test.DrawWithdrawals(random, planned);
        var run = new CutTest(test, random.Choose(items, items.Length), lives.Count, isDiscrete);

        // The lots that break ties must not be those that choose the withdrawals.
        run.Watch(random.Choose(items, items.Length).OrderBy(item => item.Life), planned);
        return Array.ConvertAll(run.seen, own => new CutGroup(own)
        {
            Removals = test.IsProgressive && lives.Count == 1 ? run.removals : null,
        });
    }

    private void Watch(IEnumerable<Item> byLife, LaneBuffer planned)
    {
        (HashSet<int> missing, int most, int owed) = ([.. test.Missing], test.Most, 0);
        foreach (Item item in byLife)
        {
            bool isTied = isDiscrete && item.Life == now;
            if (!isTied)
            {
                Withdraw(owed, now);
                owed = 0;
            }

            if (item.HasLeft)
            {
                continue;
            }

            int rank = removals.Count + 1;
            if (!isTied && (rank > most || !test.Sees(rank, item.Life)))
            {
                break;
            }

            Fail(item, isTimed: !missing.Contains(rank));
            owed += test.WithdrawnAt(rank, now, planned, lane: 0);
        }

        double stop = test.StopAfter(removals.Count, now);
        stop = isDiscrete ? Math.Floor(stop) : stop;
        CloseGap(stop);
        Withdraw(byLot.Length, stop);
    }

    private void Fail(Item item, bool isTimed)
    {
        (item.HasLeft, now) = (true, item.Life);
        removals.Add(0);
        if (!isTimed)
        {
            untimed.Add(item);
            return;
        }

        CloseGap(now);
        lastTimed = now;
        seen[item.Group].AddRange(item.Units.Select(
            (unit, i) => new CutUnit(unit, i == 0 ? Observation.At(now) : Observation.After(now))));
    }

    private void CloseGap(double end)
    {
        untimed.ForEach(item => seen[item.Group].Add(new(item.Units[0], new(lastTimed, end)) { IsMasked = true }));
        untimed.Clear();
    }

    private void Withdraw(int count, double time)
    {
        for (; count > 0 && nextLot < byLot.Length; nextLot++)
        {
            if (byLot[nextLot] is { HasLeft: false } item)
            {
                (item.HasLeft, count) = (true, count - 1);
                seen[item.Group].AddRange(item.Units.Select(unit => new CutUnit(unit, Observation.After(time))));
                if (time == now)
                {
                    removals[^1]++;
                }
            }
        }
    }

    /// <summary>One unit, or a set that leaves at its first failure.</summary>
    private sealed class Item(int group, int[] units, double life)
    {
        public int Group => group;

        /// <summary>The first to fail comes first.</summary>
        public int[] Units => units;

        public double Life => life;

        public bool HasLeft { get; set; }
    }
}
